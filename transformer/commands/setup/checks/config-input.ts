import { basename, dirname, relative } from "node:path";
import { CONFIG_FILE_NAMES } from "../../../config/project.js";
import { isFile, isInside, shown, toFileName } from "../../../hosts/project/paths.js";
import { readTsconfig, type Tsconfig } from "../../../hosts/project/tsconfig.js";
import { type Finding, isAtLeast } from "../finding.js";
import { editJsonFile, type JsonChange } from "../json-file.js";
import { usesPlugin } from "../routes.js";
import { pathOption, inputsOf, resolvePath } from "../settings.js";
import { type ProjectSetup, writesCode } from "../project-setup.js";

/** `-b` sees no change to a file that is not an input, so the plugin has to make it build every time. */
export function checkConfigInput(setup: ProjectSetup): Finding[] {
  if (setup.compiler.isNative) return [];
  return setup.projects.filter(writesCode).flatMap((file): Finding[] => {
    const config = CONFIG_FILE_NAMES.map((name) => toFileName(dirname(file), name)).find(isFile);
    if (!config || inputsOf(file).has(config)) return [];
    const tsconfig = readTsconfig(file);
    const { composite, incremental } = tsconfig.compilerOptions;
    const isInBuildMode = setup.builds.some(
      (build) => build.followsReferences && build.tsconfigs.includes(file),
    );
    if (!composite && !incremental && tsconfig.references.length === 0 && !isInBuildMode) return [];
    const obstacle = obstacleTo(config, tsconfig, setup.compiler.version);
    const also = config.endsWith(".json") ? ', and turn on "resolveJsonModule"' : "";
    return [
      {
        severity: usesPlugin(setup, file) ? "warning" : "optional",
        cause: `${shown(config)} is not an input of ${shown(file)}, so -b cannot tell when the project is up to date, and builds it every time.`,
        cure: obstacle
          ? `It cannot be added as it is: ${obstacle}. Schemas stay fresh all the same. To save the time, move its options to the plugin entry.`
          : `Add it to "files"${also}.`,
        mend: obstacle ? undefined : () => addInput(config, tsconfig),
      },
    ];
  });
}

/** Why listing the config file would break the build or move its output, if it would. */
function obstacleTo(config: string, tsconfig: Tsconfig, version: string): string | undefined {
  const { composite, allowJs, checkJs, outFile } = tsconfig.compilerOptions;
  const isJson = config.endsWith(".json");
  const directory = dirname(config);
  const rootDir =
    pathOption(tsconfig, "rootDir") ?? (composite || isAtLeast(version, 6) ? directory : undefined);
  const hasOutDir = pathOption(tsconfig, "outDir") !== undefined;

  if (outFile) return 'it would become part of "outFile"';
  if (isJson && !resolvesLikeNode(tsconfig, version))
    return 'JSON files need a "moduleResolution" other than classic';
  if (/\.m?js$/.test(config) && !(allowJs ?? checkJs)) return 'a JavaScript file needs "allowJs"';
  if (!hasOutDir) return isJson ? undefined : 'with no "outDir", its output would be a second config file';
  if (!rootDir) return 'with no "rootDir", all output would move to another folder';
  // From 5.3 on, the compiler lets a JSON file lie outside, and does not copy it.
  const mayLieOutside = isJson && isAtLeast(version, 5, 3);
  return isInside(rootDir, config) || mayLieOutside ? undefined : 'it lies outside "rootDir"';
}

function resolvesLikeNode({ compilerOptions }: Tsconfig, version: string): boolean {
  const { moduleResolution, module, target = "es5" } = compilerOptions;
  if (moduleResolution) return !/classic/i.test(`${moduleResolution}`);
  if (isAtLeast(version, 6)) return true;
  return module ? /^(?:commonjs|node|preserve)/i.test(`${module}`) : /^es[35]$/i.test(`${target}`);
}

function addInput(config: string, tsconfig: Tsconfig): string {
  const { chain, compilerOptions } = tsconfig;
  const { file } = chain[0]!;
  const owner = chain.find(({ json }) => Array.isArray(json.files));
  const files = (owner?.json.files ?? []) as string[];
  const changes: JsonChange[] = [];

  // A tsconfig's own "files" replace inherited ones, and end the default of including everything.
  if (owner && owner.file !== file) {
    const fromHere = (path: string) => relative(dirname(file), resolvePath(path, owner.file, tsconfig));
    changes.push([["files"], files.map((path) => fromHere(path).replaceAll("\\", "/"))]);
  }
  if (!owner && !chain.some(({ json }) => json.include)) changes.push([["include"], ["**/*"]]);
  changes.push([["files", files.length], basename(config)]);
  if (config.endsWith(".json") && !compilerOptions.resolveJsonModule) {
    changes.push([["compilerOptions", "resolveJsonModule"], true]);
  }
  editJsonFile(file, ...changes);
  return `Added ${basename(config)} to the inputs of ${shown(file)}.`;
}
