// Calls are found however the wrapper reaches them. Each way has a program to itself, since some wrappers
// have every call of their program looked at, which would hide a miss in the other ways.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build, exportsOf, IMPORTS, NUMBER, testOnEach } from "./support.mjs";

const SIGNATURE = "<T>(value: T, schema?: InjectSchema<T>): unknown";
const BODY = `${SIGNATURE} { return schema; }`;
const FUNCTION = `export function send${BODY}`;
const METHOD = `export const api = { send${BODY} };`;
const CLASS = `export class Box<T> { constructor(value: T, readonly schema?: InjectSchema<T>) {} }`;

/** The wrapper's module, what the caller does with it as `lib` or by an import, and a call that gives a schema. */
const WAYS = {
  "a renamed import": [FUNCTION, `import { send as post } from "./lib.js";`, "post(count)"],
  "a renamed export": [`function a${BODY} export { a as b };`, "", "lib.b(count)"],
  "a default export": [`export default function send${BODY}`, `import post from "./lib.js";`, "post(count)"],
  "an export as default": [
    `function a${BODY} export { a as default };`,
    `import b from "./lib.js";`,
    "b(count)",
  ],
  "a variable": [FUNCTION, "const post = lib.send;", "post(count)"],
  "an instantiation": [FUNCTION, "const post = lib.send<number>;", "post(count)"],
  "a typeof": [FUNCTION, "const post = Object.values(lib)[0] as typeof lib.send;", "post(count)"],
  "a destructuring": [METHOD, "const { send: post } = lib.api;", "post(count)"],
  "an indexed type": [
    METHOD,
    `const post: (typeof lib.api)["send"] = Object.values(lib.api)[0];`,
    "post(count)",
  ],
  "a computed key": [METHOD, `const key = ("se" + "nd") as keyof typeof lib.api;`, "lib.api[key](count)"],
  "a member of any name": [METHOD, "const [post] = Object.values(lib.api);", "post<number>(count)"],
  "a table of functions": [
    `function a${BODY} export const table = { a };`,
    "const [post] = Object.values(lib.table);",
    "post<number>(count)",
  ],
  "a bound method": [METHOD, "const post = lib.api.send.bind(lib.api);", "post(count)"],
  "a factory": [`export const make = () => function ${BODY};`, "const post = lib.make();", "post(count)"],
  "a call signature": [
    `interface Send { ${SIGNATURE} } export const post: Send = (value, schema) => schema;`,
    "",
    "lib.post(count)",
  ],
  "a higher-order function": [
    FUNCTION,
    `const logged = <A extends unknown[], R>(inner: (...args: A) => R) => (...args: A) => inner(...args);
     const post = logged(lib.send);`,
    "post(count)",
  ],
  "an alias of InjectSchema": [
    `import type { InjectSchema as Given } from "schema-of";
     type Wanted<T> = Given<T>;
     export const $ = <T>(value: T, schema?: Wanted<T>): unknown => schema;`,
    "",
    "lib.$(count)",
  ],
  "a subclass": [
    CLASS,
    "class A<T> extends lib.Box<T> {} class B extends A<number> {}",
    "new B(count).schema",
  ],
  "a class as default": [
    `${CLASS} export default Box;`,
    `import Crate from "./lib.js";`,
    "new Crate(count).schema",
  ],
  "an import alias": [
    `export namespace Ns { ${CLASS} }`,
    "import Crate = lib.Ns.Box;",
    "new Crate(count).schema",
  ],
  "a list in another file": [
    `function a${BODY} export const list = [a];`,
    "const pick = () => lib.list[0]!; const post = pick();",
    "post(count)",
  ],
  "a callback's parameter": [
    `function a${BODY} export class Hub { use<R>(run: (post: typeof a) => R): R { return run(a); } }
     export function hub(): Hub { return new Hub(); }`,
    `import { hub as open } from "./lib.js";`,
    "open().use((post) => post(count))",
  ],
  "a variable that takes its type late": [FUNCTION, "let post; post = lib.send;", "post(count)"],
  "a global": [
    `function a${BODY} const all = [a]; declare global { interface Math { all: typeof all } } Math.all = all;`,
    "void lib; const post = Math.all[0]!;",
    "post(count)",
  ],
  "a call of super": [
    CLASS,
    "class A extends lib.Box<number> { constructor() { super(1); } }",
    "new A().schema",
  ],
};

for (const [way, [library, setUp, call]] of Object.entries(WAYS)) {
  testOnEach(
    `through ${way}`,
    (compiler) => {
      const files = {
        "src/lib.ts": `${IMPORTS}\n${library}`,
        "src/main.ts": `import * as lib from "./lib.js";
        const count: number = 1; // 🙂
        ${setUp}
        export const schema = ${call};`,
      };
      assert.equal(exportsOf(files, { compiler }).schema, NUMBER);
    },
    ["4.9", "7"],
  );
}

