// Tools from a module's namespace, in hosts that rewrite a tree and a text, before and after an edit to a comment.
import { build } from "esbuild";
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, createProject, tspc } from "../support/project.mjs";

const service = (word) =>
  `export { basename } from "node:path";
export { sum as add } from "./math.js";
/**
 * Says ${word}.
 * @param name Whom, with "quotes" and \`ticks\` and \${braces}. @minLength 2
 */
export const greet = async (name: string) => "Hi " + name;
/** Resets. */
export default function reset(): void {}
export class Helper {}
export const limit = 3;
`.replaceAll("\n", "\r\n");

const files = {
  "src/math.ts":
    "/** Sums. */\nexport function sum(...values: number[]) { return values.reduce((a, b) => a + b, 0); }",
  "src/service.ts": service("hello"),
  "src/main.ts": `import { toolsOf } from "schema-of/tools";
import * as service from "./service.js";
const tools = toolsOf(service).sort((a, b) => a.name.localeCompare(b.name));
void Promise.all([tools[0]!.call({ values: [1, 2] }), tools[1]!.call({ name: "A" }).catch((error) => error.keyword)])
  .then((results) => console.log(tools.map((it) => it.name + ": " + it.description).join(" "), ...results));`,
};

const printed = (word) => `add: Sums. greet: Says ${word}. reset: Resets. 3 minLength\n`;

function assertBuilt({ status, output }) {
  assert.is(status, 0, output);
  assert.not.match(output, /SO\d{3}/);
}

const HOSTS = {
  "schema-of build on 7": ["7", (project) => assertBuilt(project.node([COMMAND, "build"]))],
  "ts-patch": ["5.9", (project) => assertBuilt(tspc(project))],
  "esbuild, minified": [
    "5.9",
    async (project) => {
      const plugin = createRequire(project.path("package.json"))("schema-of/esbuild");
      const options = { absWorkingDir: project.root, bundle: true, minify: true, platform: "node" };
      await build({ ...options, entryPoints: ["src/main.ts"], outdir: "dist", plugins: [plugin.default()] });
      assert.ok(
        project.read("dist/main.js").length < 100_000,
        "the bundle holds only the parts that it needs",
      );
    },
  ],
};

for (const [host, [compiler, run]] of Object.entries(HOSTS)) {
  test(host, async () => {
    const compilerOptions = { incremental: true, types: ["node"] };
    const project = createProject(files, { compiler, compilerOptions, packages: ["@types/node"] });
    for (const word of ["hello", "welcome"]) {
      project.write("src/service.ts", service(word));
      await run(project);
      assert.is(project.node(["dist/main.js"]).output, printed(word));
    }
  });
}

test.run();
