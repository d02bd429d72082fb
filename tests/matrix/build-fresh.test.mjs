import { rmSync, utimesSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";
import { build, exportsOf, filesOf, library, timesOf, tsc, tsconfig, watching } from "../build/support.mjs";

const main = (from) => `import { schemaOf } from "schema-of";
import type { Order } from "${from}";
export const schema = schemaOf<Order>();
`;
const order = 'import type { Line } from "./line.js";\nexport interface Order { line: Line }\n';
const line = (members) => `export interface Line {\n${members}\n}\n`;

/** The last changes nothing but a tag. */
const EDITS = [
  ["a: number", { a: { type: "number" } }],
  ["b: string", { b: { type: "string" } }],
  ["/** @minLength 3 */\nb: string", { b: { type: "string", minLength: 3 } }],
];

const layouts = {
  alone: (options) => ({
    linePath: "src/line.ts",
    files: {
      "tsconfig.json": tsconfig({ removeComments: true, ...options }),
      "src/main.ts": main("./order.js"),
      "src/order.ts": order,
      "src/line.ts": line("a: string"),
    },
  }),
  referring: (options) => ({
    linePath: "lib/src/line.ts",
    files: {
      "tsconfig.json": tsconfig(options, { references: [{ path: "lib" }] }),
      "src/main.ts": main("../lib/src/order.js"),
      ...library({ "order.ts": order, "line.ts": line("a: string") }),
    },
  }),
};

const membersOfLine = (project) => exportsOf(project).schema.properties.line.properties;
const rebuilt = async (project) => assert.equal(await build(project), { status: 0, output: "" });

const INCREMENTAL = [
  ["alone", "4.9"],
  ["alone", "6.0"],
  ["alone", "7"],
  ["referring", "5.9"],
  ["referring", "7"],
];
const WATCHING = [
  ["alone", "5.9"],
  ["alone", "7"],
  ["referring", "4.9"],
  ["referring", "6.0"],
  ["referring", "7"],
];

for (const [layout, compiler] of INCREMENTAL) {
  test(`incremental, ${layout}: three edits two imports away, on ${compiler}`, async () => {
    const { files, linePath } = layouts[layout]({ incremental: true });
    const project = createProject(files, { compiler });
    await rebuilt(project);
    for (const [members, expected] of EDITS) {
      project.write(linePath, line(members));
      await rebuilt(project);
      assert.equal(membersOfLine(project), expected);
    }
    const times = timesOf(project);
    await rebuilt(project);
    assert.equal(timesOf(project), times, "a build with nothing to do writes nothing");
  });
}

for (const [layout, compiler] of WATCHING) {
  test(`--watch, ${layout}: three edits two imports away, on ${compiler}`, async () => {
    const { files, linePath } = layouts[layout]();
    const project = createProject(files, { compiler });
    await watching(project, async (after) => {
      const untouched = linePath.replace("src/line.ts", "dist/order.js");
      const writtenAt = timesOf(project)[untouched];
      for (const [members, expected] of EDITS) {
        await after(() => project.write(linePath, line(members)));
        assert.equal(membersOfLine(project), expected);
      }
      assert.ok(writtenAt);
      assert.is(timesOf(project)[untouched], writtenAt);
    });
  });
}

test("incremental: a file that is put back with an old date, on 7", async () => {
  const project = createProject(
    { "src/main.ts": "export const n = 1;" },
    { compiler: "7", compilerOptions: { incremental: true } },
  );
  await rebuilt(project);
  project.write("src/main.ts", "export const n = 2;");
  utimesSync(project.path("src/main.ts"), 1e9, 1e9);
  await rebuilt(project);
  assert.is(exportsOf(project).n, 2);
});

const wrapper = (parameter) => `import type { InjectSchema } from "schema-of";
export type Given<T> = ${parameter};
export type Kept = InjectSchema<string>;
`;
const everything = {
  "tsconfig.json": { extends: "./base.json" },
  "base.json": tsconfig({ incremental: true }),
  "node_modules/money/index.d.ts": "export type Money = string;\n",
  "src/main.ts": `import { schemaOf } from "schema-of";
import type { Money } from "money";
declare global { interface Order { total: Money } }
export const schema = schemaOf<Order>();
`,
  "src/given.ts": wrapper("InjectSchema<T>"),
  "src/wrap.ts":
    'import type { Given } from "./given.js";\nexport declare function wrap<T>(schema?: Given<T>): unknown;\n',
  "src/barrel.ts": 'export * from "./wrap.js";\n',
  "src/caller.ts": 'import { wrap } from "./barrel.js";\nexport const given = wrap<boolean>();\n',
};
const schemaIn = (project) => exportsOf(project).schema;
const givenIn = (project) =>
  exportsOf(project, "dist/caller.js", { "./barrel.js": { wrap: (schema) => schema } }).given;
const entry = (options) =>
  tsconfig({ incremental: true, plugins: [{ transform: "schema-of/transformer", ...options }] });

/** Each is a file to write, and what must hold after it. */
const CHANGES = [
  [
    "node_modules/money/index.d.ts",
    "export type Money = number;\n",
    (it) => schemaIn(it).properties.total.type,
    "number",
  ],
  [
    "src/more.d.ts",
    "interface Order { note: string }\n",
    (it) => schemaIn(it).required.sort(),
    ["note", "total"],
  ],
  [
    "schema-of.config.json",
    { additionalProperties: true },
    (it) => schemaIn(it).additionalProperties,
    undefined,
  ],
  ["base.json", entry({ schemaKeyword: false }), givenIn, { type: "boolean" }],
  ["src/given.ts", wrapper("InjectSchema<T[]>"), (it) => givenIn(it).type, "array"],
  ["src/given.ts", wrapper("T"), givenIn, undefined],
];

for (const compiler of ["5.9", "7"]) {
  test(`incremental: dependencies, merged declarations, options and wrappers, on ${compiler}`, async () => {
    const project = createProject(everything, { compiler });
    await rebuilt(project);
    for (const [path, content, read, expected] of CHANGES) {
      project.write(path, content);
      await rebuilt(project);
      assert.equal(read(project), expected, path);
    }
  });

  test(`incremental: after tsc itself has built, on ${compiler}`, async () => {
    const project = createProject(everything, { compiler });
    await tsc(project);
    await rebuilt(project);
    assert.is(schemaIn(project).type, "object");
    assert.is(givenIn(project).type, "boolean");
  });

  test(`incremental: after an interrupted build, and with outputs deleted or emptied, on ${compiler}`, async () => {
    const project = createProject(layouts.alone({ incremental: true, declaration: true }).files, {
      compiler,
    });
    await rebuilt(project);
    const sound = filesOf(project);
    const damages = {
      // The build info is written last, so this is what a build leaves if it is killed just before.
      async interrupted() {
        project.write("src/line.ts", line("b: number"));
        await rebuilt(project);
        for (const file of ["tsconfig.tsbuildinfo", "src/line.ts"]) project.write(file, sound[file]);
      },
      deleted: () => project.remove("dist/order.d.ts"),
      emptied: () => project.write("dist/main.js", ""),
    };
    for (const [name, damage] of Object.entries(damages)) {
      await damage();
      await rebuilt(project);
      assert.equal(filesOf(project), sound, name);
    }
  });

  test(`--watch: the same changes, and recovery from every kind of fault, on ${compiler}`, async () => {
    const project = createProject(everything, { compiler });
    await watching(project, async (after) => {
      for (const [path, content, read, expected] of CHANGES) {
        await after(() => project.write(path, content));
        assert.equal(read(project), expected, path);
      }
      const faults = [
        ["src/more.d.ts", "interface Order { note: symbol }\n", /src\/main\.ts\(4,23\): error SO101/],
        ["src/given.ts", "export type Given<T> = Missing;\n", /src\/given\.ts\(1,24\): error TS2304/],
        ["schema-of.config.json", { targt: "openai" }, /error SO401/],
        ["base.json", "{ nonsense", /base\.json\(1,\d+\): error TS/],
      ];
      for (const [path, content, message] of faults) {
        const sound = project.read(path);
        assert.match(await after(() => project.write(path, content)), message);
        assert.match(await after(() => project.write(path, sound)), "Found 0 errors");
      }
      await after(() => rmSync(project.path("src/more.d.ts")));
      assert.equal(schemaIn(project).required, ["total"]);
    });
  });
}

test.run();
