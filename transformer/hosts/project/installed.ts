import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { installCommand } from "./package-manager.js";
import { attempt, shown } from "./paths.js";

/** The `typescript` package of a project. */
export interface InstalledCompiler {
  version: string;
  /** Whether it is version 7 or later, which runs in a process of its own. */
  isNative: boolean;
  /** The package's folder. */
  directory: string;
  /** Loads `typescript` or one of its entry points. */
  load<Module>(specifier: string): Module;
}

/** The compiler that `directory` would import or, failing that, the one installed beside this package. */
export function findCompiler(directory: string): InstalledCompiler {
  for (const from of [join(directory, "package.json"), __filename]) {
    const require = createRequire(from);
    const manifest = attempt(() => require.resolve("typescript/package.json"));
    if (!manifest) continue;
    const { version } = JSON.parse(readFileSync(manifest, "utf8")) as { version: string };
    const [major = 0, minor = 0] = version.split(".").map(Number);
    if (major < 4 || (major === 4 && minor < 9) || (major === 7 && minor === 0)) {
      fail(
        Code.noCompiler,
        `TypeScript ${version} is installed, but schema-of needs 4.9 to 6, or 7.1 or later. Run: ${installCommand(directory, "typescript@latest")}`,
      );
    }
    return {
      version,
      isNative: major >= 7,
      directory: dirname(manifest),
      load: (specifier) => load(require, specifier, version),
    };
  }
  const where = shown(directory) === "." ? "here" : `in ${shown(directory)}`;
  return fail(
    Code.noCompiler,
    `TypeScript is not installed ${where}. Run: ${installCommand(directory, "typescript")}`,
  );
}

function load<Module>(require: NodeJS.Require, specifier: string, version: string): Module {
  try {
    return require(specifier);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_REQUIRE_ESM") throw error;
    return fail(
      Code.noCompiler,
      `With TypeScript ${version}, schema-of needs Node 20.19, 22.12 or later, and this is ${process.version}.`,
    );
  }
}
