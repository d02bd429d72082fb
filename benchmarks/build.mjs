// Times a `tspc` build of 2,000 files with one call each, against the same files with no plugin.
// Usage: node benchmarks/build.mjs [ordinary] [small]
import { rmSync } from "node:fs";
import { createProject } from "../tests/support/project.mjs";
import { bigProject, smallFiles } from "./support/big-project.mjs";
import { interleave, rounded, rowsOf, timeTspc } from "./support/measure.mjs";
import { linkedPeer } from "./support/peers.mjs";

const FILES = 2000;

function build(project, { hasSchemas }) {
  return () => {
    rmSync(project.path("dist"), { recursive: true, force: true });
    const { ms, megabytes } = timeTspc(project);
    if (project.read("dist/routes/route0.js").includes("required") !== hasSchemas)
      throw new Error("wrong output");
    return { ms, megabytes };
  };
}

const JOBS = { ordinary: bigProject, small: smallFiles };
const TYPIA = { imports: 'import typia from "typia";', call: (type) => `typia.json.schema<${type}>()` };

const rows = (process.argv.length > 2 ? process.argv.slice(2) : Object.keys(JOBS)).flatMap((job) => {
  const files = JOBS[job](FILES);
  const plain = createProject(files, { compilerOptions: { plugins: undefined } });
  const typia = createProject(JOBS[job](FILES, TYPIA), {
    packages: [linkedPeer("typia")],
    compilerOptions: { plugins: [{ transform: "typia/lib/transform" }] },
  });
  // ts-patch patches the compiler on first use, and keeps the result.
  timeTspc(plain, ["--version"]);

  const contenders = {
    "no plugin": build(plain, { hasSchemas: false }),
    "schema-of": build(createProject(files), { hasSchemas: true }),
    typia: build(typia, { hasSchemas: true }),
  };
  const results = interleave(contenders, 7);
  return rowsOf(`${FILES} ${job} files`, results, "no plugin").map((row) => ({
    ...row,
    ...(row.ms && { "memory / no plugin": rounded(row.megabytes / results["no plugin"].megabytes) }),
  }));
});
console.table(rows);
