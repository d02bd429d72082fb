// A schema never refuses a value that the code can give, and drops a constraint only with a warning.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openProject, transformFile } from "../support/schemas.mjs";
import { BAD, EMAIL, GOOD, testVerdicts } from "./support.mjs";

const SOURCE = `${EMAIL}
type Annotated<T, Keywords extends object> = import("schema-of").Annotated<T, Keywords>;
/** @maximum 90 */
type Lat = number;
/** @maximum 180 */
type Lon = number;
/** @minItems 2 */
type Mails = Email[];
/** @maxItems 1 */
type Single = string[];
/** @maxProperties 2 */
type Labels = Record<string, string>;
/** @minProperties 1 */
type Book = Record<string, Email>;
/** @minProperties 2 */
interface Two { a?: 1; b?: 1; mail?: Email }
interface Demanding {
  /** @required */
  mail?: Email;
}
interface Point { lat: Lat; lon: Lon }
interface Query {
  /** @minItems 1 */
  tags?: string[];
  lat?: Lat;
}
interface Customer {
  /** Where we write to. @format email */
  contact: string;
}
interface Guest { contact: string }
interface Caller {
  /** @pattern ^[0-9]+$ */
  contact: string;
}
interface Sender { /** Who sent it. */ mail: Email }
interface Receiver { /** Who gets it. */ mail: Email }
type Short = { /** @maxLength 1 */ code: string };
type Long = { /** @minLength 3 */ code: string };
declare const coin: boolean;
const pair = <T,>(a: T, b: T): [T, T] => [a, b];
const both = <A, B>(a: A, b: B) => ({ a, b });
const update = <T,>(base: T, patch: Partial<T>): T => ({ ...base, ...patch });
const merge = <A, B>(a: A, b: B) => ({ ...a, ...b });
const reply = <A, B>(a: A, b: B) => ({ data: { ...a, ...b } });
const withDefault = <T,>(fallback: T) => (value: T | undefined) => value ?? fallback;
const quoted = <T,>(_texts: TemplateStringsArray, ...values: T[]) => values;
function shift(point: { lat: number }) { point.lat = 500; }
const place = (point: Point, lat: Lat) => { point.lat = lat; };
function* batches(mails: Mails) { yield mails; yield []; }
const send = <T,>(_a: T, _b: T, schema?: InjectSchema<T>) => schema;
`;

const point = (lat, lon = 0) => ({ lat, lon });
const contact = (text) => ({ contact: text });

