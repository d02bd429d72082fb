import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatDiagnostic } from "../../dist/transformer/diagnostics.js";
import { assertVerdicts } from "../support/ajv.mjs";
import { mapSubject, transform } from "../support/schemas.mjs";

/** Each diagnostic as "severity code path", sorted. */
const summary = ({ diagnostics }) =>
  diagnostics.map(({ severity, code, message }) => `${severity} ${code} ${message.split(": ")[0]}`).sort();

const NO_JSON_FORM = `interface Subject {
  callbacks: (() => void)[];
  key: symbol;
  lines: { total: Promise<number> }[];
  bytes: Uint8Array;
  seen: WeakSet<object>;
  byName: Record<string, Iterable<string>>;
  pair: [string, void];
}`;
const NO_JSON_PATHS = [
  ".callbacks[]",
  ".key",
  ".lines[].total",
  ".bytes",
  ".seen",
  ".byName[*]",
  ".pair[1]",
].sort();

for (const compiler of ["4.9", "5.9", "7"]) {
  test(`${compiler}: a root with no JSON form is an error that names each member at fault`, () => {
    assert.equal(
      summary(mapSubject(NO_JSON_FORM, { compiler })).filter((line) => line.startsWith("error")),
      [".bytes", ".key", ".pair[1]", ".seen"].map((path) => `error SO101 Subject${path}`),
    );
  });

  test(`${compiler}: an unresolved name is an error wherever it hides, even when relaxed`, () => {
    const source = `import type { Gone } from "./nowhere.js";
interface Derived extends Gone { own: string }
type Alias = Missing;
interface Subject {
  plain: Gone; listed: Gone[]; either: Gone | string; both: Gone & { a: 1 }; derived: Derived;
  alias: Alias; partial: Partial<Gone>; picked: Gone["a"]; keys: keyof Gone; fine: any;
}`;
    const { diagnostics, schema } = mapSubject(source, { compiler, options: { mode: "relaxed" } });
    assert.is(schema, undefined);
    const paths = "plain listed[] either both derived alias partial picked keys".split(" ").sort();
    assert.equal(
      summary({ diagnostics }),
      paths.map((path) => `error SO102 Subject.${path}`),
    );
  });

  test(`${compiler}: a type parameter is an error that shows how to give it`, () => {
    const calls = [
      "T",
      "T[]",
      "{ a: T }",
      "Partial<T>",
      "keyof T",
      'T["id"]',
      "T & { b: 1 }",
      "`${T['id']}!`",
    ];
    const { diagnostics } = transform(
      `export const make = <T extends { id: string }>() => [${calls.map((type) => `schemaOf<${type}>()`)}];`,
      { compiler },
    );
    assert.equal(
      diagnostics.map(({ code }) => code),
      calls.map(() => "SO103"),
    );
    assert.match(diagnostics[0].message, "InjectSchema<T>");
  });
}

test("relaxed mode accepts anything there, with warnings", () => {
  const result = mapSubject(NO_JSON_FORM, { options: { mode: "relaxed" } });
  assert.equal(
    summary(result),
    NO_JSON_PATHS.map((path) => `warning SO101 Subject${path}`),
  );
  const value = {
    callbacks: [1],
    key: 2,
    lines: [{ total: 3 }],
    bytes: 4,
    seen: 5,
    byName: {},
    pair: ["", 6],
  };
  assertVerdicts(result.schema, { accept: [value], reject: [{ ...value, lines: [{}] }] });
});

test("an endless generic is an error, or is cut off when relaxed", () => {
  const source = "interface Nest<T> { value: T; next?: Nest<T[]> }\ntype Subject = Nest<string>;";
  assert.equal(summary(mapSubject(source)), ["error SO104 Subject.next"]);
  const { schema } = mapSubject(source, { options: { mode: "relaxed" } });
  assertVerdicts(schema, { accept: [{ value: "", next: 1 }], reject: [{ value: 1 }] });
});

test("a form that JSON Schema cannot state is widened, with a warning", () => {
  const result = mapSubject("type Subject = [...string[], number];");
  assert.equal(summary(result), ["warning SO105 Subject"]);
  assertVerdicts(result.schema, { accept: [[1], ["a", 1]], reject: [[], [true]] });
});

test("a project without strictNullChecks is refused", () => {
  const { diagnostics } = mapSubject("type Subject = string | null;", { compilerOptions: { strict: false } });
  assert.equal(
    diagnostics.map(({ code }) => code),
    ["SO106"],
  );
});

test("a fault in a member that is left out harms nobody", () => {
  const source = "class Subject { id = 1; private job!: Promise<Gone>; /** @ignore */ key!: symbol }";
  assert.equal(mapSubject(source).diagnostics, []);
});

test("a message reads like the compiler's, and the failed call throws", () => {
  const { diagnostics, load } = transform(`interface Order { job: Promise<void> }
export const schema = schemaOf<Order>();`);
  assert.match(formatDiagnostic(diagnostics[0]), /src\/main\.ts\(3,23\): error SO101: Order\.job: A promise/);
  assert.throws(load, /line 3\. SO101/);
});

test("a call's options must be constant and known", () => {
  const { diagnostics } = transform(`declare const chosen: "all" | "inline";
const shared = { refs: "all" } as const;
schemaOf<string>(shared);
schemaOf<string>({ refs: chosen });
schemaOf<string>({ tagret: "mcp" });
schemaOf<string>({ target: "openapi3.1" });
schemasOf<string[]>();`);
  assert.equal(
    diagnostics.map(({ code }) => code),
    ["SO303", "SO401", "SO401", "SO306"],
  );
  assert.match(diagnostics[1].message, /mean "target"/);
  assert.match(diagnostics[2].message, /mean "openapi-3.1"/);
});

test.run();
