import { isSchemaObject as isObject } from "../../../../runtime/schema/schema.js";
import { shown } from "../../../hosts/project/paths.js";
import {
  closeOf,
  codeWithImports,
  type ConfigScript,
  describeEdits,
  type ScriptEdit,
  exportedObject,
  exportedSpan,
  memberOf,
  prepend,
  readConfigScript,
} from "../config-script.js";
import { oneLine } from "../json-edit.js";
import { editJsonFile, type JsonChange, readJsonFile } from "../json-file.js";
import { installCommand } from "../../../hosts/project/package-manager.js";
import { packageAt, type ProjectSetup } from "../project-setup.js";
import { compilerRouteIn } from "./compiler-route.js";
import { configFilesOf, type ToolUse } from "./tool-use.js";

const ENTRY = "schema-of/jest";
const TRANSFORMERS = ["@swc/jest", "babel-jest", "ts-jest"];

/** Jest's own pattern for babel-jest, which any `transform` replaces. */
const SCRIPTS = String.raw`\.[jt]sx?$`;
const TYPESCRIPT = String.raw`\.tsx?$`;

export function jestUses(setup: ProjectSetup): ToolUse[] {
  const { manifest, invocations } = setup;
  const uses = configFilesOf(setup, "jest").map((file) =>
    file.endsWith(".json")
      ? jsonUse(shown(file), file, [], readJsonFile(file), setup)
      : scriptUse(file, setup),
  );
  const { jest } = manifest?.json ?? {};
  const runsUnconfigured = uses.length === 0 && invocations.some(({ program }) => program === "jest");
  if (isObject(jest) || (jest === undefined && runsUnconfigured))
    uses.push(jsonUse('"jest" in package.json', manifest!.file, ["jest"], jest ?? {}, setup));
  return uses;
}

function routeIn(config: string, setup: ProjectSetup): Pick<ToolUse, "route" | "obstacle"> {
  return config.includes(ENTRY) ? { route: "host" } : compilerRouteIn(config, setup);
}

/** ts-jest needs the API that TypeScript 7 no longer has. */
function nativeCure(config: string, { compiler, home }: ProjectSetup): string | undefined {
  if (!compiler.isNative || !config.includes("ts-jest")) return undefined;
  const install = packageAt(home, "@swc/jest")
    ? ""
    : `Run "${installCommand(home, "@swc/core @swc/jest")}". `;
  const transform = oneLine({ [TYPESCRIPT]: [ENTRY, { use: "@swc/jest" }] });
  return `${install}In place of ts-jest, which cannot run on TypeScript ${compiler.version}, set:\n    "transform": ${transform}`;
}

/** What to add to `transform` where it names no transformer for TypeScript. */
function newEntry(config: string): [pattern: string, transformer: unknown] {
  return config.includes("ts-jest")
    ? [TYPESCRIPT, [ENTRY, { use: "ts-jest" }]]
    : [SCRIPTS, [ENTRY, { use: "babel-jest" }]];
}

function jsonUse(
  where: string,
  file: string,
  at: string[],
  config: Record<string, unknown>,
  setup: ProjectSetup,
): ToolUse {
  const text = JSON.stringify(config);
  const use = { where, kind: "tests", ...routeIn(text, setup) } as const;
  const replacement = nativeCure(text, setup);
  if (replacement) return { ...use, cure: replacement };

  const entries = Object.entries(isObject(config.transform) ? config.transform : {});
  const wrapped = entries
    .filter(([pattern]) => matchesTypeScript(pattern))
    .map(([pattern, given]) => {
      const [transformer, options] = [given].flat();
      return [pattern, [ENTRY, { use: transformer, ...(isObject(options) && { options }) }]] as const;
    });
  const added = wrapped.length > 0 ? wrapped : [newEntry(text)];
  const changes = added.map(([pattern, value]): JsonChange => [[...at, "transform", pattern], value]);
  // Another preset, or a list of projects, has transformers that are not in sight.
  const isPlain =
    wrapped.length > 0 || (!config.projects && /^(?:ts-jest|undefined)$/.test(`${config.preset}`));
  if (!isPlain) return { ...use, cure: WRAP_IT };
  return {
    ...use,
    cure: `Set in "transform": ${oneLine(Object.fromEntries(added))}`,
    mend() {
      editJsonFile(file, ...changes);
      return `Put ${ENTRY} in front of Jest's transformer in ${shown(file)}.`;
    },
  };
}

function matchesTypeScript(pattern: string): boolean {
  try {
    return ["src/a.ts", "src/a.tsx"].some((path) => new RegExp(pattern).test(path));
  } catch {
    return false;
  }
}

const WRAP_IT = `In "transform", put ["${ENTRY}", { use: transformer, options }] in place of the transformer for TypeScript.`;

function scriptUse(file: string, setup: ProjectSetup): ToolUse {
  const script = readConfigScript(file);
  const code = codeWithImports(script);
  const edits = code.includes("next/jest") ? nextEdits(script) : transformEdits(script);
  const cure = nativeCure(code, setup) ?? (edits.length > 0 ? describeEdits(script, edits) : WRAP_IT);
  return { where: shown(file), kind: "tests", ...routeIn(code, setup), cure };
}

function transformEdits(script: ConfigScript): ScriptEdit[] {
  const { code, outline, text } = script;
  const written = new RegExp(
    `(?<!preset["']?\\s*)(:\\s*)(\\[\\s*)?(["'](?:${TRANSFORMERS.join("|")})["'])`,
    "g",
  );
  const wrapped = [...code.matchAll(written)].map(
    ({ 0: whole, 1: colon, 2: bracket, 3: name, index }): ScriptEdit => {
      const start = index + colon!.length;
      const end = bracket ? closeOf(script, start) + 1 : index + whole.length;
      const options = bracket
        ? text.slice(index + whole.length, end - 1).replace(/^\s*,\s*|,?\s*$/g, "")
        : "";
      return { start, end, text: `["${ENTRY}", { use: ${name}${options && `, options: ${options}`} }]` };
    },
  );
  const object = exportedObject(script);
  if (wrapped.length > 0 || object === undefined) return wrapped;
  if (memberOf(script, object, "preset") && !/["']ts-jest["']/.test(code)) return [];

  const [pattern, transformer] = newEntry(code);
  const entry = `${JSON.stringify(pattern)}: ${oneLine(transformer)}`;
  const member = memberOf(script, object, "transform");
  if (!member) return [prepend(script, object, `transform: { ${entry} }`)];
  // Jest takes the first pattern that matches.
  const value = member.index + member[0].length;
  return outline[value] === "{" ? [prepend(script, value, entry)] : [];
}

/** next/jest puts its own transformer ahead of any that it is given, so its result is what has to change. */
function nextEdits(script: ConfigScript): ScriptEdit[] {
  const span = exportedSpan(script);
  if (!span) return [];
  const lines = [
    "async () => {",
    `  const resolved = await ${script.text.slice(span.start, span.end)}();`,
    "  const [pattern, [use, options]] = Object.entries(resolved.transform)[0];",
    `  resolved.transform[pattern] = ["${ENTRY}", { use, options }];`,
    "  return resolved;",
    "}",
  ];
  return [{ ...span, text: lines.join("\n") }];
}