// prettier-ignore
const KEPT_APART = {
  "(q: Query) => ({ tags: q.tags ?? [] })": [[{ tags: [] }, { tags: ["a"] }], [{ tags: [1] }]],
  "(m?: Mails) => m ?? []": [[[], [GOOD, GOOD]], [[GOOD], [BAD, BAD]]],
  "(m?: Mails) => ({ m: m || [] })": [[{ m: [] }], [{ m: [GOOD] }]],
  "(m: Mails) => (coin ? [] : m)": [[[]], [[GOOD]]],
  "async (m: Mails) => { if (coin) return []; return m; }": [[[]], [[GOOD]]],
  "(m: Mails) => [m, []]": [[[[GOOD, GOOD], []]], [[[GOOD]]]],
  "(m: { to: Mails }) => (coin ? m : { to: [] })": [[{ to: [] }], [{ to: [GOOD] }]],
  "(m?: Mails) => (m ?? []).map((mail) => ({ mail }))": [[[], [{ mail: GOOD }]], [[{ mail: BAD }]]],
  "(m?: Email[]) => m ?? []": [[[], [GOOD]], [[BAD]]],
  "(m?: Annotated<string[], { minItems: 2 }>) => m ?? []": [[[], ["a", "b"]], [["a"]]],
  "(b?: Book) => b ?? {}": [[{}, { a: GOOD }], [{ a: BAD }]],
  "(t?: Two) => t ?? {}": [[{}, { a: 1, b: 1 }], [{ mail: GOOD }, { a: 1, mail: BAD }]],
  "(t?: Two) => t ?? { a: 1 as const }": [[{ a: 1 }, { a: 1, b: 1 }], [{ mail: GOOD }]],
  "(d?: Demanding) => d ?? {}": [[{}, { mail: GOOD }], [{ mail: BAD }]],
  "(q: Query) => ({ lat: q.lat ?? 500 })": [[{ lat: 500 }, { lat: 90 }], [{ lat: 91 }]],
  "(p?: Point) => p ?? { lat: 0, lon: 0 }": [[point(90)], [point(91)]],
  "(lat: Lat, lon: Lon) => [lat, lon]": [[[10, 170]], [[181]]],
  "(lat: Lat, lon: Lon) => both(lat, lon)": [[{ a: 90, b: 180 }], [{ a: 91, b: 0 }]],
  "(a: Lat, b: Lat) => pair(a, b)": [[[90, 90]], [[0, 91]]],
  "(lat: Lat) => pair(lat, 0)": [[[90, 0]], [[91, 0]]],
  "(p: Point, lat: Lat) => update(p, { lat })": [[point(90)], [point(91)]],
  "(a: Lat, b: Lat) => { let x = a; if (coin) x = b; return x; }": [[90], [91]],
  "(lat: Lat, n: number) => { const o = { lat, n }; o.n++; return o; }": [[{ lat: 90, n: 500 }], [{ lat: 91, n: 0 }]],
  "(n: number) => { let x: Lat = n; x++; return x; }": [[90], [91]],
  "({ lat = 0 }: Query) => ({ lat })": [[{ lat: 0 }], [{ lat: 91 }]],
  "(all: Map<Lat, Point>, n: number) => all.get(n)!": [[point(90)], [point(91)]],
  "(parts: Lat[]) => parts.reduce((a, b) => (a > b ? a : b))": [[90], [91]],
  "(parts: Lat[]) => parts.reduce((a, b) => a + b).toFixed()": [["500"], [500]],
  "(parts: number[]) => parts.reduce((a, b) => a + b)": [[500], [""]],
  "(c: Customer | undefined, g: Guest) => { if (c) return c; return g; }": [[contact(BAD), contact(GOOD)], [contact(1)]],
  "(c: Customer, k: Caller) => (coin ? c : k)": [[contact("1"), contact(GOOD)], [contact(BAD)]],
  "(c: Customer, k: Caller) => ({ all: [k, c, null] })": [[{ all: [contact("1"), contact(GOOD), null] }], [{ all: [contact(BAD)] }]],
  "(c: Customer, k: Caller, p: Point) => [c, k, p]": [[[contact("1"), contact(GOOD), point(0)]], [[contact(BAD)]]],
  "(c: Customer, g: Guest) => ({ ...(coin ? c : g) })": [[contact(BAD)], [contact(1)]],
  "(s: Sender, r: Receiver) => (coin ? r : s)": [[{ mail: GOOD }], [{ mail: BAD }]],
  "(s: Short, l: Long) => (coin ? s : l)": [[{ code: "a" }, { code: "abc" }], [{ code: "ab" }]],
  "(a: Labels, b: Labels) => ({ ...a, ...b })": [[{ a: "", b: "", c: "" }], [{ a: 1 }]],
  "(a: Annotated<{ a: 1 }, { maxProperties: 1 }>) => ({ ...a, b: 1 })": [[{ a: 1, b: 1 }], [{ a: 2, b: 1 }]],
  "({ a, ...rest }: Two) => rest": [[{ b: 1 }], [{ mail: BAD }]],
  "(s: Single, t: [string, string]) => (coin ? s : t)": [[["a", "b"], ["a"]], [[1]]],
  "(parts: Lat[]) => parts.reduce((a, b) => a + b, 0)": [[500], [""]],
  "(c: Customer, g: Guest) => pair(c, g)": [[[contact(GOOD), contact(BAD)]], [[contact(GOOD), {}]]],
  "(s: Single) => [...s, ...s]": [[["a", "b"]], [[1]]],
  "(b: Book, l: Labels) => (coin ? b : { ...b, ...l })": [[{ a: BAD }], [{ a: 1 }]],
  "(m?: Mails) => (coin ? { to: m ?? [] } : { to: [''] })": [[{ to: [""] }], [{ to: [1] }]],
  "(lat: Lat) => (coin ? { n: coin ? 3 : lat } : { n: 120 })": [[{ n: 120 }, { n: 90 }], [{ n: "" }]],
  "(m: Mails) => [...batches(m)]": [[[[GOOD, GOOD], []]], [[[GOOD]]]],
  "(p: Point) => { const all = []; all.push(p.lat, p.lon); return all; }": [[[170]], [[181]]],
  "(p: Point, lat: Lat) => { place(p, lat); return p; }": [[point(90)], [point(91)]],
  "(p: Point) => { let { lat } = p; lat++; return p; }": [[point(90)], [point(91)]],
  "(p: Point, key: keyof Point) => ({ ...p, [key]: 0 })": [[point(90)], [point(91)]],
  "(p: Point, at: number) => ({ ...p, [at]: 500 })": [[point(90)], [point(91)]],
  "(p: Point, more: Record<`x-${string}`, number>) => ({ ...p, ...more })": [[point(90)], [point(91)]],
  "(p: Point, more: Record<string, number>) => ({ lon: 0, ...more, lat: p.lat })": [[point(90)], [point(91)]],
  "(p: Point, more: Record<string, number>) => ({ ...more, ...p })": [[point(90)], [point(91)]],
};

