import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { validatorOf } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compilers, createProject, repository } from "../support/project.mjs";

const typings = `
  import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
  import { guardOf, schemaOf } from "schema-of";
  import { loadValidator, validator, validatorOf, ValidationError, type Validator } from "schema-of/validate";
  import { fileLoader } from "schema-of/validate/files";

  interface User { name: string; born: Date }
  type Stored = { name: string; born: string };
  declare function same<A>(): <B>(value: B, ...proof: [A, B] extends [B, A] ? [] : [never]) => void;
  declare const value: unknown;

  const user = validator(schemaOf<User>(), { failEarly: true, load: fileLoader() });
  if (user.is(value)) same<Stored>()(value);
  const strict = validatorOf<User>();
  if (strict.is(value)) same<Stored>()(value);
  const result = user.check(value);
  if (result.ok) same<Stored>()(result.value);
  else same<ValidationError>()(result.error);

  declare const perhaps: boolean;
  for (const loose of [
    validator(schemaOf<User>(), { lenient: perhaps }),
    validator(schemaOf<User>(), { context: "read" }),
    validatorOf<User>({ defaults: true }),
    validatorOf<User>({ nullAsAbsent: true }),
  ]) {
    if (loose.is(value)) same<unknown>()(value);
    same<Stored>()(loose.assert(value));
  }

  type Cat = { kind: "cat"; lives: number };
  const isCat = guardOf<Cat>(), cat = validatorOf<Cat>();
  export function verdicts(pet: Cat | string, pets: (Cat | { kind: "dog" })[], level: "a" | "b" | 1 | null, loose: any) {
    if (isCat(pet)) same<Cat>()({ ...pet });
    else same<Cat | string>()(pet);
    if (cat.is(pet)) same<number>()(pet.lives);
    else same<Cat | string>()(pet);
    for (const one of pets) same<"cat">()(isCat(one) ? one.kind : "cat" as const);
    same<Cat[]>()(pets.filter(isCat));
    same<Cat | undefined>()(pets.find(cat.is));
    if (!guardOf<string>()(pet)) same<Cat | string>()(pet);
    if (isCat(loose)) same<Cat>()(loose);
    if (guardOf<unknown>()(level)) same<"a" | "b" | 1 | null>()(level);
    if (guardOf<"a" | "b" | null>()(level)) {
      if (level === null) return same<null>()(level);
      same<number>()({ a: 1, b: 2 }[level]);
      switch (level) {
        case "a": case "b": break;
        default: same<never>()(level);
      }
    }
    return isCat(pet) ? pet : undefined;
  }
  export function generic<T>(it: Validator<T>, text: string): T | undefined {
    return it.is(value) ? value : it.is(text) ? text : undefined;
  }
  export const predicate: (value: unknown) => value is Cat = isCat;
  export const wider: [Validator, Validator<{ lives: number }>] = [cat, cat];

  same<unknown>()(validator({ type: "string" }).assert(value));
  same<unknown>()(validator(true).assert(value));
  same<Stored>()(validator<User>({ type: "object" }).assert(value));
  same<Promise<Validator<Stored>>>()(loadValidator(schemaOf<User>(), { load: async () => ({}) }));
  export const standard: StandardSchemaV1<Stored> & StandardJSONSchemaV1<Stored> = user;
  same<Stored>()(value as StandardSchemaV1.InferOutput<typeof user>);

  if (guardOf<User>({ additionalProperties: true })(value)) same<Stored>()(value);
  if (guardOf<User>({ nullableByDefault: true })(value)) same<unknown>()(value);
  export const decoder = validatorOf<User>({ decode: true });
  same<User>()(decoder.assert(value));
  same<Stored>()(decoder.encode({ name: "", born: new Date() }));
  same<Stored>()(value as StandardSchemaV1.InferInput<typeof decoder>);
  same<User>()(validatorOf<User>({ decode: true, lenient: true }).assert(value));

  interface Query { port: number; tags: string[]; next?: Query }
  export const lenient = validatorOf<Query>({ lenient: true }), filling = validatorOf<Query>({ defaults: true });
  export const inputs: [StandardSchemaV1.InferInput<typeof lenient>, StandardSchemaV1.InferInput<typeof filling>][] = [
    [{ port: "1", tags: "a" }, { next: {} }],
    // @ts-expect-error -- lenient fills nothing in
    [{ port: 1 }, {}],
    // @ts-expect-error -- defaults converts nothing
    [{ port: 1, tags: [] }, { port: "1" }],
  ];

  interface Row { id: string; rows: Row[]; at: Date }
  export const written = validatorOf<Row, "id">({ context: "write" });
  same<string | undefined>()(written.assert(value).rows[0].id);
  same<string>()(written.assert(value).at);
  same<Date>()(validatorOf<Row, "id">({ context: "write", decode: true }).assert(value).at);
  // @ts-expect-error -- no such option
  validator({}, { failearly: true });
`;

for (const compiler of Object.keys(compilers)) {
  test(`the typings hold under TypeScript ${compiler}`, () => {
    const compilerOptions = {
      skipLibCheck: false,
      noEmit: true,
      declaration: true,
      lib: ["es2020"],
      plugins: [],
    };
    const project = createProject(
      { "src/main.ts": typings },
      { compiler, compilerOptions, packages: ["@standard-schema/spec"] },
    );
    const { status, output } = project.node(["node_modules/typescript/bin/tsc"]);
    assert.equal([status, output], [0, ""]);
  });
}

test("it bundles for a browser, and runs with nothing of Node's", () => {
  const contents = `import { validator } from "schema-of/validate";
    const host = validator({ format: "idn-hostname", pattern: "^b" }, { regex: "re2", draft: "draft-2020-12" });
    const { pattern } = host["~standard"].jsonSchema.input({ target: "openapi-3.0" });
    report(host.is("bücher.example"), host.check("a").error.keyword, pattern);`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: repository },
    bundle: true,
    write: false,
  });
  let reported;
  runInNewContext(outputFiles[0].text, {
    URL,
    TextEncoder,
    TextDecoder,
    report: (...values) => (reported = values),
  });
  assert.equal(reported, [true, "pattern", "^b"]);
});

test("the compiler and the heavy parts stay unloaded", () => {
  assert.ok(validatorOf({}, { type: "string", format: "hostname" }).is("example.org"));
  const loaded = Object.keys(createRequire(import.meta.url).cache).join("\n");
  assert.match(loaded, /dist.runtime.validate/);
  assert.not.match(loaded, /re2js|idn-hostname|ajv-draft-04|node_modules.typescript|dist.transformer/);
});

test("validatorOf makes one validator for equal options", () => {
  const schema = { format: "id" };
  const listener = () => {};
  const make = (options) => validatorOf(options, schema);
  assert.is(make(), make({ lenient: undefined }));
  assert.is(make({ listener, formats: { id: /a/ } }), make({ formats: { id: /a/ }, listener }));
  assert.is.not(make({ formats: { id: /a/ } }), make({ formats: { id: /b/ } }));
  assert.is.not(make({ listener }), make({ listener() {} }));

  const changing = { formats: { id: /^1/ } };
  assert.ok(make(changing).is("1"));
  changing.formats.id = /^2/;
  assert.not(make(changing).is("1"));
});

test("validatorOf says so when it was not transformed", () => {
  assert.throws(() => validatorOf(), /was not transformed at build time/);
});

test.run();
