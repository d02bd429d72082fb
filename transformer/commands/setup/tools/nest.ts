import { isSchemaObject as isObject } from "../../../../runtime/schema/schema.js";
import { isFile, shown, toFileName } from "../../../hosts/project/paths.js";
import { codeWithImports } from "../config-code.js";
import type { Finding } from "../finding.js";
import { editJsonFile, readJsonFile } from "../json-file.js";
import { installCommand } from "../../../hosts/project/package-manager.js";
import type { ProjectSetup } from "../project-setup.js";
import { BUNDLER_ENTRY } from "./bundlers.js";
import { configLines, flagIn, snippetFor, type ToolUse } from "./tool-use.js";

type NestConfig = Record<string, unknown>;

/** One way in which the Nest CLI builds an application. */
interface NestBuild {
  /** The CLI's config file, which need not exist. */
  file: string;
  builder: string;
  /** The config file of the builders webpack and rspack. */
  bundlerConfig: string | undefined;
  tsconfig: string;
  plugins: unknown[];
  /** Where the list of plugins that applies is, or would be. */
  pluginsPath: string[];
}

const objectAt = (value: unknown): NestConfig => (isObject(value) ? value : {});

export function nestUses(setup: ProjectSetup): ToolUse[] {
  const uses = buildsOf(setup).map((build) => useOf(build, setup));
  const distinct = [...new Map(uses.map((use) => [`${use.cure} ${use.compiles}`, use])).values()];
  return distinct.map((use, at) => (at === 0 ? { ...use, faults: compilerFaults(setup) } : use));
}

/** The webpack and rspack configs that the Nest CLI merges into its own. */
export function nestBundlerConfigs(setup: ProjectSetup): string[] {
  return buildsOf(setup).flatMap(({ bundlerConfig }) => bundlerConfig ?? []);
}

function buildsOf({ home, invocations }: ProjectSetup): NestBuild[] {
  const usual = ["nest-cli.json", ".nest-cli.json"].find((name) => isFile(toFileName(home, name)));
  const runs = invocations.filter(
    ({ program, args }) => program === "nest" && /^(?:build|start)$/.test(args[0] ?? ""),
  );
  const commandLines = runs.length === 0 && usual ? [[]] : runs.map(({ args }) => args);
  return commandLines.flatMap((args) => {
    const file = toFileName(home, flagIn(args, "--config", "-c") ?? usual ?? "nest-cli.json");
    const config = isFile(file) ? readJsonFile(file) : {};
    const applications = Object.entries(objectAt(config.projects)).filter(
      ([, it]) => objectAt(it).type !== "library",
    );
    const names = [undefined, ...applications.map(([name]) => name)];
    return names.map((name) => buildOf(home, file, config, name, args));
  });
}

/** Flags win over a project's options, and those over the shared ones. */
function buildOf(
  home: string,
  file: string,
  config: NestConfig,
  project: string | undefined,
  args: string[],
): NestBuild {
  const own = objectAt(project && objectAt(objectAt(config.projects)[project]).compilerOptions);
  const options = { ...objectAt(config.compilerOptions), ...own };
  const given: NestConfig = isObject(options.builder) ? options.builder : { type: options.builder };
  const flagged = args.includes("--webpack")
    ? "webpack"
    : args.includes("--tsc")
      ? "tsc"
      : flagIn(args, "--builder", "-b");
  const builder = `${flagged ?? (options.webpack ? "webpack" : given.type) ?? "tsc"}`;
  const configPath = given.type === builder ? objectAt(given.options).configPath : undefined;

  const bundlerPath = flagIn(args, `--${builder}Path`) ?? options[`${builder}ConfigPath`] ?? configPath;
  const tsconfig =
    flagIn(args, "--path", "-p") ??
    options.tsConfigPath ??
    (builder === "tsc" ? configPath : undefined) ??
    (isFile(`${home}/tsconfig.build.json`) ? "tsconfig.build.json" : "tsconfig.json");
  return {
    file,
    builder,
    bundlerConfig: builder.endsWith("pack")
      ? toFileName(home, `${bundlerPath ?? `${builder}.config.js`}`)
      : undefined,
    tsconfig: toFileName(home, `${tsconfig}`),
    plugins: Array.isArray(options.plugins) ? options.plugins : [],
    pluginsPath: [...(own.plugins ? ["projects", project!] : []), "compilerOptions", "plugins"],
  };
}

function useOf(build: NestBuild, setup: ProjectSetup): ToolUse {
  const { file, builder, bundlerConfig, plugins, pluginsPath, tsconfig } = build;
  const hasPlugin = plugins.some((it) => /^schema-of(?:\/plugin)?$/.test(`${isObject(it) ? it.name : it}`));
  const use = { where: `Nest's ${builder} builder`, kind: "framework" } as const;
  if (builder === "swc") {
    const cure = `Set "builder": "tsc" in ${shown(file)}, take any --builder out of the scripts, and run "schema-of init" again.`;
    return { ...use, route: undefined, obstacle: "it runs no compiler plugin", cure };
  }
  if (bundlerConfig) {
    const code = isFile(bundlerConfig) ? codeWithImports(bundlerConfig) : "";
    const works = BUNDLER_ENTRY.test(code) || (builder === "webpack" && hasPlugin);
    // A config's `plugins` replace those of Nest, so they are taken from its options and passed on.
    const config = "(options) => ({ ...options, plugins: [schemaOf(), ...options.plugins] })";
    const lines = configLines(bundlerConfig, "schemaOf", `schema-of/${builder}`, config);
    return { ...use, route: works ? "host" : undefined, ...snippetFor(bundlerConfig, lines) };
  }

  const cure = `Add "schema-of" to "${pluginsPath.join(".")}" in ${shown(file)}.`;
  return {
    ...use,
    route: hasPlugin ? "host" : setup.isPatched ? "entry" : undefined,
    compiles: isFile(tsconfig) ? tsconfig : undefined,
    ...(isFile(file)
      ? {
          cure,
          mend() {
            editJsonFile(file, [[...pluginsPath, plugins.length], "schema-of"]);
            return `Added "schema-of" to the plugins of ${shown(file)}.`;
          },
        }
      : snippetFor(file, ['{ "compilerOptions": { "plugins": ["schema-of"] } }'])),
  };
}

function compilerFaults({ compiler, home }: ProjectSetup): Finding[] {
  if (!compiler.isNative) return [];
  const cause = `The Nest CLI cannot compile with TypeScript ${compiler.version}.`;
  return [{ severity: "error", cause, cure: `Run: ${installCommand(home, "typescript@6")}` }];
}
