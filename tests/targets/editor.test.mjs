import { test } from "uvu";
import * as assert from "uvu/assert";
import { stringify } from "yaml";
import { mapOnEach } from "../mapper/support.mjs";
import { transform } from "../support/schemas.mjs";
import { assertVerdicts, compile } from "./consumers.mjs";
import { jsonEditor, yamlEditor } from "./language-servers.mjs";

const SOURCE = `
/** An address. */
interface Endpoint { host: string; /** @default 80 */ port?: number }
/** How much is logged. */
enum Level {
  /** *Everything*. */
  Debug = "debug",
  /** Faults alone. */
  Error = "error",
  /** @deprecated Use debug. */
  Trace = "trace",
}
enum Speed { Slow, /** Skips checks. */ Fast }
/** A colour. */
type Color =
  /** Like blood. */
  | "red"
  | "green"
  | (string & {});
/** A size. */
type Size = number | string | boolean;
/** @deprecated Write an Endpoint. */
interface Legacy { url: string }

/** The whole file. */
interface Config {
  /** Where to **listen**. */
  server?: Endpoint;
  /** The \`proxy\`, if any. */
  proxy?: Endpoint | false;
  mirror?: Endpoint;
  /**
   * Of the **console**.
   * @default "error"
   */
  level?: Level;
  fileLevel?: Level | null;
  speed?: Speed;
  /** Of the **text**. */
  color?: Color;
  /** Of the **page**. */
  background?: Color | null;
  /** The **width**. */
  width?: Size;
  /** The **height**. */
  height?: Size;
  mode?: /** While editing. */ "watch" | /** Once. */ "build" | string;
  strict?: /** Refuses more. */ true | /** Refuses less. */ false;
  /**
   * @default "dist"
   * @example "out"
   */
  folder?: string;
  /** @deprecated Use {@link Config.folder}. */
  outDir?: string;
  /** @deprecated */
  old?: Endpoint;
  legacy?: Legacy;
  backup?: Legacy;
  /** The **base** settings. */
  base?: Config;
}
/** @maxProperties 1 @propertyNames {"pattern": "^[a-z]+$"} */
type Ports = Record<string, number>;
type Either = { kind: "a"; a: Endpoint } | Endpoint | string[];
`;

const TYPES = { config: "Config", ports: "Ports", either: "Either", dollars: "Record<`$${string}`, number>" };
const results = mapOnEach(SOURCE, TYPES, { options: { target: "editor" } });
const { schema } = results.config;

const asJson = (key, value) => `{ "${key}": ${value} }`;
const asYaml = (key, value) => `${key}: ${value}`;

for (const [name, editor, member, write] of [
  ["JSON", jsonEditor(schema), asJson, JSON.stringify],
  ["YAML", yamlEditor(schema), asYaml, stringify],
]) {
  const hover = (key, value) => editor.hover(member(`${key[0]}|${key.slice(1)}`, JSON.stringify(value)));
  const offers = (key) => editor.complete(member(key, "|"));
  const problems = (value) => editor.problems(write(value));

  test(`${name}: a hover shows the member's own text as Markdown, and otherwise its type's`, async () => {
    const address = { host: "a" };
    for (const [key, value, text, hidden] of [
      ["server", address, "Where to **listen**.", "An address"],
      // The YAML server adds the texts of a union's branches.
      ["proxy", address, "The `proxy`, if any.", "listen"],
      ["mirror", address, "An address.", "listen"],
      ["level", "debug", "Of the **console**.", "How much"],
      ["level", "debug", "*Everything*.", "How much"],
      ["color", "red", "Of the **text**.", "A colour"],
      ["color", "teal", "Of the **text**.", "A colour"],
      ["background", "red", "Of the **page**.", "A colour"],
      ["background", "teal", "Of the **page**.", "A colour"],
      ["width", 1, "The **width**.", "A size"],
      ["base", {}, "The **base** settings.", "The whole file"],
    ]) {
      const shown = await hover(key, value);
      assert.ok(shown.includes(text) && !shown.includes(hidden), `${key}: ${shown}`);
    }
  });

  test(`${name}: keys complete with their texts, but for the deprecated`, async () => {
    const keys = await editor.complete(name === "JSON" ? "{ | }" : "|");
    assert.is(keys.server, "Where to **listen**.");
    assert.is(keys.mirror, "An address.");
    assert.equal([keys.outDir, keys.old, keys.legacy], [undefined, undefined, undefined]);
  });

  test(`${name}: values complete with their comments`, async () => {
    const levels = { debug: "*Everything*.", error: "Faults alone.", trace: "Deprecated: Use debug." };
    for (const [key, expected] of Object.entries({
      level: levels,
      fileLevel: levels,
      speed: { 0: "Slow", 1: "Skips checks." },
      color: { red: "Like blood.", green: "" },
      background: { red: "Like blood.", green: "" },
      mode: { watch: "While editing.", build: "Once." },
      strict: { true: "Refuses more.", false: "Refuses less." },
      folder: { dist: "", out: "" },
    })) {
      const { null: _null, ...offered } = await offers(key);
      assert.equal(offered, expected, key);
    }
  });

  test(`${name}: faults and deprecations are marked, and "$schema" is none`, async () => {
    assert.equal(await problems({ $schema: "./config.schema.json", color: "teal", level: "debug" }), []);
    assert.equal(await problems({ outDir: "a" }), ["Use Config.folder."]);
    assert.equal(await problems({ old: { host: "a" } }), ["Deprecated."]);
    assert.equal(await problems({ legacy: { url: "a" } }), ["Write an Endpoint."]);
    assert.equal(await problems({ level: "trace" }), ["Use debug."]);
    for (const [value, message] of [
      [{ level: "loud" }, /Valid values: "debug", "error", "trace"/],
      [{ server: { host: 1 } }, /Expected "string"/],
      [{ sever: {} }, /sever is not allowed/],
      [{ base: { $schema: "a" } }, /\$schema is not allowed/],
    ])
      assert.match((await problems(value)).join("\n"), message);
  });
}

