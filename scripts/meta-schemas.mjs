// The validator needs the standard meta-schemas. They are copied from ajv's packages, which users then need not install.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const OUTPUT = "dist/runtime/validate/load/meta-schemas";
const PACKAGES = ["ajv", "ajv-draft-04"];

export function copyMetaSchemas() {
  const byUri = {};
  for (const name of PACKAGES) {
    const folder = `node_modules/${name}/dist/refs`;
    const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".json"));
    for (const file of files.sort()) {
      const schema = JSON.parse(readFileSync(`${folder}/${file}`, "utf8"));
      const uri = (schema.$id ?? schema.id).replace(/#$/, "");
      // ajv has meta-schemas of its own there too.
      if (new URL(uri).host === "json-schema.org") byUri[uri] = schema;
    }
  }
  writeFileSync(`${OUTPUT}.json`, JSON.stringify(byUri));

  const licences = PACKAGES.map(
    (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
  );
  const heading =
    "The JSON Schema organisation's meta-schemas, in meta-schemas.json and in dist/esm, are copied from these packages.";
  writeFileSync(`${OUTPUT}.LICENSE`, [heading, ...licences].join("\n\n"));
}
