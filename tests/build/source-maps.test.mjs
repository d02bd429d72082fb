import { eachMapping, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";
import { build, exportsOf } from "./support.mjs";

const text = `import { type InjectSchema, schemaOf } from "schema-of"; export const first = 1;
interface User { /** 名前 😀 $& */ id: string }
function wrap<T>(value: unknown, schema?: InjectSchema<T>) { return schema; }
export const face = "😀 שלום", schema = schemaOf<
  User
>(), second = wrap<User>(0), third = schemaOf<User>({ hoist: true }), fourth = "__schema_0()";
/* \u2028 */ export const fifth = () => schemaOf<User>();
export const sixth = 6;
`;
const crlf = text.replaceAll("\n", "\r\n");
const sources = {
  plain: { text, bytes: text },
  "mark and crlf": { text: crlf, bytes: `\uFEFF${crlf}` },
  utf16le: { text: crlf, bytes: Buffer.from(`\uFEFF${crlf}`, "utf16le") },
  utf16be: { text, bytes: Buffer.from(`\uFEFF${text}`, "utf16le").swap16() },
};
const files = Object.fromEntries(
  Object.entries(sources).map(([name, { bytes }]) => [`src/${name}.ts`, bytes]),
);

const linesOf = (whole) => whole.split(/\r\n|[\n\u2028]/);

/** The source text from the place that the map gives for the last `generated` in a script. */
function sourceAt(map, script, generated, source) {
  const before = linesOf(script.slice(0, script.lastIndexOf(generated)));
  const { line, column } = originalPositionFor(map, { line: before.length, column: before.at(-1).length });
  return linesOf(source)[line - 1].slice(column);
}

const modes = {
  "in files": {
    versions: ["4.9", "6.0", "7"],
    options: { sourceMap: true },
    read: (project, path) => project.read(`${path}.map`),
  },
  inline: {
    versions: ["5.9", "7"],
    options: { inlineSourceMap: true, emitBOM: true },
    read: (project, path) => Buffer.from(project.read(path).split("base64,").at(-1), "base64").toString(),
  },
};

for (const [mode, { versions, options, read }] of Object.entries(modes)) {
  for (const compiler of versions) {
    test(`maps ${mode} point into the source as it was saved, on ${compiler}`, async () => {
      const project = createProject(files, {
        compiler,
        compilerOptions: { ...options, inlineSources: true },
      });
      assert.equal(await build(project), { status: 0, output: "" });
      for (const [name, source] of Object.entries(sources)) {
        const path = `dist/${name}.js`;
        const { schema, second, third, fourth, fifth } = exportsOf(project, path);
        assert.equal(schema.properties, { id: { description: "名前 😀 $&", type: "string" } });
        assert.equal([second, third, fifth(), fourth], [schema, schema, schema, "__schema_0()"]);

        const [map, script] = [new TraceMap(read(project, path)), project.read(path)];
        assert.equal([map.sources, map.sourcesContent], [[`../src/${name}.ts`], [source.text]]);
        const places = {
          "1;": "1;",
          "wrap(0": "wrap<User>(0)",
          '"__schema_0()"': '"__schema_0()"',
          "() =>": "() =>",
          "6;": "6;",
          "{ $schema": "schemaOf<User>();",
        };
        for (const [generated, original] of Object.entries(places))
          assert.is(sourceAt(map, script, generated, source.text).slice(0, original.length), original);
        const lines = linesOf(source.text);
        eachMapping(map, ({ originalLine, originalColumn }) =>
          assert.ok(originalColumn <= lines[originalLine - 1].length),
        );
      }
    });
  }
}

test.run();
