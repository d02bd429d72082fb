// What the build makes of validatorOf, and what ends up in a bundle.
import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { initTRPC } from "@trpc/server";
import { buildSync } from "esbuild";
import { validator, validatorOf } from "schema-of/validate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, createProject, repository, tspc } from "../support/project.mjs";
import { built, transformed } from "./support.mjs";

const ORDER = `interface Order {
  /** @format uuid */
  id: string;
  /** @format email */
  email: string;
  placed: Date;
  /** @pattern ^[A-Z]+$ */
  code?: string;
  lines: { sku: string; count: number }[];
  payment: { kind: "card"; last4: string } | { kind: "transfer"; iban: string } | { kind: "cash" };
}`;

const order = {
  id: "123e4567-e89b-42d3-a456-426614174000",
  email: "ada@example.org",
  placed: "2024-01-01T00:00:00Z",
  lines: [{ sku: "a", count: 1 }],
  payment: { kind: "cash" },
};

const PROGRAM = `"use strict";
  import { guardOf } from "schema-of";
  import { validatorOf, ValidationError } from "schema-of/validate";
  import * as again from "./again.js";
  declare const console: { log(text: string): void };
  ${ORDER}
  const value = ${JSON.stringify(order)};
  const { error } = validatorOf<Order>().check({ ...value, email: "" });
  console.log([
    guardOf<Order>()(value),
    error instanceof ValidationError && error.message,
    again.validatorOf<Order>({ decode: true }).assert(value).placed.getUTCFullYear(),
  ].join());`;

const BUILDS = {
  "ts-patch": [(project) => tspc(project), "5.9"],
  "the command on 4.9": [(project) => project.node([COMMAND, "build"]), "4.9"],
  "the command on 7": [(project) => project.node([COMMAND, "build"]), "7"],
};

for (const [host, [build, compiler]] of Object.entries(BUILDS)) {
  test(`${host} writes code that needs no eval, as CommonJS and as an ES module`, () => {
    const files = {};
    for (const type of ["commonjs", "module"]) {
      files[`src/${type}/package.json`] = files[`dist/${type}/package.json`] = { type };
      files[`src/${type}/main.ts`] = PROGRAM;
      files[`src/${type}/again.ts`] = `export { validatorOf } from "schema-of/validate";`;
    }
    files["src/required.cts"] = `import library = require("schema-of/validate");
      declare const console: { log(text: string): void };
      console.log(library.validatorOf<Set<1>>({ decode: true }).assert([1]).constructor.name);`;
    const project = createProject(files, { compiler });
    const { status, output } = build(project);
    assert.is(status, 0, output);
    const run = (file) =>
      project.node(["--disallow-code-generation-from-strings", `dist/${file}`]).output.trim();
    for (const type of ["commonjs", "module"])
      assert.is(run(`${type}/main.js`), "true,#/email: must be a valid email,2024");
    assert.is(run("required.cjs"), "Set");
  });
}

/** The size of a browser bundle, the packages and large parts in it, and its default export. */
function bundled(source, settings = {}) {
  const { code, diagnostics } = transformed(source);
  assert.equal(diagnostics, []);
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: code, loader: "ts", resolveDir: repository },
    ...{ bundle: true, minify: true, write: false, metafile: true, globalName: "bundle", ...settings },
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const held = Object.keys(inputs)
    .filter((file) => inputs[file].bytesInOutput > 0)
    .join();
  const [{ text }] = outputFiles;
  return {
    size: gzipSync(text).length,
    parts: ["re2js", "idn-hostname", "fast-uri", "publish", "conversion", "revival", "generate.mjs"].filter(
      (it) => held.includes(it),
    ),
    made: runInNewContext(
      `${text};bundle.default`,
      { URL, TextEncoder, TextDecoder },
      { contextCodeGeneration: { strings: false } },
    ),
  };
}

test("a bundle holds only what its calls need", () => {
  const rows = [
    ["validatorOf<Order>()", ["publish"], 20_000],
    ["validatorOf<Order>({ jsonSchema: false })", [], 17_500],
    ["validatorOf<Order>(shared)", ["conversion"]],
    ["validatorOf<Order>({ jsonSchema: false, regex: 're2' })", ["re2js"]],
    ["validatorOf<Order>({ jsonSchema: false, decode: true })", ["conversion", "revival"]],
    ["validatorOf<Order & { host?: Annotated<string, { format: 'hostname' }> }>({ jsonSchema: false })", []],
    [
      "validatorOf<Order & { host?: Annotated<string, { format: 'idn-email' }> }>({ jsonSchema: false })",
      ["idn-hostname"],
    ],
  ];
  for (const [call, expected, limit = Infinity] of rows) {
    const { size, parts, made } = bundled(
      `${ORDER} const shared = { lenient: true, jsonSchema: false } as const; export default ${call};`,
    );
    assert.equal(parts, expected, call);
    assert.ok(size <= limit, `${call}: ${size} bytes`);
    assert.ok(made.check(order).ok);
    assert.is(made.check({ ...order, code: "a" }).error.schemaPointer, "#/properties/code/pattern");
  }
});

