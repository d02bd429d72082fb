import type { ValidatorOptions } from "../../runtime/validate/index.js";
import { checkOptions } from "../../runtime/validate/options.js";
import { isDirectory, shown, statOf } from "../hosts/project/paths.js";
import { JSON_FILE, STANDARD_INPUT, YAML_FILE } from "./input/documents.js";
import { type Reading, READING_FLAGS, readingFrom } from "./input/flags.js";
import { pathsMatching } from "./input/paths.js";
import { BadSchema, inTermsOfFlags } from "./input/schema-files.js";
import { checkFiles } from "./validate/check-files.js";
import { Checker } from "./validate/checker.js";
import { notesOnIgnoredKeywords } from "./validate/ignored-keywords.js";
import { schemaInFile, type SchemaSource } from "./validate/schema-source.js";
import { mayBeData, SWAPPED, whyNothingIsChecked } from "./validate/empty-schema.js";
import type { Arguments } from "./cli/arguments.js";
import { type Command, Exit, PROJECT_FLAG, UsageError } from "./cli/command.js";
import { kebabCase, optionsFrom, settingsFrom } from "./cli/option-flags.js";
import { count, listOf, stderr } from "./cli/terminal.js";

export const validate: Command = {
  operands: "<files, folders or globs>",
  description:
    "Checks JSON, JSON Lines and YAML files against a schema file or a type, and prints each fault with its line " +
    'and column. The file "-" is standard input. The schema options go with --type.',
  flags: {
    schema: {
      value: "FILE",
      short: "s",
      help: "A JSON Schema in JSON or YAML, or a part of one: api.json#/definitions/User",
    },
    type: { value: "NAME", short: "t", help: "A type's name" },
    from: { value: "FILE", help: "The TypeScript file that has the type" },
    json: { help: "Print the result as JSON" },
    lines: { help: "Read each line as a document (default for .jsonl and .ndjson)" },
    yaml: { help: "Read standard input, and files whose names do not say, as YAML" },
    ...READING_FLAGS,
    "allow-empty": { help: "Accept a file that holds no document" },
    "fail-early": { help: "Report only the first fault of each document" },
    lenient: { help: "Accept numbers, booleans and null written as strings, and the reverse" },
    "null-as-absent": { help: "Accept null for an optional member" },
    formats: { help: "Check formats (default; --no-formats turns it off)" },
    regex: { value: "NAME", help: "What matches patterns: native (default), or re2 in linear time" },
    project: PROJECT_FLAG,
  },
  takesOptions: true,
  examples: [
    "validate config.json --type Config --from src/config.ts",
    'validate "logs/*.jsonl" --schema event.schema.json --json',
  ],

  async run(args) {
    if (args.operands.length === 0)
      throw new UsageError('Name the files to check, or "-" for standard input.');
    const reading = { ...readingFrom(args), lines: switchFrom(args, "lines"), yaml: args.isOn("yaml") };
    const options = validatorOptionsFrom(args);
    const loadSchema = sourceFrom(args, reading);

    const found = args.operands.map(filesFor);
    const files = new Set(found.flatMap(({ files }) => files));
    const skipped = [...new Set(found.flatMap(({ skipped }) => skipped))].filter((file) => !files.has(file));
    if (skipped.length > 0)
      stderr.note(
        `Skipped ${count(skipped.length, "file")} named neither as JSON nor as YAML: ${listOf(skipped, 3)}`,
      );
    const unmatched = args.operands.filter((_, at) => found[at]!.files.length === 0);
    for (const operand of unmatched) stderr.error(`No JSON or YAML file matches "${operand}".`);
    if (unmatched.length > 0) return Exit.findings;

    try {
      const source = loadSchema();
      const checker = checkerFor(source, options);
      const [asJson, allowEmpty] = [args.isOn("json"), args.isOn("allow-empty")];
      return await checkFiles([...files], { reading, source, checker, asJson, allowEmpty });
    } catch (error) {
      if (!(error instanceof BadSchema)) throw error;
      stderr.error(error.message);
      return Exit.findings;
    }
  },
};

/** `undefined` for a switch that was not given. */
function switchFrom(args: Arguments, name: string): boolean | undefined {
  return args.text(name) === undefined ? undefined : args.isOn(name);
}

function validatorOptionsFrom(args: Arguments): ValidatorOptions {
  const given = [
    ...["draft", "regex", "context"].map((name) => [name, args.text(name)]),
    ...["failEarly", "lenient", "nullAsAbsent", "formats"].map((name) => [
      name,
      switchFrom(args, kebabCase(name)),
    ]),
  ];
  const options = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  try {
    checkOptions(options);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  return options;
}

/** Checks the flags at once, and leaves the work for later. */
function sourceFrom(args: Arguments, reading: Reading): () => SchemaSource {
  const [schema, type, from] = ["schema", "type", "from"].map((name) => args.text(name));
  if (schema === undefined) {
    if (type === undefined || from === undefined)
      throw new UsageError("Pass --schema FILE, or --type NAME with --from FILE.");
    if (args.text("draft") !== undefined)
      throw new UsageError("--draft goes with --schema, not with --type.");
    const settings = settingsFrom(args);
    // A run on a schema file loads no compiler.
    const { schemaOfNamedType } =
      require("./validate/type-source.js") as typeof import("./validate/type-source.js");
    return () => schemaOfNamedType(type, from, settings);
  }
  const forTypes = ["type", "from", "project", ...Object.keys(optionsFrom(args)).map(kebabCase)];
  const stray = forTypes.find((name) => name !== "context" && args.text(name) !== undefined);
  if (stray) throw new UsageError(`--${stray} does not go with --schema.`);
  return () => schemaInFile(schema, reading);
}

function checkerFor(source: SchemaSource, fromFlags: ValidatorOptions): Checker {
  stderr.diagnostics(source.warnings ?? []);
  const cause = whyNothingIsChecked(source);
  if (cause) throw new BadSchema(`Nothing was checked. ${cause}`);
  try {
    const checker = new Checker(source, fromFlags);
    for (const note of notesOnIgnoredKeywords(checker.nodes)) stderr.note(note);
    return checker;
  } catch (error) {
    throw new BadSchema(inTermsOfFlags(error as Error) + (mayBeData(source) ? `\n${SWAPPED}` : ""));
  }
}

/** What is named outright is read whatever it is called, and may be a pipe. */
function filesFor(operand: string): { files: string[]; skipped: string[] } {
  if (operand === STANDARD_INPUT || (statOf(operand) && !isDirectory(operand)))
    return { files: [operand], skipped: [] };
  const paths = pathsMatching(operand, { dot: true, brokenLinks: true }).sort().map(shown);
  if (!isDirectory(operand) && !operand.endsWith("*")) return { files: paths, skipped: [] };
  const isData = (path: string) => JSON_FILE.test(path) || YAML_FILE.test(path);
  return { files: paths.filter(isData), skipped: paths.filter((path) => !isData(path)) };
}
