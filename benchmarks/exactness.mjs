// Counts the types of tests/cases for which each tool's schema gives every verdict that the case asks for.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { compile } from "../tests/support/ajv.mjs";
import { caseNames, casesFolder, openCases } from "../tests/support/cases.mjs";

const require = createRequire(import.meta.url);
const ts = require("typescript");
const vega = require("ts-json-schema-generator");
const tjs = require("typescript-json-schema");

const options = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts", "lib.webworker.d.ts"],
  types: [],
};

const PEERS = {
  "ts-json-schema-generator"(program) {
    const settings = { ...vega.DEFAULT_CONFIG, functions: "hide" };
    const [parser, formatter] = [vega.createParser(program, settings), vega.createFormatter(settings)];
    return new vega.SchemaGenerator(program, parser, formatter, settings).createSchema("Subject");
  },
  "typescript-json-schema": (program) =>
    tjs.generateSchema(program, "Subject", {
      required: true,
      noExtraProps: true,
      strictNullChecks: true,
      excludePrivate: true,
      ignoreErrors: true,
    }),
};

/** A tool that throws, or whose schema ajv cannot load, has at least not been silent. */
function outcomeOf(makeSchema, { accept, reject }) {
  try {
    const validate = compile(makeSchema(), { strict: false, logger: false });
    const isRight = accept.every((value) => validate(value)) && !reject.some((value) => validate(value));
    return isRight ? "right" : "wrong";
  } catch {
    return "failed";
  }
}

const cases = openCases();
const rows = new Map();
for (const name of caseNames) {
  const source = readFileSync(join(casesFolder, name), "utf8");
  // Only schema-of knows its own types, such as `Annotated`.
  if (source.includes('from "schema-of"')) continue;
  const kind = /\/\*\*(?:(?!\*\/)[^])*@\w/.test(source) ? "with tags" : "without tags";
  const { schema, ...verdicts } = cases.load(name);
  const program = ts.createProgram([join(casesFolder, name)], options);
  const tools = { "schema-of": () => schema, ...PEERS };
  for (const [tool, makeSchema] of Object.entries(tools)) {
    const key = `${kind} ${tool}`;
    if (!rows.has(key)) rows.set(key, { types: kind, tool, right: 0, wrong: 0, failed: 0 });
    rows.get(key)[outcomeOf(() => makeSchema(program), verdicts)]++;
  }
}
console.table([...rows.values()].sort((a, b) => a.types.localeCompare(b.types)));
