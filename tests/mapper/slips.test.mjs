// Whatever asks for a constraint is obeyed or gets a warning with the cure, and no prose is obeyed.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { tagProblemsIn } from "../../dist/transformer/mapper/tags/check.js";
import { openProject } from "../support/schemas.mjs";
import { mapOnEach, testVerdicts } from "./support.mjs";

const docComment = (text) => `/** ${text.replaceAll("\n", "\n * ")} */`;

// Each comment stands on `a?: string`.
const UNCHANGED = { accept: [{}, { a: "four" }], reject: [{ a: null }] };
const SHORT = { accept: [{ a: "one" }], reject: [{ a: "four" }] };
const REQUIRED = { accept: [{ a: "one" }], reject: [{}] };
const warning = (warns) => ({ ...UNCHANGED, warns });
const each = (verdicts, comments) => comments.map((comment) => [comment, verdicts]);

const COMMENTS = [
  ...each(UNCHANGED, [
    "Also list symbols tagged @hidden",
    "Also list symbols tagged @hidden.",
    "Whether to honour @required",
    "Skips members with @ignore",
    "True if it is @nullable",
    "Also list symbols tagged\n@hidden in the source.",
    "Unlike @maxLength 3",
    "The name. @maxLength is not checked here",
    "Write `@maxLength 3` for that",
    "@deprecated Use the @hidden",
    "@minLength 0 - never @required",
    "@see The docs of @hidden",
    "@example typedoc --exclude @hidden",
    '@example "say @maxLength 3 twice"',
    "@example\nlint(source) // @hidden",
    "@example\nconst tag = x; @maxLength 3",
    "@example\n  @maxLength 3\n  name: string",
    "@example\n@MaxLength(3) name: string",
    "~~~\n@maxLength 3\n~~~",
    "Ask (@ops) or see {@link Name} and [@maxLength in the docs](./tags.md)",
    "Ask @emily or @ops about it",
    "@email ada@example.com\n@url https://example.com\n@date 2024-01-01",
  ]),
  ...each(SHORT, [
    "The name. @maxLength 3",
    "Who to send it to @maxLength 3",
    "The name.@maxLength 3",
    "@default a @maxLength 3",
    '@example "a" @maxLength 3',
    "@example\nname()\n@maxLength 3",
    "Whether to save or not\n@maxLength 3",
    "@param a The name @maxLength 3",
  ]),
  ...each(REQUIRED, [
    "The name. @required",
    "The name. @required - always sent",
    "The name @required @minLength 1",
    "@minLength 1 @required",
    "The name\n@required",
  ]),
  ...each(warning(/^SO203 .* a line of its own/), [
    "The user's name @required",
    "Strips @hidden",
    "The name (@maxLength 3)",
    "The name (@required)",
    "{@format email}",
    "Similar to @maxLength 3",
    "For example: @maxLength 3",
    "Same as a field with @maxLength 3",
    "The name. @maxLength three",
    "The name. @maxLength 3 characters",
    "@example lint @maxLength 3",
    "@example\n@hidden\nclass Secret {}",
  ]),
  ...each(warning(/^SO203 .*@maxLength/), [
    "The name. @maxLenght 3",
    "The name @maxlength 3",
    "@minLength 1 @maxLenght 3",
    "The name. @max 3",
    "The name. @maxLength(3)",
    "The name. @maxLength: 3",
    "@Length(1, 3)",
    "@Size(max=3)",
    "@maximumLength 3",
  ]),
  ...Object.entries({
    "@email": "@format email",
    "The address. @email": "@format email",
    "@IsEmail()": "@format email",
    "@url": "@format url",
    "@uuid": "@format uuid",
    "@datetime": "@format date-time",
    "@positive": "@exclusiveMinimum 0",
    "@nonnegative": "@minimum 0",
    "@nonempty": "@minLength 1",
    "@int": "@asType integer",
    "@lte 5": "@maximum",
    "@ulid": "@pattern",
    "@startsWith a": "@pattern",
    "The name. @requierd": "@required",
  }).map(([comment, cure]) => [comment, warning(new RegExp(`^SO203 .*${cure}`))]),
];

testVerdicts(
  test,
  COMMENTS.map(([text], at) => `interface C${at} {\n${docComment(text)}\na?: string }`).join("\n"),
  Object.fromEntries(COMMENTS.map(([text, it], at) => [JSON.stringify(text), { ...it, type: `C${at}` }])),
);

const ONE = { accept: [{ size: 1 }], reject: [{ size: -1 }] };
const lost = (warns) => ({ accept: [{ size: -1 }], warns });

