// Runs the benchmarks that are named, or all of them, after installing the peers.
import { execSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));
const ALL = readdirSync(folder)
  .filter((file) => file.endsWith(".mjs") && !["run.mjs", "chart.mjs"].includes(file))
  .map((file) => basename(file, ".mjs"));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${ALL.join(", ")}.`);
  process.exit(2);
}

if (!existsSync(`${folder}node_modules`))
  execSync("npm ci --ignore-scripts", { cwd: folder, stdio: "inherit" });

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of asked.length > 0 ? asked : ALL) {
  console.log(`\n${name}`);
  const { status } = spawnSync(process.execPath, [`${folder}${name}.mjs`], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
