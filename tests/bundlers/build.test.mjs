import { createRequire } from "node:module";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bundlers, failureOf } from "./bundlers.mjs";
import { addressMembers, call, createSample, evaluate } from "./sample.mjs";

const main = `import { schemaOf } from "schema-of";
import type { User } from "./user";
export { view } from "./view";
export { modern } from "./modern.mts";
export { common } from "./common.cts";
export { wrapped } from "./caller";

export const schema = schemaOf<
  User
>(); export const after = () => new RangeError("here");
`;

const files = {
  "src/main.ts": main,
  "src/view.tsx": `import { schemaOf } from "schema-of";
const React = { createElement: (_tag: string, props: object) => props };
export const view = <form schema={schemaOf<boolean>()} />;`,
  "src/modern.mts": call("modern", "number"),
  "src/common.cts": call("common", "string"),
  "src/wrapper.ts": `import type { InjectSchema } from "schema-of";
export const describe = <T,>(schema?: InjectSchema<T>) => schema;`,
  "src/caller.ts": `import { describe } from "./wrapper";\nexport const wrapped = describe<null>();`,
};

const olderCompiler = { vite: "4.9", rollup: "6.0", esbuild: "4.9", webpack: "6.0" };

for (const [name, { build }] of Object.entries(bundlers)) {
  for (const compiler of ["5.9", "7", olderCompiler[name]]) {
    test(`${name} builds every kind of file on TypeScript ${compiler}`, async () => {
      const { code, map } = await build(createSample(files, { compiler }));
      const exported = evaluate(code);
      assert.is(addressMembers(exported), "street");
      const types = [exported.view.schema, exported.modern, exported.common, exported.wrapped];
      assert.equal(
        types.map(({ type }) => type),
        ["boolean", "number", "string", "null"],
      );
      assert.not.match(code, /schema-of(?!-)|schemaOf/);

      const before = code.slice(0, code.indexOf("new RangeError")).split("\n");
      const position = { line: before.length, column: before.at(-1).length };
      const { source, line, column } = originalPositionFor(new TraceMap(map), position);
      assert.match(source, /src\/main\.ts$/);
      assert.equal({ line, column }, { line: 10, column: main.split("\n")[9].indexOf("new") });
      assert.ok(map.sourcesContent.includes(main));
    });
  }

  for (const compiler of ["5.9", "7"]) {
    test(`${name} fails with the position of each bad call on TypeScript ${compiler}`, async () => {
      const source = `${call("a", "{ id: symbol }")}export const b = [schemaOf<Missing>()];`;
      const message = await failureOf(build(createSample({ "src/main.ts": source }, { compiler })));
      assert.match(message, /src\/main\.ts\(2,18\): error SO101: .*\.id: /);
      assert.match(message, /src\/main\.ts\(3,19\): error SO102/);
    });
  }

  test(`${name} lays its options over the project's, and passes warnings on`, async () => {
    const project = createSample(
      { "src/main.ts": call("schema", "{ id: symbol }"), "schema-of.config.json": { mode: "relaxed" } },
      {
        compiler: "7",
        compilerOptions: { plugins: [{ transform: "schema-of/transformer", target: "draft-04" }] },
      },
    );
    const { code, warnings } = await build(project, { target: "draft-06" });
    assert.match(evaluate(code).schema.$schema, "draft-06");
    assert.match(warnings, /src\/main\.ts\(2,23\): warning SO101/);
  });

  test(`${name} fails on a broken config file`, async () => {
    const project = createSample({ "schema-of.config.json": { taget: "mcp" } }, { compiler: "7" });
    assert.match(await failureOf(build(project)), /SO401: Unknown option "taget".*"target"/);
  });

  test(`schema-of/${name} is a function to require and import, and checks its options at once`, async () => {
    const required = createRequire(import.meta.url)(`schema-of/${name}`);
    assert.is(required.default, required);
    assert.is((await import(`schema-of/${name}`)).default, required);
    assert.throws(() => required({ refs: "inlined" }), /SO401.*"inline"/);
  });
}

test.run();
