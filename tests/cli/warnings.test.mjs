import { test } from "uvu";
import * as assert from "uvu/assert";
import { tspc } from "../support/project.mjs";
import { cliProject, ends } from "./support.mjs";

const TYPES = `import { guardOf, schemaOf, type InjectSchema } from "schema-of";
import { validatorOf } from "schema-of/validate";
export interface Typo {
  /** @minimun 1 */
  age: number;
}
export interface Stored {
  /** @format sku */
  id: string;
}
export declare function parse<T>(text: string, schema?: InjectSchema<T>): T;
`;
const FIRST_LINE = TYPES.split("\n").length;
const calling = (...lines) => ({ "src/a.ts": TYPES + lines.join("\n") });
const settings = { compilerOptions: { lib: ["es2022"] } };

/** What is reported for each line after the types. */
function reported({ output }) {
  const found = [...output.matchAll(/a\.ts\((\d+),\d+\): (\w+ SO\d+)/g)];
  return found.map(([, line, what]) => `${line - FIRST_LINE} ${what}`);
}

test("the config file, the flag and the call each set levels, and the later wins code by code", () => {
  const project = cliProject(
    calling(
      `schemaOf<Typo>();`,
      `schemaOf<Typo>({ warnings: { SO203: "off" } });`,
      `guardOf<Typo>({ warnings: "error" });`,
      `validatorOf<Stored>();`,
      `validatorOf<Stored>({ warnings: { SO321: "warning" } });`,
      `["1"].map(parse);`,
    ),
    settings,
  );
  const check = (status, ...flags) => reported(ends(project.cli("check", ...flags), status));
  const fixed = ["2 error SO203", "4 warning SO321"];
  const all = (level) => [`0 ${level} SO203`, fixed[0], `3 ${level} SO321`, fixed[1], `5 ${level} SO309`];
  assert.equal(check(1), all("warning"));
  assert.equal(check(1, "--warnings", "error"), all("error"));
  assert.equal(check(1, "--warnings", "off,SO203=error"), ["0 error SO203", ...fixed]);
  project.write("schema-of.config.json", { warnings: { SO203: "off", SO321: "off" } });
  assert.equal(check(1, "--warnings", '{"SO309":"error"}'), [...fixed, "5 error SO309"]);
});

test("a raised warning fails generate, build and the compiler plugin", () => {
  const files = { ...calling("schemaOf<Typo>();"), "schema-of.config.json": { warnings: "error" } };
  const project = cliProject(files, { ...settings, compiler: "5.9", packages: ["ts-patch"] });
  const before = project.snapshot();
  ends(project.cli("generate", "src/a.ts", "-o", "out"), 1, "error SO203");
  assert.equal(project.snapshot(), before);
  ends(project.cli("build"), 1, "error SO203");
  const { status, output } = tspc(project);
  assert.ok(status !== 0 && /error.*SO203/.test(output), output);
});

test("errors cannot be turned off, and a wrong code or level is refused", () => {
  const project = cliProject(calling("schemaOf<symbol>();"), settings);
  ends(project.cli("check", "--warnings", "off,SO101=off"), 1, "error SO101");
  ends(project.cli("check", "--warnings", "SO107=off"), 2, "Errors cannot be turned off");
  ends(project.cli("check", "--warnings", "S0203=off"), 2, 'Did you mean "SO203"');
  ends(project.cli("check", "--warnings", "fatal"), 2, 'the level "fatal"');
});

test("check and doctor report the calls in components", () => {
  const call = `import { schemaOf } from "schema-of";\nconst schema = schemaOf<string>();`;
  const project = cliProject(
    {
      ...calling(),
      "package.json": { scripts: { build: "schema-of build" } },
      ".vitepress/A.vue": `<script setup lang="ts">\n${call}\n</script>`,
      "src/B.svelte": `<script lang="ts">\n${call}\n</script>`,
      "src/C.astro": `---\n${call}\n---\n<p />`,
      "src/D.vue": `<script lang="ts">\nimport { parse } from "./a.js";\nparse<string>("");\n</script>`,
      "src/Fine.vue": `<script lang="ts">\nJSON.parse("");\n</script>`,
    },
    settings,
  );
  const places = ["A.vue(3,16)", "B.svelte(3,16)", "C.astro(3,16)", "D.vue(3,1)"];
  ends(project.cli("check"), 1, ...places, "3 errors and 1 warning");
  ends(project.cli("check", "--warnings", "error"), 1, "4 errors and 0 warnings");
  ends(project.cli("doctor"), 1, ...places, "3 errors and 1 warning");
});

test.run();
