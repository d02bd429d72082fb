// Writes the two JSON Lines files of the public test data, from the clones that CONTRIBUTING.md lists.
// Usage: node scripts/gather-data.mjs <folder of the clones>
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error("Name the folder that holds the clones of vega-lite and jsoncompat.");
  process.exit(2);
}

const read = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

function write(file, records) {
  writeFileSync(join(folder, file), records.map((record) => `${JSON.stringify(record)}\n`).join(""));
  console.log(`${file}: ${records.length} lines`);
}

const specs = join(folder, "vega-lite/examples/specs");
const charts = readdirSync(specs)
  .filter((file) => file.endsWith(".vl.json"))
  .map((file) => ({ name: file.replace(".vl.json", ""), spec: read(specs, file) }));

const fixtures = join(folder, "jsoncompat/tests/fixtures/backcompat");
const pairs = readdirSync(fixtures).map((name) => {
  const { deserializer, serializer } = read(fixtures, name, "expect.json");
  return {
    name,
    old: read(fixtures, name, "old.json"),
    new: read(fixtures, name, "new.json"),
    compatible: { input: deserializer, output: serializer },
  };
});

write("vega-lite/examples.jsonl", charts);
write("jsoncompat/pairs.jsonl", pairs);