testVerdicts(
  test,
  `import type { Annotated } from "schema-of";
interface Block {
  /* @minimum 0 */
  size: number;
}
interface Line {
  size: number; // How many. @minimum 0
}
interface Trailing {
  size: number; /** @writeOnly */
}
interface Opening { /** @default 1 */
  size: number;
}
interface Disabled {
  // /** @minimum 0 */
  // TODO: think about the @minimum 0
  size: number;
}
class Two {
  /**
   * @param name - Who. @maxLength 1
   * @param {number} [size=1] How many, in a
   *   long sentence. @minimum 0 @maximum 5
   * @hidden
   */
  constructor(public name: string, /** @multipleOf 2 */ public size: number) {}
}
class OneLine {
  /** Makes one. @param size How many @minimum 0 */
  constructor(public size: number) {}
}
class Below {
  /**
   * @param size How many
   * @minimum 0
   */
  constructor(public size: number) {}
}
class Nameless {
  /** @minimum 0 */
  constructor(public size: number) {}
}
class Renamed {
  /** @param count How many. @minimum 0 */
  constructor(public size: number) {}
}
interface Api {
  /**
   * @param size How many. @minimum 0
   * @returns The rest. @maximum 5
   */
  take(size: number): number;
}`,
  {
    Block: lost(/^SO204 Block.size: This is no doc comment/),
    Line: lost(/^SO204 Line.size: This is no doc comment/),
    Trailing: lost(/^SO204 Trailing.size: This doc comment belongs to no member/),
    Opening: lost(/^SO204 Opening.size: This doc comment belongs to no member/),
    Disabled: lost(),
    Two: {
      accept: [{ name: "a", size: 2 }],
      reject: [{ name: "ab", size: 2 }, ...[-2, 1, 6].map((size) => ({ name: "a", size }))],
    },
    OneLine: ONE,
    Below: lost(/^SO204 .* on the line of that parameter's @param/),
    Nameless: lost(/^SO204 .* constrains no parameter/),
    Renamed: lost(/^SO204 .* constrains no parameter/),
    'ReturnType<Api["take"]>': { accept: [-1], reject: [6] },
  },
);

const NATURAL = { accept: [1], reject: [-1] };
const ARGUMENT = { accept: [[1]], reject: [[-1]] };

testVerdicts(
  test,
  `import type { Count, Sized, Untagged } from "./typedefs.js";
import type { Plain } from "./plain.js";
/** @minimum 0 */
function written(): number { return 1; }
/** @returns How many. @minimum 0 */
function inferred(list: string[]) {
  const inner = () => { return -1; };
  if (list.length > 9) return list.length * inner();
  return list.length;
}
/** @minimum 0 */
async function later(): Promise<number> { return 1; }
/** @minimum 0 */
const handedOn = () => Promise.resolve(Math.random());
/** @minItems 1 @nullable */
const list = () => ["a"];
/** @minLength 1 */
function misfit(): number { return 1; }
/** @hidden */
function internal() { return Math.random(); }
/** @minimum 0 */
type Counter = () => number;
interface Service {
  /** @minimum 0 */
  (): number;
  /** @minimum 0 */
  member: () => number;
  /** @minimum 0 */
  method(): Promise<number>;
}
const object = {
  /** @minimum 0 */
  method() { return Math.random(); },
  /** @minimum 0 */
  member: () => Math.random(),
};
const called = () => ({ size: written(), other: internal() });

/** @param size How many. @minimum 0 */
function take(size: number): number { return -1; }
/** @param size How many. @minimum 0 */
const arrow = (size: number) => ({ size });
interface Api {
  /** @param size How many. @minimum 0 */
  take(size: number): void;
}
/**
 * @param size How many
 * @minimum 0
 */
function below(size: number): void {}
/** @minimum 0 */
function nameless(size: number): void {}
/** @param box.size How many. @minimum 0 */
function dotted(box: { size: number }, label: string): void {}
class Box {
  /** @param size How many. @minimum 0 */
  constructor(public size: number) {}
}
const sizeOf = (box: Box) => box.size;`,
  {
    ...Object.fromEntries(
      [
        ...["typeof written", "typeof inferred", "typeof later", "typeof handedOn", "Counter", "Service"],
        ...['Service["member"]', 'Service["method"]', "typeof object.method", "typeof object.member"],
      ].map((type) => [`Awaited<ReturnType<${type}>>`, NATURAL]),
    ),
    "ReturnType<typeof list>": { accept: [["a"], null], reject: [[]] },
    "ReturnType<typeof misfit>": { accept: [1], warns: /^SO202 / },
    "ReturnType<typeof called>": { accept: [{ size: 1, other: -1 }], reject: [{ size: -1, other: 1 }] },
    "Parameters<typeof take>": ARGUMENT,
    "ReturnType<typeof take>": { accept: [-1] },
    "Parameters<typeof arrow>": ARGUMENT,
    "ReturnType<typeof arrow>": ONE,
    'Parameters<Api["take"]>': ARGUMENT,
    "ConstructorParameters<typeof Box>": ARGUMENT,
    "ReturnType<typeof sizeOf>": NATURAL,
    "Parameters<typeof below>": { accept: [[-1]], warns: /^SO204 .* constrains no parameter/ },
    "Parameters<typeof dotted>": { accept: [[{ size: -1 }, ""]], warns: /^SO204 .* only a tool's arguments/ },
    "Parameters<typeof nameless>": { accept: [[-1]], warns: /^SO204 .* constrains no parameter/ },
    ...Object.fromEntries(
      ["Count", "{ a: Count }", "Sized", "Partial<Sized>", 'Sized["size"]', "Untagged"].map((type) => [
        type,
        { warns: /^SO204 .* JSDoc @typedef/ },
      ]),
    ),
    Plain: { accept: [{ size: -1 }], reject: [{ size: "" }] },
  },
  {
    compilerOptions: { allowJs: true },
    files: {
      "src/typedefs.js": `/**
 * @typedef {number} Count
 * @minimum 0
 */
/** @typedef {{ size: Count }} Sized */
/** @typedef {Count[]} Untagged */
export {};`,
      "src/plain.js": "/** @typedef {number} Size */\n/** @typedef {{ size: Size }} Plain */\nexport {};",
    },
  },
);

test("slips in the keywords of Annotated get a warning, and keywords of one's own do not", () => {
  const rows = {
    "Annotated<string, { maxLenght: 3 }>": /^SO203 .*Did you mean maxLength\?/,
    'Annotated<string, { format: "emial" }>': /^SO203 .*Did you mean "email"\?/,
    "Annotated<string, { email: true }>": /^SO203 .*Did you mean format: "email"\?/,
    "Annotated<number, { min: 1 }>": /^SO203 .*Did you mean minimum or/,
    'Annotated<string, { pattern: "/^a$/" }>': /^SO203 .*Leave out slashes/,
    "Annotated<string[], { items: { minlength: 1 } }>": /^SO203 .*Did you mean minLength\?/,
    'Annotated<string, { widget: "area"; "x-min": 1; format: "ulid"; trim: true }>': /^$/,
  };
  const types = Object.fromEntries(Object.keys(rows).map((type) => [type, type]));
  const results = mapOnEach('import type { Annotated } from "schema-of";', types);
  for (const [type, message] of Object.entries(rows)) assert.match(results[type].diagnostics.join(), message);
});

test("a default that is code is left out, and one that is text is kept", () => {
  const code = ["config.paths.cache", "`this.name`", "process.env.HOME", "options?.cwd", "DEFAULT_DIR"];
  const text = ["index.html", "example.com", "utf-8", "v1.2", "./out", "UTC", "name", "en_US"];
  const words = [...code, "__dirname", "fallback", ...text];
  const members = words.map((word, at) => `/** @default ${word} */\nm${at}?: string;`);
  const { schema, diagnostics } = mapOnEach(
    `const fallback = "x";
interface Subject {
${members.join("\n")}
/** @default app.start */
event?: "app.start" | "app.stop";
/** @default "config.paths.cache" */
quoted?: string;
}`,
    { Subject: "Subject" },
  ).Subject;
  assert.equal(diagnostics, []);
  assert.equal(
    Object.values(schema.properties).flatMap((member) => member.default ?? []),
    [...text, "app.start", "config.paths.cache"],
  );
});

for (const compiler of ["5.9", "7"]) {
  test(`a file's slips are found with no call, and their suggestions mend them, on ${compiler}`, () => {
    const source = (...tags) => `import type { Annotated } from "schema-of";
export interface User {
  /** The name. ${tags[0]} */
  name: string;
  /** ${tags[1]} */
  mail: Annotated<string, { ${tags[2]}: 9 }>;
  /** ${tags[3]} */
  site: string;
}
/** @param size How many. ${tags[4]} */
export function make(size: number) {}`;
    const faulty = source("@maxLenght 3", "@format emial", "maxLenght", "@url", "@minimum(0)");
    const mended = source("@maxLength 3", "@format email", "maxLength", "@format url", "@minimum 0");
    const project = openProject({ "src/faulty.ts": faulty, "src/mended.ts": mended }, { compiler });
    const [problems, none] = ["src/faulty.ts", "src/mended.ts"].map((name) =>
      tagProblemsIn(project.compiler, project.compiler.adapter.file(project.path(name))),
    );
    project.close();
    const mend = (file, { suggestions: [{ start, end, text }] }) =>
      file.slice(0, start) + text + file.slice(end);
    assert.is(problems.reduceRight(mend, faulty), mended);
    assert.equal(none, []);
  });
}

test.run();
