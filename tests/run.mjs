// Runs each uvu test file in a process of its own, one per core, and prints the totals.
// Arguments are files or folders. `--hosts` stands for the hosts' matrix, and none for all the quick tests.
import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { stripVTControlCharacters } from "node:util";
import { globSync } from "tinyglobby";

const HOSTS = [
  ...["tests/frameworks", "tests/matrix", "tests/bundlers", "tests/build", "tests/hosts"],
  ...["tests/cli/init.test.mjs", "tests/cli/init-tools.test.mjs", "tests/cli/doctor.test.mjs"],
  ...["tests/package/install.test.mjs", "tests/docs/examples.test.mjs"],
];
/** These need outside data or programs, and have commands of their own. */
const APART = [...HOSTS, "tests/data", "tests/published", "tests/runtimes"];

const asked = process.argv.slice(2).flatMap((argument) => (argument === "--hosts" ? HOSTS : argument));
const files = globSync(asked.length > 0 ? asked : ["tests"], {
  ignore: ["**/node_modules", "tests/frameworks/scratch", ...(asked.length > 0 ? [] : APART)],
})
  .filter((file) => file.endsWith(".test.mjs"))
  .sort();

function runFile(file) {
  return new Promise((resolve) => {
    const child = spawn(process.execPath, [file], { stdio: ["ignore", "pipe", "pipe"], timeout: 600_000 });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    child.on("close", (status) => resolve({ status, output: stripVTControlCharacters(output) }));
  });
}

const totals = { passed: 0, failed: 0 };

async function work() {
  for (let file = files.shift(); file; file = files.shift()) {
    const started = Date.now();
    const { status, output } = await runFile(file);
    const count = (label) => Number(output.match(new RegExp(`^ +${label}: +(\\d+)`, "m"))?.[1] ?? 0);
    const passed = count("Passed");
    // A file that crashed, or that ran nothing, is a failure too.
    const failed = count("Total") - passed || (status !== 0 || passed === 0 ? 1 : 0);
    totals.passed += passed;
    totals.failed += failed;
    const seconds = ((Date.now() - started) / 1000).toFixed(1);
    console.log(`${failed > 0 ? "FAIL" : "ok  "} ${file} (${passed} in ${seconds} s)`);
    if (failed > 0) console.log(output);
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, work));
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
