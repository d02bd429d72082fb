import { spawnSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject, repository } from "../support/project.mjs";
import { address, addressMembers, bundlerOptions, evaluate, sampleFiles } from "./sample.mjs";

const tsconfig = { compilerOptions: { ...bundlerOptions, strict: true, types: [] }, include: ["src"] };
const workspaces = ["packages/*"];
const dependencies = { models: "*" };

const files = {
  ".gitignore": "node_modules\ndist\n.turbo\n",
  "package.json": { name: "root", private: true, packageManager: "npm@10.8.2", workspaces },
  "package-lock.json": {
    lockfileVersion: 3,
    packages: {
      "": { name: "root", workspaces },
      "node_modules/app": { resolved: "packages/app", link: true },
      "node_modules/models": { resolved: "packages/models", link: true },
      "packages/app": { dependencies },
      "packages/models": {},
    },
  },
  "turbo.json": { tasks: { build: { dependsOn: ["^build"], outputs: ["dist/**"] } } },
  "packages/models/package.json": { name: "models", exports: "./src/user.ts" },
  "packages/models/tsconfig.json": tsconfig,
  "packages/models/src/user.ts": sampleFiles["src/user.ts"],
  "packages/models/src/address.ts": address("street"),
  "packages/app/package.json": { name: "app", dependencies, scripts: { build: "node build.mjs" } },
  "packages/app/tsconfig.json": tsconfig,
  "packages/app/src/main.ts": sampleFiles["src/main.ts"].replace("./user", "models"),
  "packages/app/build.mjs": `import { build } from "esbuild";
import schemaOf from "schema-of/esbuild";
await build({ entryPoints: ["src/main.ts"], outdir: "dist", bundle: true, format: "cjs", sourcemap: true, plugins: [schemaOf()] });`,
};

function checkOut(cacheFolder) {
  const project = createProject(files, { compiler: "7", packages: ["esbuild"] });
  rmSync(project.path("tsconfig.json"));
  symlinkSync(project.path("packages/models"), project.path("node_modules/models"), "junction");
  spawnSync("git", ["init", "--quiet"], { cwd: project.root });

  function build(...flags) {
    const turbo = join(repository, "node_modules/turbo/bin/turbo");
    const env = {
      ...process.env,
      TURBO_TELEMETRY_DISABLED: "1",
      TURBO_NO_UPDATE_NOTIFIER: "1",
      npm_config_update_notifier: "false",
    };
    const args = [turbo, "run", "build", `--cache-dir=${cacheFolder}`, ...flags];
    const { status, output } = project.node(args, { env });
    assert.is(status, 0, output);
    const [code, map] = ["js", "js.map"].map((end) => project.read(`packages/app/dist/main.${end}`));
    return { wasCached: output.includes("cache hit"), members: addressMembers(evaluate(code)), code, map };
  }
  return { ...project, build };
}

test("Turborepo shares a build between checkouts, until a library's type changes", () => {
  const cacheFolder = createProject({}).path("cache");
  const [first, second] = [checkOut(cacheFolder), checkOut(cacheFolder)];
  const built = first.build("--cache=local:rw");
  assert.equal([built.wasCached, built.members], [false, "street"]);
  assert.equal(second.build("--cache=local:rw"), { ...built, wasCached: true });
  // The cache is right to hit only if a real build there gives the same bytes.
  assert.equal(second.build("--cache=local:w"), built);

  for (const member of ["city", "zip", "country"]) {
    second.write("packages/models/src/address.ts", address(member));
    const { wasCached, members } = second.build("--cache=local:rw");
    assert.equal([wasCached, members], [false, member]);
  }
});

test.run();
