import { createRequire } from "node:module";
import { setTimeout as delay } from "node:timers/promises";
import { createProject } from "../support/project.mjs";

/** The type two imports away from the call, with one member. */
export const address = (member) => `export interface Address { ${member}: string }\n`;

/** A module that exports the schema of `type` as `name`. */
export const call = (name, type) =>
  `import { schemaOf } from "schema-of";\nexport const ${name} = schemaOf<${type}>();\n`;

export const sampleFiles = {
  "src/address.ts": address("street"),
  "src/user.ts": `import type { Address } from "./address";\nexport interface User { address: Address }\n`,
  "src/main.ts": `import { schemaOf } from "schema-of";
import type { User } from "./user";

export const schema = schemaOf<User>();
`,
};

export const bundlerOptions = {
  module: "esnext",
  moduleResolution: "bundler",
  jsx: "react",
  plugins: undefined,
};

export function createSample(files = {}, { compiler = "5.9", compilerOptions, ...settings } = {}) {
  const resolution = compiler === "4.9" ? { moduleResolution: "node" } : {};
  return createProject(
    { ...sampleFiles, ...files },
    { ...settings, compiler, compilerOptions: { ...bundlerOptions, ...resolution, ...compilerOptions } },
  );
}

/** The members of `Address`, as the exports of the sample's main module have them. */
export const addressMembers = ({ schema }) => Object.keys(schema.properties.address.properties).join();

/** The exports of a CommonJS bundle. */
export function evaluate(code) {
  const module = { exports: {} };
  new Function("module", "exports", "require", code)(module, module.exports, createRequire(import.meta.url));
  return module.exports;
}

/** Waits until `look` gives `expected`, or something that it matches. */
export async function until(look, expected) {
  const deadline = Date.now() + 90_000;
  for (;;) {
    const seen = await (async () => look())().catch((error) => String(error));
    if (expected instanceof RegExp ? expected.test(seen) : seen === expected) return;
    if (Date.now() > deadline) throw new Error(`Waited for ${expected}, and last saw ${seen}`);
    await delay(25);
  }
}

/** Writes a file and waits for the effect. Watchers start some time after a build, so it may write again. */
export async function edit(project, file, content, look, expected) {
  project.write(file, content);
  const again = setInterval(() => project.write(file, content), 3000);
  await until(look, expected).finally(() => clearInterval(again));
}