test("the schema of a bundled validator is that of any other", () => {
  const source = `${ORDER} interface Shop { open: Order[]; last?: Order; parent?: Shop }`;
  const { made } = bundled(`${source} export default validatorOf<Shop>();`, { conditions: ["workerd"] });
  const other = validator(
    built(`${source} export default schemaOf<Shop>({ target: "draft-2020-12" });`).default,
  );
  const [mine, theirs] = [made, other].map((it) =>
    JSON.stringify([
      it["~standard"].jsonSchema.input({ target: "draft-07" }),
      it.check({ open: [{ id: 1 }] }).error,
    ]),
  );
  // A plain schema does not know the name of its root.
  assert.equal(JSON.parse(mine), JSON.parse(theirs.replace(/Root_\w+/g, "Shop")));
});

test("the two builds know each other's ValidationError", async () => {
  const imported = await import("../../dist/esm/validate/validation-error.mjs");
  const required = createRequire(import.meta.url)("schema-of/validate");
  assert.is((await import("schema-of/validate")).ValidationError, required.ValidationError);
  assert.instance(validator(false).check(1).error, imported.ValidationError);
  const fields = { reason: "", keyword: "", pointer: "#", schemaPointer: "#", causes: [] };
  assert.instance(new imported.ValidationError(fields), required.ValidationError);
  assert.not.instance(new Error(), required.ValidationError);
  assert.not.instance(new required.ValidationError(fields), class extends required.ValidationError {});
});

test("options that are known only at run time apply to generated code", () => {
  const { make } = built(`import type { ValidatorOptions } from "schema-of/validate";
    ${ORDER}
    /** @id urn:test:stored */
    interface Stored extends Order {
      /** @readOnly */
      version?: number;
    }
    export const make = (options: ValidatorOptions) => validatorOf<{ order: Stored }>(options);`);
  const fits = (options, changes) => make(options).is({ order: { ...order, ...changes } });
  assert.equal([fits({}, { email: "a" }), fits({ formats: false }, { email: "a" })], [false, true]);
  assert.not(fits({ formats: { email: /@here$/ } }));
  assert.ok(fits({ regex: (pattern) => new RegExp(pattern, "i") }, { code: "a" }));
  assert.equal(
    [{}, { context: "read" }, { context: "write" }].map((it) => fits(it, { version: 1 })),
    [true, true, false],
  );
  assert.match(make({ regex: "re2" }).check({ order: 1 }).error.message, "#/order: must be an object");
  assert.throws(
    () => make({ jsonSchema: false })["~standard"].jsonSchema.input({ target: "draft-07" }),
    /jsonSchema: false/,
  );
});

test("an option that the build could not see is refused, and never passed over", () => {
  const { diagnostics } = transformed(
    `declare const decode: boolean; validatorOf<Date>({ decode } as never as { decode: boolean });`,
  );
  assert.match(`${diagnostics[0].code} ${diagnostics[0].message}`, /^SO303 The option "decode"/);
  assert.throws(() => validatorOf({ decode: true }, { type: "string" }), /"decode" changes the schema/);
  const { hidden } = built(`const narrow: { failEarly?: true } = { lenient: true } as {};
    export const hidden = () => validatorOf<number>(narrow);`);
  assert.throws(hidden, /does not show "lenient"/);
});

test("tRPC takes an optional input, and chains open ones", async () => {
  const { optional, first, second } = built(`export const optional = validatorOf<{ a: number } | undefined>();
    export const first = validatorOf<{ a: number }>({ additionalProperties: true });
    export const second = validatorOf<{ b: number }>({ additionalProperties: true });`);
  const t = initTRPC.create();
  const caller = t
    .router({
      optional: t.procedure.input(optional).query(({ input }) => input?.a ?? "none"),
      chained: t.procedure
        .input(first)
        .input(second)
        .query(({ input }) => input.a + input.b),
    })
    .createCaller({});
  assert.equal(
    [await caller.optional(), await caller.optional({ a: 1 }), await caller.chained({ a: 1, b: 2 })],
    ["none", 1, 3],
  );
  assert.equal([optional.is(undefined), optional.is(null), first.is(undefined)], [true, false, false]);
});

test("under a context, the build stops for required members that the result will lack", () => {
  const { diagnostics, load } = transformed(`interface User {
      /** @readOnly */
      id: string;
      /** @readOnly */
      note?: string;
      name: string;
    }
    const unsound = () => validatorOf<User>({ context: "write" });
    export const sound = validatorOf<User, "id">({ context: "write" });
    validatorOf<User, string>({ context: "write" });
    validatorOf<User>({ context: "read" });`);
  assert.equal(
    diagnostics.map(({ severity, code }) => `${severity} ${code}`),
    ["error SO312"],
  );
  assert.match(diagnostics[0].message, 'validatorOf<User, "id">(');
  for (const { is } of Object.values(load()))
    assert.equal([is({ name: "" }), is({ id: "", name: "" })], [true, false]);
});

test.run();
