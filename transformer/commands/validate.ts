import { type LooseValidator, validator, type ValidatorOptions } from "../../runtime/validate/index.js";
import { checkOptions } from "../../runtime/validate/options.js";
import { printable } from "../../runtime/validate/wording.js";
import { pathsMatching } from "./generate/files.js";
import { isDirectory, shown, statOf } from "../hosts/project/paths.js";
import { DATA_FILE, type Document, documentsIn, type Reading, STANDARD_INPUT } from "./validate/documents.js";
import { type Finding, findingOf, treeLines } from "./validate/findings.js";
import { BadSchema, schemaInFile, schemaOfNamedType, type Source } from "./validate/sources.js";
import type { Arguments } from "./cli/arguments.js";
import { type Command, Exit, PROJECT_FLAG, UsageError } from "./cli/command.js";
import { kebabCase, optionsFrom, settingsFrom } from "./cli/option-flags.js";
import { count, stderr, stdout } from "./cli/terminal.js";

export const validate: Command = {
  operands: "<files, folders or globs>",
  description:
    "Checks JSON and JSON Lines files against a schema file or a type, and prints each fault with its line " +
    'and column. The file "-" is standard input. The schema options go with --type.',
  flags: {
    schema: {
      value: "FILE",
      short: "s",
      help: "A JSON Schema, or a part of one: api.json#/definitions/User",
    },
    type: { value: "NAME", short: "t", help: "A type's name" },
    from: { value: "FILE", help: "The TypeScript file that has the type" },
    json: { help: "Print the result as JSON" },
    lines: { help: "Read each line as a document (default for .jsonl and .ndjson)" },
    encoding: { value: "NAME", help: "The encoding of files that are neither UTF-8 nor UTF-16" },
    draft: { value: "NAME", help: "The dialect of a schema without $schema (default: draft-07)" },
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
    const reading = readingFrom(args);
    const options = validatorOptionsFrom(args);
    const loadSchema = sourceFrom(args);

    const found = args.operands.map(filesFor);
    const unmatched = args.operands.filter((_, at) => found[at]!.length === 0);
    for (const operand of unmatched) stderr.error(`No JSON file matches "${operand}".`);
    if (unmatched.length > 0) return Exit.findings;

    try {
      const judge = validatorFor(await loadSchema(), options);
      return await checkAll([...new Set(found.flat())], reading, judge, args.isOn("json"));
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

function readingFrom(args: Arguments): Reading {
  const encoding = args.text("encoding");
  try {
    new TextDecoder(encoding);
  } catch {
    throw new UsageError(`Unknown encoding "${encoding}". Name one such as windows-1252 or shift_jis.`);
  }
  return { lines: switchFrom(args, "lines"), encoding };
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
function sourceFrom(args: Arguments): () => Source | Promise<Source> {
  const [schema, type, from] = ["schema", "type", "from"].map((name) => args.text(name));
  if (schema === undefined) {
    if (type === undefined || from === undefined)
      throw new UsageError("Pass --schema FILE, or --type NAME with --from FILE.");
    if (args.text("draft") !== undefined)
      throw new UsageError("--draft goes with --schema, not with --type.");
    const settings = settingsFrom(args);
    return () => schemaOfNamedType(type, from, settings);
  }
  const forTypes = ["type", "from", "project", ...Object.keys(optionsFrom(args)).map(kebabCase)];
  const stray = forTypes.find((name) => name !== "context" && args.text(name) !== undefined);
  if (stray) throw new UsageError(`--${stray} does not go with --schema.`);
  return () => schemaInFile(schema);
}

function validatorFor(
  { schema, options, warnings = [] }: Source,
  fromFlags: ValidatorOptions,
): LooseValidator {
  stderr.diagnostics(warnings);
  try {
    return validator(schema, { ...options, ...fromFlags });
  } catch (error) {
    throw new BadSchema((error as Error).message);
  }
}

/** What is named outright is read whatever it is called, and may be a pipe. */
function filesFor(operand: string): string[] {
  if (operand === STANDARD_INPUT || (statOf(operand) && !isDirectory(operand))) return [operand];
  const paths = pathsMatching(operand).sort().map(shown);
  return isDirectory(operand) || operand.endsWith("*") ? paths.filter((path) => DATA_FILE.test(path)) : paths;
}

function findingIn(document: Document, judge: LooseValidator): Finding | undefined {
  if (document.fault) {
    const { line, column, reason } = document.fault;
    return { line, column, message: reason, keyword: "syntax", causes: [] };
  }
  const { error } = judge.check(document.value);
  return error && findingOf(error, document.text, document.line);
}

/** Prints each finding as it is made, so that none is kept. */
async function checkAll(
  files: string[],
  reading: Reading,
  judge: LooseValidator,
  asJson: boolean,
): Promise<number> {
  let [checked, invalid] = [0, 0];
  if (asJson) stdout.write('{"errors":[');
  for (const file of files) {
    const name = file === STANDARD_INPUT ? "stdin" : file;
    stderr.progress(`Checking ${printable(name)}`);
    for await (const documents of documentsIn(file, reading)) {
      checked += documents.length;
      let text = "";
      for (const finding of documents.flatMap((document) => findingIn(document, judge) ?? [])) {
        text += asJson
          ? `${invalid > 0 ? "," : ""}\n${JSON.stringify({ file: name, ...finding })}`
          : `${treeLines(printable(name), finding).join("\n")}\n`;
        invalid++;
      }
      if (text && !(await print(text))) return Exit.findings;
    }
  }

  const all = `${count(checked, "document")} in ${count(files.length, "file")}`;
  if (asJson) stdout.line(`\n],"ok":${invalid === 0},"checked":${checked},"invalid":${invalid}}`);
  else stderr.line(invalid === 0 ? `Checked ${all}: all valid.` : `Checked ${all}: ${invalid} invalid.`);
  return invalid === 0 ? Exit.ok : Exit.findings;
}

/** Waits for a slow reader, and gives whether there still is one. */
function print(text: string): Promise<boolean> {
  stderr.progress("");
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
