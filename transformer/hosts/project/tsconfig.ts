import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { isSchemaObject as isObject } from "../../../runtime/schema/schema.js";
import { Code, DiagnosticError, fail } from "../../diagnostics.js";
import { decodeText } from "../../../runtime/text.js";
import { sourcesMatching } from "./listing.js";
import { attempt, findUpwards, isDirectory, isFile, shown, toFileName } from "./paths.js";

type TsconfigJson = Record<string, unknown>;

/** What we read of a tsconfig ourselves. TypeScript 7 drops the keys of plugin entries that it parses. */
export interface Tsconfig {
  /** The tsconfig and all that it extends, from the one that wins. */
  chain: { file: string; json: TsconfigJson }[];
  /** Merged along the chain, with paths left as they are written. */
  compilerOptions: TsconfigJson;
  pluginEntry: TsconfigJson | undefined;
  /** The tsconfigs of the projects that it refers to. */
  references: string[];
}

/** The tsconfig that `project` names, as a file or a folder; without it, the nearest from `cwd` upwards. */
export function findTsconfig(project: string | undefined, cwd: string = process.cwd()): string | undefined {
  if (project !== undefined) {
    const file = tsconfigAt(toFileName(cwd, project));
    return isFile(file) ? file : fail(Code.badProject, `There is no tsconfig at ${shown(file)}.`);
  }
  return findUpwards(toFileName(cwd), "tsconfig.json");
}

/** As `findTsconfig`, for those that cannot do without one. */
export function requireTsconfig(project: string | undefined): string {
  return (
    findTsconfig(project) ??
    fail(
      Code.badProject,
      'There is no tsconfig.json here or above. Run "schema-of init", or name one with --project.',
    )
  );
}

export function readTsconfig(file: string): Tsconfig {
  const chain = chainOf(file, []);
  const layers = chain.map(({ json }) => json.compilerOptions).filter(isObject);
  const compilerOptions: TsconfigJson = Object.assign({}, ...layers.reverse());
  const entries = listOf(compilerOptions.plugins).filter(isOurEntry);
  return {
    chain,
    compilerOptions,
    pluginEntry: entries.length > 0 ? Object.assign({}, ...entries) : undefined,
    references: listOf(chain[0]!.json.references).flatMap((reference) =>
      isObject(reference) && typeof reference.path === "string"
        ? tsconfigAt(toFileName(dirname(file), reference.path))
        : [],
    ),
  };
}

/** A tsconfig and all that it refers to, each after its references. Missing ones are the compiler's to report. */
export function withReferences(root: string): string[] {
  const seen = new Set<string>();
  const visit = (file: string): string[] => {
    if (seen.has(file) || !isFile(file)) return [];
    seen.add(file);
    return [...readTsconfig(file).references.flatMap(visit), file];
  };
  return visit(root);
}

/** The `include` and `files` of a tsconfig and of all that it refers to, as absolute patterns. */
export function includePatterns(root: string): string[] {
  return withReferences(root).flatMap((tsconfig) => {
    const { chain } = readTsconfig(tsconfig);
    const layers = ["include", "files"].flatMap((key) => {
      const layer = chain.find(({ json }) => json[key]);
      return layer ? { folder: dirname(layer.file), patterns: listOf(layer.json[key]) } : [];
    });
    if (layers.length === 0) return [dirname(tsconfig)];
    const expanded = (pattern: unknown) =>
      `${pattern}`.replaceAll("\\", "/").replace("${configDir}", () => dirname(tsconfig));
    return layers.flatMap(({ folder, patterns }) => patterns.map((it) => toFileName(folder, expanded(it))));
  });
}

/** The scripts that `includePatterns` may match. A broken tsconfig has none, and is reported elsewhere. */
export function includedSources(root: string | undefined): string[] {
  return (root && attempt(() => includePatterns(root).flatMap(sourcesMatching))) || [];
}

export function isOurEntry(entry: unknown): entry is TsconfigJson {
  return isObject(entry) && /(?:^|[\\/])schema-of[\\/](?:dist[\\/])?transformer\b/.test(`${entry.transform}`);
}

export function parseTsconfigText(fileName: string, text: string): TsconfigJson {
  const errors: ParseError[] = [];
  const json: unknown =
    parse(withPlainSpaces(text), errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const [first] = errors;
  if (!first && isObject(json)) return json;
  const cause = first
    ? printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase()
    : "it must hold an object";
  const start = first?.offset ?? 0;
  const place = { fileName, text, start, end: start + (first?.length ?? 0) };
  const message = `This tsconfig cannot be read: ${cause}.`;
  throw new DiagnosticError([{ severity: "error", code: Code.badProject, message, place }]);
}

/** The compiler takes any Unicode space, such as those in text pasted from a web page. Offsets are kept. */
export function withPlainSpaces(text: string): string {
  const stringCommentOrSpace = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\/|([^\S \t\r\n]|[\u0085\u200B])/g;
  return text.replace(stringCommentOrSpace, (found, space) => (space ? " " : found));
}

export function tsconfigAt(path: string): string {
  return isDirectory(path) || !(isFile(path) || path.endsWith(".json")) ? `${path}/tsconfig.json` : path;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function chainOf(file: string, heirs: readonly string[]): Tsconfig["chain"] {
  if (heirs.includes(file)) {
    fail(Code.badProject, `A tsconfig extends itself: ${[...heirs, file].map(shown).join(" -> ")}.`);
  }
  const json = parseTsconfigText(file, decodeText(readFileSync(file)));
  const bases = [json.extends].flat().filter((base) => typeof base === "string");
  const inherited = bases.reverse().flatMap((base) => chainOf(resolveBase(base, file), [...heirs, file]));
  return [{ file, json }, ...inherited];
}

function resolveBase(written: string, heir: string): string {
  const base = written.replaceAll("\\", "/");
  const found =
    isAbsolute(base) || /^\.\.?\//.test(base)
      ? [base, `${base}.json`].map((path) => toFileName(dirname(heir), path)).find(isFile)
      : baseInPackage(base, heir);
  return found ?? fail(Code.badProject, `${shown(heir)} extends "${written}", which cannot be found.`);
}

function baseInPackage(base: string, heir: string): string | undefined {
  const { resolve } = createRequire(heir);
  const exported = (specifier: string) => attempt(() => resolve(specifier));
  const manifest = exported(`${base}/package.json`);
  const named: unknown = manifest && JSON.parse(decodeText(readFileSync(manifest))).tsconfig;
  const candidates = [
    typeof named === "string" ? join(dirname(manifest!), named) : undefined,
    ...[base, `${base}.json`, `${base}/tsconfig.json`].map(exported),
    // The compiler knows conditions in `exports` that Node does not.
    ...(resolve.paths(base) ?? []).flatMap((modules) =>
      ["", ".json", "/tsconfig.json"].map((end) => join(modules, base + end)),
    ),
  ];
  const found = candidates.find((path) => path?.endsWith(".json") && isFile(path));
  return found && toFileName(found);
}
