// What has no JSON form, or does not resolve, below a root that has a schema.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { mapSubject, transform } from "../support/schemas.mjs";

/** Each diagnostic as "severity code path", sorted. */
const summary = ({ diagnostics }) =>
  diagnostics.map(({ severity, code, message }) => `${severity} ${code} ${message.split(": ")[0]}`).sort();

const OPTIONS = `export interface Job { id: string; result: { done: Promise<void> } }
export type Body = string | Uint8Array;
export interface Options {
  name: string;
  key?: symbol;
  body?: Body;
  job?: Job;
  owner?: Job | { id: number } | null;
  hooks?: (() => void)[];
  jobs?: [Job, ...Job[]];
  pair?: [string, Job?];
  byName?: Record<string, Job>;
  open?: { bytes?: Uint8Array; [key: string]: unknown };
  next?: Options;
}`;
const id = "a";
const VERDICTS = {
  accept: [
    {},
    { body: "" },
    { owner: { id: 1 } },
    { owner: null },
    { hooks: [] },
    { pair: [""] },
    { byName: {} },
  ]
    .concat({ open: { other: 1 } }, { next: { name: "" } })
    .map((members) => ({ name: "", ...members })),
  reject: [
    { key: "" },
    { body: {} },
    { job: { id } },
    { job: { id, result: { done: {} } } },
    { owner: { id } },
  ]
    .concat({ hooks: [{}] }, { jobs: [] }, { pair: ["", {}] }, { byName: { a: {} } }, { open: { bytes: [] } })
    .concat({ next: { name: "", key: "" } })
    .map((members) => ({ name: "", ...members })),
};
const inDependency = (text) => ({ "node_modules/tool/index.d.ts": text });

for (const compiler of ["4.9", "5.9", "7"]) {
  test(`${compiler}: it drops out or must be absent, and the user's own source is warned of each loss`, () => {
    const result = mapSubject(`${OPTIONS}\ntype Subject = Options;`, { compiler });
    assertVerdicts(result.schema, VERDICTS);
    const paths = ".key .body .job .owner .hooks[] .jobs .pair[1] .byName[*] .open.bytes".split(" ").sort();
    assert.equal(
      summary(result),
      paths.map((path) => `warning SO101 Subject${path}`),
    );
  });

  test(`${compiler}: a dependency's members are lost in silence, however they are inherited`, () => {
    const source = `import type { Body, Job, Options } from "tool";
type Picked = Omit<Options, "name">;
interface Subject extends Options { picked?: Picked; partial?: Partial<Options>; text?: Body; mine?: Job }`;
    const result = mapSubject(source, { compiler, files: inDependency(OPTIONS) });
    assertVerdicts(result.schema, VERDICTS);
    assert.equal(summary(result), ["warning SO101 Subject.mine"]);
    assert.match(result.diagnostics[0].message, "A promise at its .result.done has no JSON form");
  });

  test(`${compiler}: what a dependency cannot resolve accepts anything, with one warning`, () => {
    const files = inDependency(`import type { Peer, Base } from "not-installed";
export type { Forwarded } from "not-installed";
export interface Derived extends Base { size: number }
export interface Options { peer?: Peer; picked?: Peer["a"]; derived?: Derived; port?: number }`);
    const imports = 'import type { Forwarded, Options, Misspelt } from "tool";';
    const result = mapSubject(`${imports} interface Subject extends Options { forwarded?: Forwarded }`, {
      compiler,
      files,
    });
    assert.match(summary(result).join(), /^warning SO102 Subject\.\w+$/);
    assertVerdicts(result.schema, {
      accept: [{ peer: [1], picked: null, forwarded: 1, derived: { size: 1, other: 2 } }],
      reject: [{ port: "" }, { derived: { size: "" } }, { other: 1 }],
    });
    const own = mapSubject(`${imports} interface Subject { a?: Misspelt }`, { compiler, files });
    assert.equal(summary(own), ["error SO102 Subject.a"]);
  });
}

test("a root has none if each of its branches has none, through cycles too", () => {
  const source = `type Subject = { next: Link } | Promise<1>;
interface Link { back?: Subject; bytes: Uint8Array }`;
  assert.equal(summary(mapSubject(source)), ["error SO101 Subject.next.bytes"]);
});

test("the platform's sources of events have none, but a subclass keeps its fields", () => {
  const source = `import { EventEmitter } from "node:events";
import type { Readable } from "node:stream";
class Room extends EventEmitter { name = "" }
interface Subject { signal?: AbortSignal; body: string | Readable; room?: Room }`;
  const result = mapSubject(source, { packages: ["@types/node"], compilerOptions: { types: ["node"] } });
  assert.equal(summary(result), ["warning SO101 Subject.body", "warning SO101 Subject.signal"]);
  assertVerdicts(result.schema, {
    accept: [{ body: "", room: { name: "" } }],
    reject: [{ body: "", signal: { aborted: true, onabort: null, reason: 1 } }],
  });
});

test("a fault behind what is dropped harms nobody", () => {
  const source = `interface Nest<T> { next: Nest<T[]> }
interface Subject { worker?: { done: Promise<void>; nest: Nest<1>; gone: Gone } }`;
  assert.equal(summary(mapSubject(source)), ["warning SO101 Subject.worker"]);
});

test("each schema of a set is pruned, also under a second name", () => {
  const { load } = transform(`interface File { name: string; bytes?: Uint8Array }
export const set = schemasOf<{ File: File; Upload: File }>();`);
  for (const name of ["File", "Upload"])
    assertVerdicts(load().set[name], { accept: [{ name: "" }], reject: [{ name: "", bytes: [] }] });
});

test("the strict LLM targets take what is left", () => {
  const source = "interface Subject { name: string | symbol; bytes?: Uint8Array }";
  const { schema } = mapSubject(source, { options: { target: "openai" } });
  assert.equal(schema.properties, { name: { type: "string" } });
});

test.run();
