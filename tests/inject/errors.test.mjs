import { test } from "uvu";
import * as assert from "uvu/assert";
import { build, IMPORTS, testOnEach } from "./support.mjs";

const DECLARATIONS = `${IMPORTS}
  interface User { id: string }
  declare function parse<T>(text: string, radix?: number, schema?: InjectSchema<T>): Json<T>;
  declare function route<Path, Body extends object>(path: Path, handler: (body: Body) => void, schema?: InjectSchema<Body>): void;
  declare function define<Body extends object>(spec: { run(body: Body): void }, schema?: InjectSchema<Body>): void;
  declare function vague<T>(schema?: InjectSchema<T, { hoist: boolean }>): void;
  declare function misspelt<T>(schema?: InjectSchema<T, { hoist: true; taget: "mcp" }>): void;
  declare class Store<T> { constructor(schema?: InjectSchema<T>); }
  declare class Heir<U> extends Store<U[]> {}
  declare const either: { go(schema?: InjectSchema<User>): void } | { go(schema?: InjectSchema<number>): void };
  declare function log(value: any): void;
  declare const radixes: number[];
  declare const perhapsRadix: [number?];`;

/** From a line of code to its one error. */
const ERRORS = {
  'parse("")': /^SO304 T could not be inferred.* parse<User>\(…\)/,
  'log(parse(""))': /^SO304 T /,
  'parse.call(undefined, "")': /^SO304 .* parse<User>\(…\)/,
  'route("/", (body) => {})': /^SO304 Body could not be inferred.* route<…, User>\(…\)/,
  "define({ run(body) {} })": /^SO304 Body /,
  "new Store()": /^SO304 T .* new Store<User>\(…\)/,
  "new Heir()": /^SO304 U .* new Heir<User>\(…\)/,
  '<T>() => parse<T>("")': /^SO103 T: .*schema\?: InjectSchema<T>.* hand its schema/,
  '<T>() => parse<{ items: T[] }>("")': /^SO103 .*items\[\]: /,
  "<T>() => schemaOf<T>()": /^SO103 .*schema\?: InjectSchema<T>/,
  'parse<User>("", ...radixes)': /^SO305 .*Write the arguments out/,
  'parse<User>("", ...perhapsRadix)': /^SO305 /,
  'parse<{ size: symbol }>("")': /^SO101 .*size: /,
  "vague<User>()": /^SO303 .*must be literal types/,
  "misspelt<User>()": /^SO401 Unknown option "taget".*"target"/,
  "either.go()": /^SO308 .*Narrow it/,
};

testOnEach("a call that cannot be served is an error at the call, with the cure", (compiler) => {
  const lines = Object.keys(ERRORS);
  const source = `${DECLARATIONS}\n${lines.join(";\n")}`;
  const { diagnostics } = build({ "src/main.ts": source }, { compiler });
  assert.is(diagnostics.length, lines.length, diagnostics.map(({ message }) => message).join("\n"));
  diagnostics.forEach(({ severity, code, message, place }, at) => {
    assert.is(severity, "error");
    assert.is(source.slice(place.start, place.end), lines[at].replace(/^<T>\(\) => |^log\((.*)\)$/, "$1"));
    assert.match(`${code} ${message}`, ERRORS[lines[at]], message);
  });
});

test("such a call throws before the wrapper runs", () => {
  const source = `${IMPORTS}
    export let ran = false;
    function parse<T>(schema?: InjectSchema<T>) { ran = true; }
    export const attempt = () => parse();`;
  const main = build({ "src/main.ts": source }, {}).run();
  assert.throws(main.attempt, /could not make the schema on line 4\. SO304/);
  assert.is(main.ran, false);
});

test.run();
