// What a server does with a request and a reply, in nanoseconds per value.
import { COMMAND, createProject } from "../tests/support/project.mjs";
import { OURS, PEERS, TIMER } from "./support/boundary-works.mjs";
import { interleave, rounded } from "./support/measure.mjs";
import { linkedPeer } from "./support/peers.mjs";

const WORKS = process.env.WORKS?.split(",") ?? ["decode", "encode", "convert", "strip", "explain"];

const files = { "src/schema-of.ts": OURS, "time.mjs": TIMER };
for (const [tool, source] of Object.entries(PEERS)) files[`dist/${tool}.mjs`] = source;
const project = createProject(files, { packages: ["zod", "valibot", linkedPeer("arktype")] });
const { status, output } = project.node([COMMAND, "build"]);
if (status !== 0) throw new Error(output);

// Each sample is a process of its own, so that no call site sees two tools.
const sampler = (file, work) => () => {
  const { status, stdout, output } = project.node(["time.mjs", `./dist/${file}`, work]);
  if (status !== 0) throw new Error(output);
  const [ns, result] = JSON.parse(stdout);
  results.add(result);
  return { ns };
};
const results = new Set();

const tools = {
  "schema-of": "schema-of.js",
  ...Object.fromEntries(Object.keys(PEERS).map((it) => [it, `${it}.mjs`])),
};
const rows = WORKS.map((work) => {
  results.clear();
  const times = interleave(
    Object.fromEntries(Object.entries(tools).map(([tool, file]) => [tool, sampler(file, work)])),
    5,
  );
  if (work !== "explain" && results.size !== 1)
    throw new Error(`The tools disagree on ${work}: ${[...results]}`);
  const zodsBest = Math.min(times.zod.ns, times["z.compile"].ns);
  const cells = Object.entries(times).map(([tool, { ns }]) => [
    tool,
    ns === undefined ? "cannot" : Math.round(ns),
  ]);
  return [
    work,
    { ...Object.fromEntries(cells), "times zod's best": rounded(zodsBest / times["schema-of"].ns) },
  ];
});
console.table(Object.fromEntries(rows));
