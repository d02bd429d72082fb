// Times each tool's command as a whole process, from start to a printed schema.
import { interleave, rowsOf, timeProcess } from "./support/measure.mjs";
import { OUR_COMMAND, peerPath, realTypeProject } from "./support/peers.mjs";

const OURS = [OUR_COMMAND, "generate", "src/main.ts", "--type", "Subject"];
// Ours does not check the whole program, so the peers are spared that too.
const VEGA = [
  peerPath("ts-json-schema-generator/bin/ts-json-schema-generator.js"),
  ...["--tsconfig", "tsconfig.json", "--path", "src/main.ts", "--type", "Subject", "--no-type-check"],
];
const TJS = [
  peerPath("typescript-json-schema/bin/typescript-json-schema"),
  ...["tsconfig.json", "Subject", "--required", "--noExtraProps", "--ignoreErrors"],
];

const command = (project, args) => () => {
  const { ms, stdout } = timeProcess(project, args);
  if (!stdout.startsWith("{")) throw new Error("no schema");
  return { ms };
};

const rows = ["webhooks", "Vega-Lite"].flatMap((job) => {
  const [classic, native] = [realTypeProject(job, "5.9"), realTypeProject(job, "7")];
  const contenders = {
    "schema-of on 5.9": command(classic, OURS),
    "schema-of on 7": command(native, OURS),
    "ts-json-schema-generator": command(classic, VEGA),
    "typescript-json-schema": command(classic, TJS),
  };
  const results = interleave(contenders, 7);
  const peer = results["ts-json-schema-generator"].ms;
  return rowsOf(job, results, "ts-json-schema-generator").map((row) => ({
    ...row,
    ...(row.ms && { "times as fast": Number((peer / row.ms).toFixed(2)) }),
  }));
});
console.table(rows);
