// Throwaway projects on disk, with this package and a real compiler installed in them.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

export const COMMAND = join(repository, "dist/transformer/commands/cli/main.js");

export function tsconfig(options = {}, rest = {}) {
  const usual = {
    strict: true,
    target: "es2022",
    lib: ["es2022"],
    module: "node16",
    types: [],
    skipLibCheck: true,
  };
  return {
    compilerOptions: { ...usual, rootDir: "src", outDir: "dist", ...options },
    include: ["src"],
    ...rest,
  };
}

/** The installed package behind each compiler version. */
export const compilers = {
  4.9: "typescript-4.9",
  5.9: "typescript",
  "6.0": "typescript-6",
  7: "typescript-7",
};

const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "schema-of-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/**
 * `files` maps paths to text, bytes or JSON. `packages` lists development dependencies to link in,
 * as a name or as `[name in the project, name here]`.
 */
export function createProject(files, { compiler = "5.9", packages = [], compilerOptions = {} } = {}) {
  const root = fs.mkdtempSync(join(scratch, "project-"));
  const path = (file) => join(root, file);
  const parentOf = (file) => (fs.mkdirSync(dirname(path(file)), { recursive: true }), path(file));
  const write = (file, content) =>
    fs.writeFileSync(
      parentOf(file),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
    );

  const defaults = {
    "package.json": { name: "app", private: true },
    "tsconfig.json": tsconfig({ plugins: [{ transform: "schema-of/transformer" }], ...compilerOptions }),
  };
  for (const [file, content] of Object.entries({ ...defaults, ...files })) write(file, content);

  fs.symlinkSync(repository, parentOf("node_modules/schema-of"), "junction");
  for (const entry of [["typescript", compilers[compiler]], ...packages]) {
    const [name, source] = Array.isArray(entry) ? entry : [entry, entry];
    fs.symlinkSync(join(repository, "node_modules", source), parentOf(`node_modules/${name}`), "junction");
  }

  return {
    root,
    path,
    write,
    read: (file) => fs.readFileSync(path(file), "utf8"),
    remove: (file) => fs.rmSync(path(file), { recursive: true, force: true }),
    /** Runs Node in the project. `output` is both streams. */
    node(args, options = {}) {
      const result = spawnSync(process.execPath, args, {
        cwd: root,
        encoding: "utf8",
        timeout: 300_000,
        maxBuffer: 1 << 28,
        ...options,
      });
      return { ...result, output: result.stdout + result.stderr };
    },
  };
}

/** Runs ts-patch's compiler in a project. */
export function tspc(project, args = [], { patch = "ts-patch" } = {}) {
  const bin = join(repository, "node_modules", patch, "bin/tspc.js");
  const env = {
    ...process.env,
    TSP_COMPILER_TS_PATH: fs.realpathSync(project.path("node_modules/typescript")),
  };
  return project.node([bin, ...args], { env });
}
