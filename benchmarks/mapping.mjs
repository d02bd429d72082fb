// Times the way from a loaded program to a finished schema, and weighs the schema.
import { interleave, rowsOf } from "./support/measure.mjs";
import { mapOnce, realTypeProject } from "./support/peers.mjs";

const TOOLS = ["schema-of", "ts-json-schema-generator", "typescript-json-schema"];

const rows = ["webhooks", "Vega-Lite"].flatMap((job) => {
  const project = realTypeProject(job);
  const contenders = TOOLS.map((tool) => [
    tool,
    () => {
      const { ms, schema } = mapOnce(project, tool);
      return { ms, kB: Buffer.byteLength(JSON.stringify(schema)) / 1000 };
    },
  ]);
  return rowsOf(job, interleave(Object.fromEntries(contenders), 9), "schema-of");
});
console.table(rows);