testOnEach("in a published library, which has its own copy of the types", (compiler) => {
  const files = {
    "node_modules/rpc/package.json": { name: "rpc" },
    "node_modules/rpc/index.js": `exports.post = exports.again = (value, schema) => schema;
      exports.Client = class { get = (path, schema) => schema };`,
    "node_modules/rpc/index.d.ts": `import type { InjectSchema } from "schema-of";
      type Bundled$1<T> = object & { readonly "~inject"?: [T, {}] };
      declare function a<T>(value: T, schema?: Bundled$1<T>): unknown;
      export { a as post };
      export declare class Client { get<T>(path: string, schema?: InjectSchema<T[]>): unknown }`,
    "node_modules/rpc/more.js": `module.exports = require("./index.js");`,
    "node_modules/rpc/more.d.ts": `export declare const again: typeof import("./index.js").post;`,
    "src/main.ts": `import { Client, post } from "rpc";
      export const schemas = [post(Date.now()), new Client().get<number>("/")];`,
  };
  assert.equal(exportsOf(files, { compiler }).schemas, [NUMBER, { type: "array", items: NUMBER }]);
  const main = `import { again } from "rpc/more.js"; export const schema = again(Date.now());`;
  assert.equal(exportsOf({ ...files, "src/main.ts": main }, { compiler }).schema, NUMBER);
});

testOnEach("in JavaScript, with its types in comments", (compiler) => {
  const files = {
    "src/lib.js": `/**
      * @template T
      * @param {T} value
      * @param {import("schema-of").InjectSchema<T>} [schema]
      */
      export function send(value, schema) { return schema; }`,
    "src/main.ts": `import { send } from "./lib.js"; export const schema = send(Date.now());`,
  };
  assert.equal(exportsOf(files, { compiler, compilerOptions: { allowJs: true } }).schema, NUMBER);
});

testOnEach("the checker is asked only about calls that go by a wrapper's name", (compiler) => {
  const files = {
    "src/lib.ts": `${IMPORTS} export function parse${BODY}`,
    "src/other.ts": `export { validator } from "schema-of/validate"; ${"String(new Set<number>());".repeat(100)}`,
    "src/main.ts": `import { parse } from "./lib.js";
      ${"Math.abs(1);".repeat(100)}
      export const results = [parse(Date.now()), JSON.parse("[1]")];`,
  };
  const { asked, run } = build(files, { compiler });
  assert.equal(run().results, [NUMBER, [1]]);
  assert.ok(asked > 0 && asked < 5, `asked about ${asked} expressions`);
});

testOnEach("a wrapper that is handed on has only the statements that it can reach looked at", (compiler) => {
  const files = {
    "src/lib.ts": `${IMPORTS} function send${BODY} export const senders = [send];`,
    "src/main.ts": `import { senders } from "./lib.js";
      ${"Math.abs(1);".repeat(100)}
      export const results = senders.map((each) => each(Date.now()));`,
  };
  const { asked, run, diagnostics } = build(files, { compiler });
  assert.equal([run().results, diagnostics], [[NUMBER], []]);
  assert.ok(asked < 10, `asked about ${asked} expressions`);
});

testOnEach("a wrapper that will get no schema is warned of, with the cure", (compiler) => {
  const unserved = [
    "Promise.resolve(1).then(send<number>);",
    "Promise.resolve(1).then(lib.send);",
    "Promise.resolve(1).then(byDefault);",
    "send.apply(undefined, [1]);",
    "(send<number>).apply(undefined, [1]);",
    "Reflect.apply(send, undefined, [1]);",
    "const widened: (value: number) => unknown = send;",
    "const table: { send(value: number): unknown } = { send };",
  ];
  const served = [
    "Promise.resolve(1).then((value) => send(value));",
    "const renamed = send, bound = send.bind(undefined), all = [send], name = send.name;",
    "const same = <F extends (...args: never[]) => unknown>(inner: F) => inner; same(send)(1);",
    "const logged = <A extends unknown[], R>(inner: (...args: A) => R) => inner; logged(send)(1);",
    "const passing = (...args: Parameters<typeof send<number>>) => (send<number>).apply(undefined, args);",
    "send.apply(undefined, [1, schemaOf<number>()]);",
    "String(send);",
  ];
  const head = `${IMPORTS} import * as lib from "./lib.js"; import byDefault, { send } from "./lib.js";`;
  const files = {
    "src/lib.ts": `${IMPORTS} ${FUNCTION} export default function ${BODY}`,
    "src/main.ts": [head, ...unserved, ...served].join("\n"),
  };
  const { diagnostics } = build(files, { compiler });
  const lineOf = ({ text, start }) => text.split("\n")[text.slice(0, start).split("\n").length - 1];
  assert.equal(
    diagnostics.map(({ severity, code, place }) => `${severity} ${code} ${lineOf(place)}`),
    unserved.map((line) => `warning SO309 ${line}`),
  );
  assert.match(diagnostics[0].message, "(value) => send<number>(value)");
});

testOnEach("the import of schemaOf goes once nothing needs it", (compiler) => {
  const files = {
    "src/stubs.ts": `export { schemaOf as make } from "schema-of"; throw new Error("loaded");`,
    "src/main.ts": `import { make } from "./stubs.js";
      export const schemas = [${"make<number>(),".repeat(2000)}]; // make`,
  };
  assert.equal(exportsOf(files, { compiler }).schemas, Array(2000).fill(NUMBER));
});

test.run();
