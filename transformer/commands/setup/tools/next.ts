import { shown, toFileName } from "../../../hosts/project/paths.js";
import {
  codeWithImports,
  type ConfigScript,
  describeEdits,
  type ScriptEdit,
  exportedSpan,
  importEdits,
  readConfigScript,
} from "../config-script.js";
import { isAtLeast } from "../finding.js";
import { type ProjectSetup, versionAt } from "../project-setup.js";
import { configFilesOf, newConfig, type ToolUse } from "./tool-use.js";

const ENTRY = "schema-of/next";
const FRAMEWORK = { kind: "framework", bundles: true } as const;

export function nextUses(setup: ProjectSetup): ToolUse[] {
  const [file] = configFilesOf(setup, "next");
  const runs = setup.invocations.filter(({ program, args }) => program === "next" && isCompiling(args));
  if (!file) {
    const lines = [`import withSchemaOf from "${ENTRY}";`, "", "export default withSchemaOf({});"];
    const creation = newConfig(toFileName(setup.home, "next.config.mjs"), lines);
    return runs.length > 0 ? [{ where: "Next.js", ...FRAMEWORK, route: undefined, ...creation }] : [];
  }

  const script = readConfigScript(file);
  const code = codeWithImports(script);
  const isTurbopackDefault = isAtLeast(versionAt(setup.home, "next") ?? "16", 16);
  const turbopack = runs.find(
    ({ args }) =>
      !args.includes("--webpack") && (isTurbopackDefault || args.some((arg) => arg.startsWith("--turbo"))),
  );
  const hasWebpackPlugin = code.includes("schema-of/webpack");
  const works = /schema-of\/(?:next|loader)/.test(code) || (hasWebpackPlugin && !turbopack);
  const obstacle =
    hasWebpackPlugin && turbopack
      ? `the script "${turbopack.script}" uses Turbopack, which runs no webpack plugin`
      : undefined;
  return [
    { where: shown(file), ...FRAMEWORK, route: works ? "host" : undefined, obstacle, cure: cureFor(script) },
  ];
}

function isCompiling([command = "dev"]: readonly string[]): boolean {
  return command === "dev" || command === "build" || command.startsWith("-");
}

function cureFor(script: ConfigScript): string {
  const imports = importEdits(script, "withSchemaOf", ENTRY);
  const span = exportedSpan(script);
  if (!span) return `${describeEdits(script, imports)}\n  and pass what it exports through withSchemaOf().`;
  const exported = script.text.slice(span.start, span.end);
  const insert = (at: number, text: string): ScriptEdit => ({ start: at, end: at, text });
  const wrapping = exported.includes("\n")
    ? [insert(span.start, "withSchemaOf("), insert(span.end, ")")]
    : [{ ...span, text: `withSchemaOf(${exported})` }];
  return describeEdits(script, [...imports, ...wrapping]);
}
