// How long `tspc --watch` takes to rebuild after one type changes, with the plugin and without.
// Usage: node benchmarks/watch-rebuild.mjs [files] [edits]
import { start, TSPC } from "../tests/hosts/support.mjs";
import { createProject } from "../tests/support/project.mjs";
import { bigProject } from "./support/big-project.mjs";
import { median } from "./support/measure.mjs";

const [count = 2000, edits = 15] = process.argv.slice(2).map(Number);
const WARM_UP_EDITS = 3;
const MODEL = "src/models/model0.ts";
const [STARTED, DONE] = [/File change detected/, /Found 0 errors/];

const sources = bigProject(count);

function watching(compilerOptions) {
  const project = createProject(sources, { compilerOptions });
  const watcher = start(project, [TSPC, "--watch", "--preserveWatchOutput"]);
  const chunks = [];
  watcher.stdout.on("data", (text) => chunks.push({ text, at: performance.now() }));
  return { project, watcher, chunks, times: [] };
}

/** From the compiler's word that it has seen the change, since it waits a quarter of a second before that. */
async function timeRebuild({ project, watcher, chunks }, member) {
  const edit = () => project.write(MODEL, sources[MODEL].replace("zip?", `${member}?`));
  await watcher.after(edit, (output) => DONE.test(output));
  const timeOf = (pattern) => chunks.findLast(({ text }) => pattern.test(text)).at;
  return timeOf(DONE) - timeOf(STARTED);
}

const [plain, ours] = [watching({ plugins: [] }), watching({})];
try {
  for (const { watcher } of [plain, ours]) await watcher.until((output) => DONE.test(output));
  for (let at = -WARM_UP_EDITS; at < edits; at++) {
    const member = `zip${at + WARM_UP_EDITS}`;
    for (const run of [plain, ours]) {
      const time = await timeRebuild(run, member);
      if (at >= 0) run.times.push(time);
    }
    if (!ours.project.read("dist/routes/route0.js").includes(`${member}:`))
      throw new Error("The schema is stale.");
  }
} finally {
  await Promise.all([plain, ours].map(({ watcher }) => watcher.stop()));
}

const [without, withPlugin] = [median(plain.times), median(ours.times)];
console.log(`tspc --watch, ${count} files, median of ${edits} rebuilds after one type changes`);
console.log(`  without the plugin  ${without.toFixed(0)} ms`);
console.log(
  `  with it             ${withPlugin.toFixed(0)} ms, ${(withPlugin / without).toFixed(2)} times as long`,
);
