// Everything but the calls must come out as it does from the real `tsc` of each version.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compilers } from "../support/project.mjs";
import { buildTwins, library, tsconfig } from "../build/support.mjs";

const call = (type, from) => `import { schemaOf } from "schema-of";
import type { ${type} } from "${from}";
export const schema = schemaOf<${type}>();
`;
const sources = {
  "src/main.ts": call("User", "./user.js"),
  "src/user.ts":
    "export interface User { id: string }\nexport const pick = (it: boolean) => (it ? 'b' : 'a');\n",
};
const mistyped = "export const count: number = 'many';\n";
const withLibrary = {
  ...library({ "user.ts": sources["src/user.ts"] }),
  "src/main.ts": call("User", "../lib/src/user.js"),
  "tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "lib" }] }),
};

const EVERY_VERSION = Object.keys(compilers);
/** One of each kind, for what the classic compilers all do by the same code. */
const EACH_KIND = ["5.9", "7"];

const cases = {
  "every kind of file and output": {
    versions: EVERY_VERSION,
    succeeds: true,
    options: {
      declaration: true,
      declarationMap: true,
      sourceMap: true,
      resolveJsonModule: true,
      jsx: "preserve",
      allowJs: true,
      paths: { "@/*": ["./src/*"] },
      emitBOM: true,
      newLine: "crlf",
    },
    files: {
      ...sources,
      "src/main.mts": call("User", "./user.js"),
      "src/main.cts": call("User", "@/user.js"),
      "src/a view/main.tsx": call("User", "../user.js"),
      "src/data.json": '{ "a": 1 }',
      "src/reader.ts": 'import data = require("./data.json");\nexport const a = data.a;\n',
      "src/plain.js": "export const plain = 1;\n",
    },
  },
  "a type error": { versions: EVERY_VERSION, files: { ...sources, "src/bad.ts": mistyped } },
  "a syntax error": { files: { ...sources, "src/bad.ts": `${mistyped}export const = ;` } },
  noEmit: { options: { noEmit: true }, files: { ...sources, "src/bad.ts": mistyped } },
  noEmitOnError: {
    options: { noEmitOnError: true, incremental: true },
    files: { ...sources, "src/bad.ts": mistyped },
  },
  "declarations alone, one of them in error": {
    options: { declaration: true, emitDeclarationOnly: true },
    files: { ...sources, "src/bad.ts": "export const Hidden = class { private x = 1 };\n" },
  },
  "wrong options": { options: { sorceMap: true, declarationMap: true }, files: sources },
  "no input": { versions: ["7"], files: {} },
  "output that would overwrite its source": {
    versions: ["7"],
    options: { allowJs: true, outDir: undefined },
    files: {
      "src/wrap.ts":
        'import type { InjectSchema } from "schema-of";\nexport declare function wrap<T>(value: T, schema?: InjectSchema<T>): void;\n',
      "src/caller.js": 'import { wrap } from "./wrap.js";\nwrap({ a: 1 });\n',
    },
  },
  references: { versions: EVERY_VERSION, succeeds: true, files: withLibrary, args: ["-b"] },
  "an error in a reference": {
    versions: ["4.9", ...EACH_KIND],
    files: { ...withLibrary, "lib/src/bad.ts": mistyped },
    args: ["-b"],
  },
  "an error after a reference": { files: { ...withLibrary, "src/bad.ts": mistyped }, args: ["-b"] },
};

const CALLER = /main\.(?:[cm]?js|jsx)$/;
const MAY_DIFFER = /main\.(?:[cm]?js|jsx)(?:\.map)?$|\.tsbuildinfo$/;

for (const [name, { versions = EACH_KIND, succeeds = false, options, files, args }] of Object.entries(
  cases,
)) {
  for (const compiler of versions) {
    test(`${name}, on ${compiler}`, async () => {
      const { ours, theirs } = await buildTwins(files, { compiler, compilerOptions: options }, args);
      assert.is(theirs.status === 0, succeeds, theirs.output);
      assert.is(ours.output, theirs.output);
      assert.is(ours.status, theirs.status);
      assert.equal(Object.keys(ours.files), Object.keys(theirs.files));
      for (const [path, text] of Object.entries(ours.files)) {
        if (!MAY_DIFFER.test(path)) assert.is(text, theirs.files[path], path);
        if (CALLER.test(path))
          assert.is(
            text.replace(/\{ \$schema: .*required: \["id"\].* \}/, "CALL"),
            withoutStub(theirs.files[path]),
            path,
          );
      }
    });
  }
}

function withoutStub(script) {
  return script
    .replace(/(?:const|import) [^\n]*"schema-of"\)?;\r?\n/, "")
    .replace(/(?:\(0, \w+\.schemaOf\)|schemaOf)\(\)/, "CALL");
}

test.run();
