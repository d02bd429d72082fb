// Shows how time and memory grow with ten times the work. Both are what `schema-of check` takes beyond
// the same project with no call in it.
import { chain, taggedUnion, wideObject } from "../tests/support/huge-types.mjs";
import { createProject } from "../tests/support/project.mjs";
import { bigProject } from "./support/big-project.mjs";
import { interleave, rounded, timeProcess } from "./support/measure.mjs";
import { OUR_COMMAND } from "./support/peers.mjs";

const oneSchema = (types) => (count, call) => ({
  "src/main.ts": `import { schemaOf } from "schema-of";\nexport default ${call("Subject")};\n${types(count)}`,
});

const JOBS = [
  ["calls", 200, (count, call) => bigProject(count, { call })],
  ["types in a chain", 1000, oneSchema(chain)],
  ["types in a union", 1000, oneSchema(taggedUnion)],
  ["members", 1000, oneSchema(wideObject)],
];

function costOf(filesFor, count) {
  const check = (call) => {
    const project = createProject(filesFor(count, call));
    return () => {
      const { ms, megabytes } = timeProcess(project, [OUR_COMMAND, "check"]);
      return { ms, megabytes };
    };
  };
  const { calls, none } = interleave(
    { calls: check((type) => `schemaOf<${type}>()`), none: check(() => "{}") },
    5,
  );
  return { ms: Math.round(calls.ms - none.ms), megabytes: Math.round(calls.megabytes - none.megabytes) };
}

console.table(
  JOBS.map(([job, count, filesFor]) => {
    const [small, large] = [costOf(filesFor, count), costOf(filesFor, 10 * count)];
    return {
      job: `${count} and ${10 * count} ${job}`,
      ms: `${small.ms} and ${large.ms}`,
      "time grows by": rounded(large.ms / small.ms, 1),
      MB: `${small.megabytes} and ${large.megabytes}`,
    };
  }),
);
