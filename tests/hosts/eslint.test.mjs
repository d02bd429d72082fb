import { setTimeout as delay } from "node:timers/promises";
import { ESLint } from "eslint";
import schemaOf from "schema-of/eslint";
import { parser } from "typescript-eslint";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { LookAhead } from "../../dist/transformer/hosts/eslint/look-ahead.js";
import { cliProject, ends } from "../cli/support.mjs";

const CALLS = `import { schemaOf } from "schema-of";
import type { Pet } from "./pet.js";
export const pet = schemaOf<Pet>();
`;
const PET = "export interface Pet { age: number }";
const tagged = (tag, type = "number") => `export interface Pet {\n  /** ${tag} */\n  age: ${type};\n}`;

/** An editor on a project. `lint` takes unsaved text, and gives each message with the text that it underlines. */
function editorOn(files, { settings = {}, ...options } = {}) {
  const project = cliProject(files, options);
  const language = { files: ["**/*.ts"], languageOptions: { parser }, settings };
  const eslint = new ESLint({
    cwd: project.root,
    overrideConfigFile: true,
    overrideConfig: [language, schemaOf.configs.recommended],
  });
  async function lint(file, text = project.read(file)) {
    const [{ messages }] = await eslint.lintText(text, { filePath: file });
    const lines = text.replace(/^\uFEFF/, "").split("\n");
    return messages.map(({ severity, message, line, column, endColumn, suggestions = [] }) => ({
      message,
      brief: `${["", "warning", "error"][severity]} ${message.slice(0, 5)} ${lines[line - 1].slice(column - 1, endColumn - 1)}`,
      corrected: suggestions.map(
        ({ fix }) => text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]),
      ),
    }));
  }
  const briefs = async (...args) => (await lint(...args)).map(({ brief }) => brief.trim());
  return { ...project, lint, briefs };
}

for (const compiler of ["4.9", "5.9", "7"]) {
  test(`TypeScript ${compiler}: unsaved text and changes on disk both count`, async () => {
    const editor = editorOn({ "src/calls.ts": CALLS, "src/pet.ts": PET }, { compiler });
    assert.equal(await editor.briefs("src/calls.ts"), []);
    assert.equal(await editor.briefs("src/calls.ts", `\uFEFF// é😀\r\n${CALLS}schemaOf<symbol>();`), [
      "error SO101 schemaOf<symbol>()",
    ]);
    assert.equal(await editor.briefs("src/pet.ts", tagged("@minimum x")), ["error SO201 @minimum"]);
    assert.equal(await editor.briefs("src/calls.ts"), [], "the edit of pet.ts was never saved");

    editor.write("src/pet.ts", tagged("@minimum x"));
    const [{ brief, message }] = await editor.lint("src/calls.ts");
    assert.is(brief, "error SO201 schemaOf<Pet>()");
    ends(editor.cli("check"), 1, message.split("\n")[0]);
  });
}

test("a tag in a file without calls is underlined, and its right spelling is suggested", async () => {
  const editor = editorOn({ "src/pet.ts": PET });
  for (const [written, type, ...meant] of [
    ["@minimun 1", "number", "@minimum 1"],
    ["@min 1", "number", "@minimum 1", "@minLength 1", "@minItems 1"],
    ["@type int32", "number", "@asType integer"],
    ["@minimum(1)", "number", "@minimum 1"],
    ["@format: uuid", "string", "@format uuid"],
    ["@format emial", "string", "@format email"],
    ["@length 3", "string"],
  ]) {
    const [{ brief, corrected }, ...others] = await editor.lint("src/pet.ts", tagged(written, type));
    assert.match(brief, "warning SO203 @");
    assert.equal([corrected, others], [meant.map((tag) => tagged(tag, type)), []]);
  }
  const generic = "interface Box<T> { value: T; run(): void;\n/** @minLength 1 */ size: number }";
  assert.equal(await editor.briefs("src/pet.ts", generic), ["error SO202 @minLength"]);
  assert.equal(await editor.briefs("scripts/new.ts", tagged("@maximun 1")), ["warning SO203 @maximun"]);
  assert.equal(await editor.briefs("src/pet.ts", tagged("@see {@link Pet}", "Promise<symbol>")), []);
});

for (const compiler of ["5.9", "7"]) {
  test(`TypeScript ${compiler}: tags that no named type holds are judged as a call would judge them`, async () => {
    const editor = editorOn({ "src/pet.ts": PET }, { compiler });
    const text = `/** @format */
      export const defaults = {\n/** @minLength 1 */ age: 1,\n/** @minimum 1 */ legs: 4 };
      /** @param name Its name. @minItems 1\n@param other Anything. @minimum 1 */
      export function adopt<T>(name: string, other: T) { interface Local {\n/** @pattern a */ age: number } }
      /** @param options.limit At most. @minimum 1\n@param page From one. @minimum 1 */
      export const list = (options: { limit: number }, page: number) => options;
      /** @param limit At most. @minimum 1 */
      export function page({ limit }: { limit: number }) {}
      /** @param old Renamed since. @maximum 1 */
      export function count(limit: number) {}`;
    assert.equal(await editor.briefs("src/pet.ts", text), [
      "error SO202 @minLength",
      "error SO202 @minItems",
      "error SO202 @pattern",
      "warning SO204 @maximum",
    ]);
  });
}

test("a tag is reported once, at the level that the options give it", async () => {
  const source = `import { schemaOf } from "schema-of";\n${tagged("@minimun 1")}\ntype Pets = Pet[];\nschemaOf<Pets>();`;
  const editor = editorOn(
    { "src/a.ts": source },
    { settings: { "schema-of": { warnings: { SO105: "off" } } } },
  );
  assert.equal(await editor.briefs("src/a.ts"), ["warning SO203 @minimun"]);
  assert.equal(await editor.briefs("src/a.ts", `${source}\nschemaOf<Pet>({ warnings: "error" });`), [
    "error SO203 @minimun",
  ]);
  editor.write("schema-of.config.json", { warnings: "off" });
  assert.equal(await editor.briefs("src/a.ts"), []);
  editor.write("schema-of.config.json", { warnigns: "off" });
  assert.equal(await editor.briefs("src/a.ts"), ["error SO401"]);
});

test("a package that is installed later is found", async () => {
  const editor = editorOn({ "src/calls.ts": CALLS.replace("./pet.js", "pets") });
  assert.equal(await editor.briefs("src/calls.ts"), ["error SO102 schemaOf<Pet>()"]);
  editor.write("node_modules/pets/index.d.ts", PET);
  assert.equal(await editor.briefs("src/calls.ts"), []);
});

test("the thread that works ahead gives the same messages, and only for the text that it read", async () => {
  const editor = editorOn({ "src/pet.ts": tagged("@minimun 1") });
  const [file, text] = [editor.path("src/pet.ts"), editor.read("src/pet.ts")];
  const ahead = new LookAhead({ cwd: editor.root, options: { warnings: "error" }, files: [file] });
  for (const deadline = Date.now() + 120_000; !ahead.messagesOf(file, text); await delay(25))
    assert.ok(Date.now() < deadline, "the thread gave no result");
  const [{ severity, message }] = ahead.messagesOf(file, text);
  assert.is(severity, "error");
  assert.is(`SO203: ${message}`, (await editor.lint("src/pet.ts"))[0].message);
  assert.is(ahead.messagesOf(file, PET), undefined);
  ahead.stop();
});

test.run();