// prettier-ignore
const MERGED = {
  "(lat: Lat, lon: Lon) => pair(lat, lon)": [[[10, 170]], [["", 1]]],
  "(lat: Lat) => pair(lat, 500)[1]": [[500], [""]],
  "(a: Annotated<number, { maximum: 1 }>, lon: Lon) => pair(a, lon)": [[[1, 2]], [[1]]],
  "(c: Customer, k: Caller) => pair(c, k)": [[[contact(GOOD), contact("1")]], [[contact(GOOD), {}]]],
  "(m: Mails) => pair(m, [])": [[[[GOOD, GOOD], []]], [[1, 1]]],
  "(p: Point, lat: number) => update(p, { lat })": [[point(500)], [{}]],
  "(p: Point) => merge(p, { lat: 500 })": [[point(500)], [{}]],
  "(p: Point, lat: number) => Object.assign({}, p, { lat })": [[point(500)], [{}]],
  "(parts: Lat[]) => parts.reduce((a, b) => a + b)": [[500], [""]],
  "(parts: Lat[]) => parts.concat(500)": [[[500]], [[""]]],
  "(lat: Lat) => { let x = lat; x = 500; return x; }": [[500], [""]],
  "(lat: Lat) => { let x = lat; x += 1; return { x }; }": [[{ x: 91 }], [{}]],
  "(lat: Lat) => { lat++; return lat; }": [[91], [""]],
  "(lat: Lat, lon: Lon) => { [lat, lon] = [lon, lat]; return lat; }": [[180], [""]],
  "(lat: Lat) => { let x = lat; let y = lat; y = 500; x = y; return x; }": [[500], [""]],
  "(p: Point) => { const copy = { ...p }; copy.lat = 500; return copy; }": [[point(500)], [{}]],
  "(all: Point[]) => { all.forEach((p) => p.lat++); return all; }": [[[point(91)]], [[{}]]],
  "(lat: Lat) => { const all = [lat]; all.push(500); return all; }": [[[1, 500]], [1]],
  "(s: Single) => { const same = s; same.push(''); return s; }": [[["", ""]], [[1]]],
  "(m: Mails) => { m.pop(); return m; }": [[[GOOD]], [[1]]],
  "(l: Labels) => { l.more = ''; return l; }": [[{ a: "", b: "", more: "" }], [{ a: 1 }]],
  "(b: Book) => { delete b.a; return b; }": [[{}], [{ a: 1 }]],
  "({ tags = [] }: Query) => ({ tags })": [[{ tags: [] }], [{ tags: [1] }]],
  "(m: Mails) => { const all = []; all.push(m); all.push([]); return all; }": [[[[]]], [[1]]],
  "(p: Point) => { shift(p); return p; }": [[point(500)], [{}]],
  "(all: Point[]) => { all.forEach(shift); return all; }": [[[point(500)]], [[{}]]],
  "(all: Point[]) => { all.find(Boolean)!.lat++; return all; }": [[[point(91)]], [[{}]]],
  "(all: Point[]) => { for (const [, p] of all.entries()) p.lat++; return all; }": [[[point(91)]], [[{}]]],
  "(o: { p: Point }) => { const { p } = o; p.lat++; return o; }": [[{ p: point(91) }], [{}]],
  "(p: Point, key: keyof Point) => ({ ...p, [key]: 500 })": [[point(500)], [{}]],
  "(p: Point, more: Record<string, number>) => ({ ...p, ...more })": [[point(500)], [{}]],
  "(a: Labels, b: Labels) => merge(a, b)": [[{ a: "", b: "", c: "" }], [{ a: 1 }]],
  "(p: Point) => reply(p, { lat: 500 })": [[{ data: point(500) }], [{}]],
  "(lat: Lat) => withDefault(lat)(500)": [[500], [""]],
  "(lat: Lat, lon: Lon) => quoted`${lat} ${lon}`": [[[10, 170]], [[""]]],
};

