import { isSchemaObject as isObject } from "../../../../runtime/schema/schema.js";
import { shown } from "../../../hosts/project/paths.js";
import { codeWithImports } from "../config-code.js";
import { editJsonFile, type JsonChange, readJsonFile } from "../json-file.js";
import { installCommand } from "../../../hosts/project/package-manager.js";
import { packageAt, type ProjectSetup } from "../project-setup.js";
import { compilerRouteIn } from "./compiler-route.js";
import { configFilesOf, snippetFor, type ToolUse } from "./tool-use.js";

const ENTRY = "schema-of/jest";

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
  const transform = JSON.stringify({ [TYPESCRIPT]: [ENTRY, { use: "@swc/jest" }] });
  return `${install}In place of ts-jest, which cannot run on TypeScript ${compiler.version}, set:\n    "transform": ${transform}`;
}

/** What to add to `transform` where it names no transformer for TypeScript. */
function newEntry(config: string): [pattern: string, transformer: unknown] {
  const use = ["ts-jest", "@swc/jest"].find((name) => config.includes(name)) ?? "babel-jest";
  return [use === "ts-jest" ? TYPESCRIPT : SCRIPTS, [ENTRY, { use }]];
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
  const delegating = entries
    .filter(([pattern]) => matchesTypeScript(pattern))
    .map(([pattern, given]) => {
      const [transformer, options] = [given].flat();
      return [pattern, [ENTRY, { use: transformer, ...(isObject(options) && { options }) }]] as const;
    });
  const added = delegating.length > 0 ? delegating : [newEntry(text)];
  const changes = added.map(([pattern, value]): JsonChange => [[...at, "transform", pattern], value]);
  // Another preset, or a list of projects, has transformers that are not in sight.
  const isPlain =
    delegating.length > 0 || (!config.projects && /^(?:ts-jest|undefined)$/.test(`${config.preset}`));
  if (!isPlain) return { ...use, cure: WRAP_IT };
  return {
    ...use,
    cure: `Set in "transform": ${JSON.stringify(Object.fromEntries(added))}`,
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

/** next/jest puts its own transformer ahead of any that it is given, so its result is what has to change. */
const AROUND_NEXT = [
  "async () => {",
  "  const resolved = await createJestConfig(config)();",
  "  const [pattern, [use, options]] = Object.entries(resolved.transform)[0];",
  `  resolved.transform[pattern] = ["${ENTRY}", { use, options }];`,
  "  return resolved;",
  "}",
];

function scriptUse(file: string, setup: ProjectSetup): ToolUse {
  const code = codeWithImports(file);
  const transform = JSON.stringify(Object.fromEntries([newEntry(code)]));
  const lines = code.includes("next/jest")
    ? ["// Export this in place of createJestConfig(config).", ...AROUND_NEXT]
    : [
        '// "use" is the transformer that you have now. Its options go beside it, as "options".',
        `transform: ${transform},`,
      ];
  const cure = nativeCure(code, setup) ?? snippetFor(file, lines).cure;
  return { where: shown(file), kind: "tests", ...routeIn(code, setup), cure };
}
