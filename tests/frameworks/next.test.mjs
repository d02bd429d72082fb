import { createServer } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { recipe } from "../hosts/recipes.mjs";
import { repository } from "../support/project.mjs";
import { createProject, installed } from "./project.mjs";
import { followsWhileWatching, sources, steps, tsconfig } from "./scenario.mjs";

const NEXT = [process.execPath, installed("next/dist/bin/next")];

const config = {
  turbopack: { root: repository },
  typescript: { ignoreBuildErrors: true },
  experimental: { turbopackFileSystemCacheForBuild: true, cpus: 1 },
};

function create(compiler) {
  // Next itself adds what else it needs to the tsconfig.
  const compilerOptions = { jsx: "react-jsx", allowJs: true };
  return createProject(
    {
      ...sources(""),
      "package.json": {},
      "tsconfig.json": tsconfig(compilerOptions, {
        include: ["**/*.ts", "**/*.tsx"],
        exclude: ["node_modules"],
      }),
      "next.config.mjs": recipe("Next.js")["next.config.mjs"].replace("{}", JSON.stringify(config)),
      "app/route.ts": `import { report } from "../src/report";
export const dynamic = "force-static";
export const GET = () => new Response(report());`,
    },
    compiler,
  );
}

function freePort() {
  const server = createServer();
  return new Promise((resolve) =>
    server.listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    }),
  );
}

/** Next maps a stack only as it prints it, so `report()` sees none of its own lines. */
const settings = { end: "", line: "\\w+" };

for (const [bundler, forDev, forBuild] of [
  ["--turbopack", "5.9", "7"],
  ["--webpack", "7", "5.9"],
]) {
  test(`next dev ${bundler} on TypeScript ${forDev}`, async () => {
    const port = await freePort();
    const look = () => fetch(`http://127.0.0.1:${port}/`).then((response) => response.text(), String);
    const command = [...NEXT, "dev", bundler, "--hostname", "127.0.0.1", "--port", `${port}`];
    await followsWhileWatching(create(forDev), command, { ...settings, look, augmenting: "more.ts" });
  });

  test(`next build ${bundler} on TypeScript ${forBuild}, with its cache warm`, () => {
    const project = create(forBuild);
    for (const { file, text, expected, fails = false } of steps(settings)) {
      if (file) project.write(file, text);
      const { status, output } = project.run([...NEXT, "build", bundler]);
      assert.is(status !== 0, fails, output);
      assert.match(fails ? output : project.read(".next/server/app/index.body"), expected);
    }
  });
}

test.run();