const FUNCTIONS = [...Object.keys(KEPT_APART), ...Object.keys(MERGED)];
const DECLARED = FUNCTIONS.map((code, at) => `const f${at} = ${code};`).join("\n");
const resultOf = (code) => `Awaited<ReturnType<typeof f${FUNCTIONS.indexOf(code)}>>`;
const rowsOf = (table, warns) =>
  Object.entries(table).map(([code, [accept, reject]]) => [
    code,
    { type: resultOf(code), accept, reject, warns },
  ]);
const UNPROVEN = /^SO205 .*The code can give a value/;

testVerdicts(
  test,
  `${SOURCE}${DECLARED}
const [lat, lon] = [0 as Lat, 0 as Lon];
const mixed = (p: Point) => ({ safe: p.lat, both: pair(p.lat, p.lon) });
class Counter { count = lat; start = lat; step() { this.count += 1; } }
class Total { sum; constructor(first: Lat) { this.sum = first; } add() { this.sum += 500; } }
let moving = lat;
moving = 500;`,
  {
    ...Object.fromEntries([...rowsOf(KEPT_APART), ...rowsOf(MERGED, UNPROVEN)]),
    "the neighbour of a merged value keeps its tags": {
      type: "ReturnType<typeof mixed>",
      accept: [{ safe: 90, both: [0, 170] }],
      reject: [{ safe: 91, both: [0, 0] }],
      warns: /^SO205 .*\.both: /,
    },
    "a field that a method changes": {
      type: "Counter",
      accept: [{ count: 91, start: 90 }],
      reject: [{ count: 0, start: 91 }],
      warns: UNPROVEN,
    },
    "a field that has its type from the constructor": {
      type: "Total",
      accept: [{ sum: 500 }],
      reject: [{ sum: "" }],
      warns: UNPROVEN,
    },
    "typeof a variable that is changed": {
      type: "typeof moving",
      accept: [500],
      reject: [""],
      warns: UNPROVEN,
    },
    "a wrapper's two arguments": { type: "send(lat, lon)", accept: [170], reject: [""], warns: UNPROVEN },
    "a mapped type over a spread": {
      type: `Readonly<${resultOf("(a: Labels, b: Labels) => ({ ...a, ...b })")}>`,
      accept: [{ a: "", b: "", c: "" }],
      reject: [{ a: 1 }],
    },
    "a mapped type over merged objects": {
      type: `Partial<${resultOf("(c: Customer, k: Caller) => (coin ? c : k)")}>`,
      accept: [{}, contact("1"), contact(GOOD)],
      reject: [contact(BAD)],
    },
  },
);

test("the bytes depend neither on what was checked first, nor on the order of calls", () => {
  const calls = FUNCTIONS.map((code) => `schemaOf<${resultOf(code)}>()`);
  const schemasWith = (prelude, order, isChecked) => {
    const list = order(calls).join(",\n");
    const text = `import { type InjectSchema, schemaOf } from "schema-of";\n${prelude}\n${SOURCE}${DECLARED}\nexport const all = [${list}];`;
    const project = openProject({ "src/main.ts": text });
    if (isChecked)
      project.program.getSemanticDiagnostics(project.program.getSourceFile(project.path("src/main.ts")));
    return order(transformFile(project, "src/main.ts").load().all).map((it) => JSON.stringify(it));
  };
  const reversed = (list) => [...list].reverse();
  const otherFirst = "type Early = [Caller, Guest, Long, Receiver];";
  assert.equal(
    schemasWith(otherFirst, reversed, true),
    schemasWith("", (list) => list, false),
  );
});

test.run();
