// Vue, Svelte and Astro components, which no compiler reads.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatDiagnostic } from "../../dist/transformer/diagnostics.js";
import { Session } from "../../dist/transformer/hosts/session/session.js";
import { createProject } from "../support/project.mjs";

const WRAPPER = `import type { InjectSchema } from "schema-of";
export declare function parse<T>(text: string, schema?: InjectSchema<T>): T;`;

/** Each component, and the position and severity of all that is said of it. */
const components = {
  "Script.vue": [
    `<template><p>{{ user }}</p></template>
<script setup lang="ts" generic="T extends Array<string>">
import { parse as read } from "./parse.js";
const user = read<{ id: number }>("{}");
</script>`,
    ["(4,14): warning"],
  ],
  "Markup.svelte": [
    `<script lang="ts">\nimport { parse } from "./parse.js";\n</script>\n<p>{parse<Array<string>>(text)}</p>`,
    ["(4,5): warning"],
  ],
  "Front.astro": [
    `---\nimport { parse } from "./parse.js";\nparse<number>("1");\n---\n<p />`,
    ["(3,1): warning"],
  ],
  "Package.vue": [
    `<script lang="ts">import { load } from "loading";\nload<number>("1");</script>`,
    ["(2,1): warning"],
  ],
  "Stub.svelte": [
    `<script lang="ts">import { guardOf } from "schema-of";\nguardOf<number>();</script>`,
    ["(2,1): error"],
  ],
  "Renamed.vue": [
    `<script lang="ts">import { schemaOf as of } from "schema-of";\nof<number>();</script>`,
    ["(2,1): error"],
  ],
  "Nested.svelte": [
    `<script lang="ts">import { validatorOf } from "schema-of/validate";</script>\n{validatorOf<Set<Array<1>>>()}`,
    ["(2,2): error"],
  ],
  "Prose.astro": [
    `---\nimport { schemaOf } from "schema-of";\n// schemaOf<A>()\nconst code = "schemaOf<A>()";\n---\n<!-- schemaOf<A>() -->`,
    [],
  ],
  "Namesake.vue": [
    `<script>\nconst parse = (text) => JSON.parse(text);\nparse("1");\n</script><p>{{ parse("2") }}</p>`,
    [],
  ],
  "Given.vue": [`<script>\nimport { parse } from "./parse.js";\nparse("1", {});\n</script>`, []],
};

for (const compiler of ["5.9", "7"]) {
  test(`a call that will get no schema is reported with the cure, and no other, on ${compiler}`, () => {
    const { root, path } = createProject(
      {
        "src/parse.ts": WRAPPER,
        "node_modules/loading/package.json": { name: "loading", dependencies: { "schema-of": "*" } },
        "node_modules/loading/index.d.ts": WRAPPER.replace("parse", "load"),
        ...Object.fromEntries(Object.entries(components).map(([name, [text]]) => [`src/${name}`, text])),
      },
      { compiler },
    );
    const session = new Session({ project: root });
    for (const [name, [text, expected]] of Object.entries(components)) {
      const said = session.transform(path(`src/${name}`), text).diagnostics.map(formatDiagnostic);
      const found = said.map(
        (line) => /(\(\d+,\d+\): \w+) SO307: .*Move this call to a \.ts file/.exec(line)?.[1],
      );
      assert.equal(found, expected, `${name}: ${said}`);
    }
    const [block] = session.transform(`${path("src/Renamed.vue")}?vue&lang.ts`, "compiled();").diagnostics;
    assert.match(formatDiagnostic(block), "Renamed.vue(2,1): error");
    assert.not.match(session.watchList().files.join(), "schema-of-component");
    session.close();
  });
}

test.run();