test('whatever object the root is, it takes "$schema" and no more', () => {
  const $schema = "./config.schema.json";
  for (const [name, verdicts] of Object.entries({
    ports: {
      accept: [{ $schema, web: 1 }, { web: 1 }],
      reject: [{ $schema: 1 }, { web: 1, db: 2 }, { $schema, web: 1, db: 2 }, { Web: 1 }, { web: "a" }],
    },
    either: {
      accept: [{ $schema, host: "a" }, { $schema, kind: "a", a: { host: "a" } }, ["a"]],
      reject: [{ $schema }, { kind: "a", a: { $schema, host: "a" } }],
    },
    dollars: { accept: [{ $schema, $a: 1 }], reject: [{ $schemas: "a" }, { a: 1 }] },
  })) {
    assert.equal(results[name].diagnostics, []);
    assertVerdicts(compile("draft-07", results[name].schema, { strict: false }), verdicts, name);
  }
});

const LABELLED = `
/** How much is logged. */
enum Level { /** Everything. */ Debug, Error, /** @hidden */ Secret }
interface Form { level: Level; other?: Level | null; mode: /** Once. */ "build" | "watch"; plain: "a" | "b" }
enum Kind { A = "a", B = "b", C = "c" }
type Tagged = { kind: Kind.A | Kind.B; a: 1 } | { kind: Kind.C };
`;

test("under labels, values keep their names and comments as oneOf", () => {
  const options = { labels: true, refs: "inline", unions: "if" };
  const { form, tagged } = mapOnEach(LABELLED, { form: "Form", tagged: "Tagged" }, { options });
  assert.equal(form.diagnostics, []);
  const { level, mode, plain } = form.schema.properties;
  assert.equal(level, {
    description: "How much is logged.",
    type: "number",
    oneOf: [
      { const: 0, title: "Debug", description: "Everything." },
      { const: 1, title: "Error" },
    ],
  });
  assert.equal(mode.oneOf, [{ const: "build", description: "Once." }, { const: "watch" }]);
  assert.equal(plain, { type: "string", enum: ["a", "b"] });
  assert.equal(tagged.schema.if.properties.kind, { enum: ["a", "b"] });
});

test("labels change no verdict and bring no warning, under any target", () => {
  const targets = ["draft-04", "openapi-3.0", "openapi-3.1", "fastify", "mcp", "anthropic", "gemini"];
  const calls = targets.map((target) => `"${target}": schemaOf<Form>({ target: "${target}" })`);
  const source = `${LABELLED} export const schemas = { ${calls} };`;
  const { diagnostics, load } = transform(source, { options: { labels: true } });
  assert.equal(
    diagnostics.map(({ message }) => message),
    [],
  );
  const form = { level: 1, mode: "build", plain: "a" };
  for (const [target, schema] of Object.entries(load().schemas)) {
    assert.match(JSON.stringify(schema), "Everything.", target);
    const verdicts = {
      accept: [form, { ...form, other: null }, { ...form, other: 0 }],
      reject: [
        { ...form, level: 2 },
        { ...form, level: null },
        { ...form, mode: "x" },
      ],
    };
    assertVerdicts(compile(target, schema, { strict: false }), verdicts, target);
  }
});

test.run();
