// Times `generate` on each published root type as a whole process, beside ts-json-schema-generator.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { projectOf, TYPES } from "../tests/published/types.mjs";
import { repository } from "../tests/support/project.mjs";
import { interleave, rounded } from "./support/measure.mjs";
import { OUR_COMMAND, peerPath } from "./support/peers.mjs";

const packages = join(repository, "tests/published");
if (!existsSync(join(packages, "node_modules")))
  execSync("npm ci --ignore-scripts", { cwd: packages, stdio: "inherit" });

const PEER = peerPath("ts-json-schema-generator/bin/ts-json-schema-generator.js");
const TIMEOUT_MS = 120_000;

/** Processor time suffers less than the clock's from other work on the machine. */
const REPORT_CPU = `data:text/javascript,process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  console.error("cpu ms: " + (user + system) / 1000);
})`;

const command = (project, args) => () => {
  const started = performance.now();
  const { status, signal, stderr } = project.node(["--import", REPORT_CPU, ...args], { timeout: TIMEOUT_MS });
  if (status !== 0) throw new Error(signal === "SIGTERM" ? "timed out" : "no schema");
  return { ms: performance.now() - started, cpuMs: Number(/cpu ms: (\S+)/.exec(stderr)[1]) };
};

const rows = Object.entries(TYPES).map(([name, { from, written }]) => {
  const [project, file] = [projectOf([name]), `src/${name}.ts`];
  // Ours does not check the whole program, so the peer is spared that too.
  const peerFlags = ["--tsconfig", "tsconfig.json", "--path", file, "--type", name, "--no-type-check"];
  const contenders = {
    ours: command(project, [OUR_COMMAND, "generate", file, "--type", name]),
    peer: command(project, [PEER, ...peerFlags]),
  };
  const { ours, peer } = interleave(contenders, 3);
  return {
    package: from,
    type: written,
    "schema-of ms": ours.failure ?? Math.round(ours.ms),
    "ts-json-schema-generator ms": peer.failure ?? Math.round(peer.ms),
    ...(ours.ms && { "schema-of CPU ms": Math.round(ours.cpuMs) }),
    ...(peer.ms && { "peer CPU ms": Math.round(peer.cpuMs) }),
    ...(ours.ms && peer.ms && { "times as fast, by CPU": rounded(peer.cpuMs / ours.cpuMs) }),
  };
});
console.table(rows);
