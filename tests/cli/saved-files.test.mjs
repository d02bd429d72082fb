// Sources and tsconfigs as people and their editors save them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends } from "./support.mjs";

const SAVERS = {
  plain: (text) => text,
  bom: (text) => `\uFEFF${text}`,
  crlf: (text) => text.replaceAll("\n", "\r\n"),
  cr: (text) => text.replaceAll("\n", "\r"),
  utf16le: (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  utf16be: (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
};
const NAMES = Object.keys(SAVERS);

const TYPES = `// 😀 日本語 עברית
export interface Menu {
  /**
   * Crème 😀
   * brûlée.
   * @minLength 2
   */
  "名前😀": string; /** @maximum 9 */ price: number;
}`;

const callsFor = (name) => `import { schemaOf } from "schema-of";
import type { Menu } from "@my types/${name}";
export const before = "😀é", schema = schemaOf<Menu>(), after = "😀";`;

const TSCONFIG = `{
  // 😀 A comment,\u00A0and trailing commas.
  "extends": "./my base.json",
  "compilerOptions":\u00A0{ "paths": { "@my types/*": ["./my src/types (new)/*.ts",], }, },
  "include": ["my src"], /* the end */
}`;

const BASE = `{ "compilerOptions": {
  "strict": true, "module": "node16", "lib": ["es5"], "types": [], "rootDir": "my src", "outDir": "my dist",
  "plugins": [{ "transform": "schema-of/transformer", "schemaKeyword": false, },],
} }`;

const EXPECTED = {
  type: "object",
  properties: {
    "名前😀": { description: "Crème 😀\nbrûlée.", type: "string", minLength: 2 },
    price: { type: "number", maximum: 9 },
  },
  required: ["名前😀", "price"],
  additionalProperties: false,
};

for (const compiler of ["5.9", "7"]) {
  const files = { "tsconfig.json": SAVERS.utf16le(TSCONFIG), "my base.json": SAVERS.bom(BASE) };
  for (const [name, save] of Object.entries(SAVERS)) {
    files[`my src/types (new)/${name}.ts`] = save(
      TYPES.replace("Menu", `${name}`) + `\nexport type Menu = ${name};`,
    );
    files[`my src/${name}.ts`] = save(callsFor(name));
  }
  const project = cliProject(files, { compiler });

  test(`${compiler}: generate gives one schema`, () => {
    ends(project.cli("generate", "my src/types (new)/*.ts", "--exclude", "Menu", "--out", "my out"), 0);
    for (const name of NAMES) assert.equal(project.json(`my out/${name}.json`), EXPECTED, name);
  });

  test(`${compiler}: build replaces the call and nothing beside it`, () => {
    ends(project.cli("build"), 0);
    const print = `console.log(JSON.stringify(${JSON.stringify(NAMES)}.map((it) => require("./my dist/" + it))))`;
    for (const exports of JSON.parse(ends(project.node(["-e", print]), 0).stdout)) {
      assert.equal(exports, { before: "😀é", schema: EXPECTED, after: "😀" });
    }
  });

  test(`${compiler}: errors point at the call, and at a syntax error`, () => {
    const saveAll = (text) => NAMES.forEach((name) => project.write(`my src/${name}.ts`, SAVERS[name](text)));
    const each = (message) => NAMES.map((name) => `my src/${name}.ts${message}`);
    saveAll(callsFor("plain").replace("<Menu>", "<symbol>"));
    ends(project.cli("check"), 1, ...each("(3,39): error SO101"), `| ${" ".repeat(38)}${"~".repeat(18)}\n`);
    saveAll(`// 😀😀\nconst a = "😀" +;`);
    ends(project.cli("check"), 1, ...each("(2,17): error SO605"));
  });
}

test("text from a legacy code page is not garbled without a word", () => {
  const source = `import { schemaOf } from "schema-of"; // café\nexport type Dish = "crème"; schemaOf<Dish>();`;
  const project = cliProject({ "src/a.ts": Buffer.from(source, "latin1") });
  for (const args of [["check"], ["generate", "src"]]) {
    ends(project.cli(...args), 0, "warning SO606", "UTF-8", "See src/a.ts(2,21)");
  }
});

test.run();
