// What constraints accept is in tests/cases. These are the annotations, and the faults.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { lineAndColumn } from "../../dist/transformer/diagnostics.js";
import { assertVerdicts } from "../support/ajv.mjs";
import { mapSubject, schemaFor } from "../support/schemas.mjs";

test("annotations become their keywords", () => {
  const { properties } = schemaFor(`interface Subject {
  /**
   * The {@link Subject first} name.
   *
   * Second paragraph.
   * @title Name
   * @default anonymous
   * @example "Ada"
   * @examples ["Grace", 7]
   * @deprecated Use the other one.
   * @readOnly
   * @comment For maintainers.
   * @x-order 3
   * @x-note plain words
   */
  name: string;
}`);
  assert.equal(properties.name, {
    description: "The first name.\n\nSecond paragraph.",
    title: "Name",
    default: "anonymous",
    examples: ["Ada", "Grace"],
    deprecated: true,
    readOnly: true,
    $comment: "For maintainers.",
    "x-order": 3,
    "x-note": "plain words",
    type: "string",
  });
});

test("a default that is prose, code or a misfit is left out without a word", () => {
  const { properties } = schemaFor(`interface Subject {
  /** @default the current time */ prose?: string;
  /** @default Date.now() */ code?: number;
  /** @default "7" */ misfit?: number;
  /** @minimum 1 @default 0 */ low?: number;
  /** @default -1 */ kept?: number;
}`);
  assert.equal(
    Object.values(properties).map((member) => member.default),
    [undefined, undefined, undefined, undefined, -1],
  );
});

test("a member adds to its alias, and changes no other use of it", () => {
  const schema = schemaFor(`/** A code. @minLength 2 */ type Code = string;
interface Subject { /** A short code. @maxLength 3 */ short: Code; any: Code }`);
  assert.equal(schema.properties, {
    short: { description: "A short code.", type: "string", minLength: 2, maxLength: 3 },
    any: { description: "A code.", type: "string", minLength: 2 },
  });
});

test("descriptions and titles can be turned off, and members of those names stay", () => {
  const source =
    "/** Text. @title T */ interface Subject { /** More. */ description: string; title: string }";
  const schema = schemaFor(source, { options: { descriptions: false, titles: false } });
  assert.equal([schema.description, schema.title], [undefined, undefined]);
  assert.equal(schema.properties, { description: { type: "string" }, title: { type: "string" } });
});

const FAULTY = `export interface Faulty {
  /** @minimum low */ a: number;
  /** @minLength 1 */ b: number;
  /** @pattern ( */ c: string;
  /** @minLenght 1 */ d: string;
}`;

test("faulty constraints are errors in one's own source, at the tag", () => {
  const { diagnostics } = mapSubject(`import type { Faulty as Subject } from "./faulty.js";`, {
    files: { "src/faulty.ts": FAULTY },
  });
  assert.equal(
    diagnostics.map(({ severity, code, related }) => [severity, code, lineAndColumn(related)]),
    [
      ["error", "SO201", { line: 2, column: 7 }],
      ["error", "SO202", { line: 3, column: 7 }],
      ["error", "SO201", { line: 4, column: 7 }],
      ["warning", "SO203", { line: 5, column: 7 }],
    ],
  );
});

test("in a dependency they are warnings, and are passed over", () => {
  const { diagnostics, schema } = mapSubject(`import type { Faulty as Subject } from "faulty";`, {
    files: { "node_modules/faulty/index.d.ts": FAULTY },
  });
  assert.equal(
    diagnostics.map(({ severity, code }) => `${severity} ${code}`),
    ["warning SO201", "warning SO202", "warning SO201"],
  );
  assertVerdicts(schema, { accept: [{ a: 0, b: 0, c: "", d: "" }], reject: [{ a: "", b: 0, c: "", d: "" }] });
});

test("likely slips get a warning", () => {
  const { diagnostics } = mapSubject(`interface Subject {
  /** @format emial */ a: string;
  /** @format datetime */ b: string;
  /** @pattern /^a+$/i */ c: string;
  /** @integer */ d: number;
  /** @format ulid */ e: string;
  /** @pattern /api/ */ f: string;
}`);
  assert.equal(
    diagnostics.map(({ severity, code, message }) => `${severity} ${code} ${message.split(":")[0]}`),
    ["a", "b", "c", "d"].map((name) => `warning SO203 Subject.${name}`),
  );
});

test("JSDoc's own tags are not ours", () => {
  const source =
    "interface Subject { /** @type {number} */ a: string; /** @enum {string} @const */ b: string }";
  assert.equal(schemaFor(source).properties, { a: { type: "string" }, b: { type: "string" } });
});

test("Annotated reaches where a comment cannot", () => {
  const schema = schemaFor(`type Port = Annotated<number, { minimum: 1; description: "A port." }>;
const make = <T,>(value: T) => ({ values: [value] });
const made = make(80 as Port);
type Subject = typeof made;`);
  assert.equal(schema.properties.values.items, { description: "A port.", type: "number", minimum: 1 });
});

test("Annotated needs literal keywords that fit", () => {
  const { diagnostics } = mapSubject(`interface Subject {
  a: Annotated<string, { minLength: number }>;
  b: Annotated<number, { minLength: 1 }>;
}`);
  assert.equal(
    diagnostics.map(({ code }) => code),
    ["SO201", "SO202"],
  );
});

test.run();
