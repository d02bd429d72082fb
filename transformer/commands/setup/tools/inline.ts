// The toolchains that take no plugin, and compile what `schema-of inline` writes.
import { isSchemaObject as isObject } from "../../../../runtime/schema/schema.js";
import { scriptCommand } from "../../../hosts/project/package-manager.js";
import { isFile, shown, toFileName } from "../../../hosts/project/paths.js";
import { codeOf } from "../config-code.js";
import { editJsonFile } from "../json-file.js";
import { changeScript, type ProjectSetup } from "../project-setup.js";
import { isTypeScript } from "../source-files.js";
import type { ToolUse } from "./tool-use.js";

const SCRIPT = "schemas";
const INLINE = 'schema-of inline "**/*.schemas.ts"';
const DENO_INLINE = `deno run -A npm:${INLINE}`;
const OR_BUILD = '\n  Or build with "schema-of build", and run its output.';

export const HOW_TO_INLINE =
  "Put the calls in files named like pet.schemas.ts, and import pet.schemas.gen.ts.";

export function inlineCure(command: string = `npx ${INLINE}`): string {
  return `${HOW_TO_INLINE} Write those files from a script: ${command}`;
}

/** Expo, React Native, the Angular CLI and Deno. Whether a script inlines for them is settled in `toolUses`. */
export function pluginlessUses(setup: ProjectSetup): ToolUse[] {
  const { home, manifest, invocations } = setup;
  const runs = (name: string) => invocations.some(({ program }) => program === name);
  const dependencies = manifest?.json.dependencies;
  const has = (name: string) => runs(name) || (isObject(dependencies) && name in dependencies);
  const denoConfig = denoConfigIn(home);
  // A package that only publishes to JSR has a deno.json too, beside its scripts.
  const runsDeno =
    invocations.some(({ program, args }) => program === "deno" && args.some(isTypeScript)) ||
    (denoConfig !== undefined && invocations.length === 0);
  const toolchains = {
    Metro: has("expo") || has("react-native"),
    "The Angular CLI": runs("ng") || isFile(`${home}/angular.json`),
    Deno: runsDeno,
  };

  const addTask = () => {
    editJsonFile(denoConfig!, [["tasks", SCRIPT], DENO_INLINE]);
    return `Added the task "${SCRIPT}" to ${shown(denoConfig!)}: ${DENO_INLINE}`;
  };
  return Object.entries(toolchains)
    .filter(([, isUsed]) => isUsed)
    .map(([where]) => {
      const hasTasks = where === "Deno" && denoConfig !== undefined;
      const isNameFree = hasTasks
        ? !codeOf(denoConfig).includes(`"${SCRIPT}"`)
        : manifest && !(SCRIPT in manifest.scripts);
      const addScript = hasTasks ? addTask : () => changeScript(setup, SCRIPT, INLINE);
      return {
        where,
        kind: where === "Deno" ? "script" : "framework",
        bundles: where !== "Deno",
        route: undefined,
        obstacle: "it takes no plugin",
        cure: inlineCure(hasTasks ? DENO_INLINE : undefined) + (where === "Deno" ? OR_BUILD : ""),
        mend: isNameFree ? addScript : undefined,
      };
    });
}

/** The command line of the script or the Deno task that runs `schema-of inline`, if there is one. */
export function inlineCommand({ home, invocations }: ProjectSetup): string | undefined {
  const run = invocations.find(({ program, args }) =>
    /schema-of(?:@\S+)? inline\b/.test([program, ...args].join(" ")),
  );
  if (run) return scriptCommand(home, run.script);
  const denoConfig = denoConfigIn(home);
  const task =
    denoConfig &&
    /"([^"]+)"\s*:\s*(?:\{\s*"command"\s*:\s*)?"[^"]*schema-of(?:@\S+)? inline\b/.exec(codeOf(denoConfig));
  return task ? `deno task ${task[1]}` : undefined;
}

export function denoConfigIn(folder: string): string | undefined {
  return ["deno.json", "deno.jsonc"].map((name) => toFileName(folder, name)).find(isFile);
}
