import { join } from "node:path";
import { createProject, repository } from "../../tests/support/project.mjs";
import { timeProcess } from "./measure.mjs";

export const OUR_COMMAND = join(repository, "dist/transformer/commands/cli/main.js");

export const peerPath = (path) => join(repository, "benchmarks/node_modules", path);

/** A peer as `createProject` links it. */
export const linkedPeer = (name) => [name, `../benchmarks/node_modules/${name}`];

const REAL_TYPES = {
  webhooks: { from: "@octokit/webhooks-types", type: "Schema" },
  "Vega-Lite": { from: "vega-lite", type: "TopLevelSpec" },
  ESTree: { from: "estree", type: "Program", packages: ["@types/estree"] },
};

/** A project whose src/main.ts exports a published type as `Subject`. */
export function realTypeProject(name, compiler = "5.9") {
  const { from, type, packages = [from] } = REAL_TYPES[name];
  const source = `import type { ${type} } from "${from}";\nexport type Subject = ${type};\n`;
  const compilerOptions = { module: "preserve", lib: ["es2022", "dom"], plugins: undefined };
  return createProject({ "src/main.ts": source }, { compiler, packages, compilerOptions });
}

/** Has a tool map the `Subject` of such a project, in a process of its own. Gives `{ ms, schema }`. */
export function mapOnce(project, tool, options = {}) {
  const args = [join(repository, "benchmarks/support/map-once.mjs"), tool, JSON.stringify(options)];
  return JSON.parse(timeProcess(project, args).stdout);
}
