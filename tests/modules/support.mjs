import "reflect-metadata";
import * as assert from "uvu/assert";
import { openProject, transformFile } from "../support/schemas.mjs";

const PACKAGES = ["class-validator", "class-transformer", "@nestjs/swagger", "@nestjs/common"];

/** Opens a project whose `src/main.ts` is `source`, with `schemaOf` in scope and the decorator libraries at hand. */
export function open(source, { files, compiler } = {}) {
  const main = `import { schemaOf, schemasOf } from "schema-of";\n${source}`;
  const compilerOptions = { experimentalDecorators: true, strictPropertyInitialization: false };
  const project = openProject(
    { "src/main.ts": main, ...files },
    { compiler, compilerOptions, packages: PACKAGES },
  );
  return { ...project, run: (options) => outcomeOf(transformFile(project, "src/main.ts", options)) };
}

/** Transforms `source` once. `messages` are the diagnostics as text, and `exports` runs the file. */
export function run(source, options, settings) {
  const project = open(source, settings);
  try {
    return project.run(options);
  } finally {
    project.close();
  }
}

function outcomeOf({ code, diagnostics, load }) {
  let loaded;
  return {
    code,
    diagnostics,
    messages: diagnostics.map(({ severity, code, message }) => `${severity} ${code} ${message}`),
    get exports() {
      return (loaded ??= load());
    },
  };
}

/** The exports of a file that must transform without a word. */
export function quietly(outcome) {
  assert.equal(outcome.messages, []);
  return outcome.exports;
}

export function assertMessages({ messages }, patterns) {
  assert.is(messages.length, patterns.length, messages.join("\n") || `no ${patterns}`);
  for (const [at, pattern] of patterns.entries()) assert.match(messages[at], pattern, messages[at]);
}
