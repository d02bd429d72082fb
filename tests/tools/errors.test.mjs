import { toolOf } from "schema-of/tools";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildTools } from "./support.mjs";

const methods = (count, parameters = "") =>
  Array.from({ length: count }, (_, at) => `/** Does. */ m${at}(${parameters}) {}`).join("\n");

const SOURCE = `
import { EventEmitter } from "node:events";
/** Parses. */ function parse(text: string): number;
function parse(text: number): number;
function parse(text: unknown) { return Number(text); }
/** Picks. */ function pick<T>(items: T[]) { return items[0]; }
/** Moves. */ function move(id: string, { x }: { x: number }) { return id + x; }
/** Spreads. */ function spread(...args: [string, number]) { return args; }
/** Calls. */ function each(visit: () => void, times: number) { return [visit, times].length; }
/** Streams. */ async function* stream() { yield 1; }
/** Uploads. */ function upload(file: Blob, name: string) { return name + file.size; }
/** Stamps. */ function stamp(): { /** @asType number */ at: Date } { return { at: new Date() }; }
/** Counts. */ function count(this: { total: number }) { return this.total; }
/** Acts. */ function act(/** @hidden */ actor: string) { return actor; }
/** Lists. */ function $list(query: { $top: number }) { return query.$top; }
/** Queries. */ function query(filter: { $top: number }) { return filter.$top; }
/** Sets. */ function set(values: Record<string, number>, key: string) { return values[key]; }
/** Patches. */ function patch(note?: string | null) { return note; }
/** Long. */ function ${"a".repeat(65)}() {}
/** ${"Word. ".repeat(200)}*/ function wordy() {}
function bare() {}
/**
 * Slips.
 * @param nigths How long. @minimum 1
 * @param rooms How many.
 * @maximum 9
 */
function slip(nights: number, rooms: number) { return nights * rooms; }
/** @param size How big. @minLength 1 */
function misfit(size: number) { return size * 2; }
/**
 * Checks.
 * @param id Which. @rule known
 */
function ruled(id: string) { return id; }
class Desk { name = "a"; /** Greets. */ greet() { return this.name; } }
class Mixed { /** A. */ a<T>(value: T) { return value; } /** B. */ b(x: number, [y]: number[]) { return x + y!; } }
class Many { ${methods(129)} }
class Some { ${methods(21)} }
class Lax { ${methods(9, "a?: string, b?: string, c?: string")} }
declare const target: "openai" | "mcp";
declare const anything: any;
`;

const CASES = {
  "toolOf(parse)": [/^error SO314 parse .*overloads/],
  "toolOf(pick)": [/^error SO314 pick .*generic/],
  "toolOf(move)": [/^error SO314 Parameter 2 of move has no name/],
  "toolOf(spread)": [/^error SO314 Parameter 1 of spread has no name/],
  "toolOf(act)": [/^error SO314 Parameter 1 of act is hidden/],
  "toolOf((a: number) => a)": [/^error SO314 .*no declared name/],
  "toolOf(new Desk().greet)": [/^error SO314 .*would lose its "this"/],
  "toolOf(count)": [/^error SO314 .*would lose its "this"/],
  "toolOf(anything)": [/^error SO314 .*has no signature/],
  "toolsOf(anything)": [/^error SO314 toolsOf needs one known object/],
  "toolsOf(new EventEmitter())": [/^error SO314 .*no public method/],
  "toolsOf(new Mixed())": [/^error SO314 a .*generic/, /^error SO314 Parameter 2 of b/],
  "[bare].map(toolOf as never)": [/^error SO301 toolOf exists only at build time/],
  "toolOf(each)": [/^error SO101 each\.visit/],
  "toolOf(stream)": [/^error SO101 stream\(\)/],
  "toolOf(upload)": [/^error SO101 upload\.file/],
  "toolOf(stamp)": [/^error SO310 stamp\(\)\.at: this type cannot be encoded/],
  "toolOf(ruled)": [/^error SO313 ruled\.id: @rule known/],
  "toolOf(misfit)": [/^error SO202 misfit\.size/],
  "toolOf(query, { target })": [/^error SO303 .*"target"/],
  "toolOf($list)": [/^error SO501 \$list: the mcp target needs a tool's name/],
  'toolOf($list, { name: "list" })': [],
  [`toolOf(${"a".repeat(65)}, { target: "openai" })`]: [/^error SO501 .*up to 64/],
  [`toolOf(${"a".repeat(65)}, { target: "gemini" })`]: [],
  'toolOf(query, { target: "gemini", name: "1st" })': [/^error SO501 .*starts with a letter/],
  'toolOf(query, { target: "anthropic" })': [/^error SO502 query\.\$top/],
  'toolOf(set, { target: "openai" })': [/^error SO501 set\.values/],
  'toolsOf(new Many(), { target: "openai" })': [/^error SO501 There are 129 tools/],
  'toolsOf(new Some(), { target: "anthropic" })': [/^error SO501 There are 21 tools/],
  'toolsOf(new Some(), { target: "openai" })': [],
  'toolsOf(new Lax(), { target: "anthropic" })': [/^warning SO502 The tools have 27 optional/],
  'toolOf(patch, { target: "openai" })': [/^warning SO105 patch\.note: .*a patch would clear it/],
  'toolOf(wordy, { target: "openai" })': [/^warning SO502 wordy: the description has/],
  "toolOf(bare)": [/^warning SO503 bare has no description/],
  'toolOf(bare, { warnings: { SO503: "off" } })': [],
  "toolOf(slip)": [/^warning SO204 .*belongs to no parameter/, /^warning SO204 .*belongs to no parameter/],
};

const built = buildTools(SOURCE, Object.fromEntries(Object.keys(CASES).map((call) => [call, call])));

for (const [call, expected] of Object.entries(CASES)) {
  test(call, () => {
    const { messages, make } = built[call];
    assert.is(messages.length, expected.length, messages.join("\n"));
    expected.forEach((pattern, at) => assert.match(messages[at], pattern, messages[at]));
    if (messages[0]?.startsWith("error")) assert.throws(make, /The build could not make/);
  });
}

test("a call that was not transformed says so", () => {
  assert.throws(() => toolOf(() => 1), /toolOf or toolsOf was not transformed/);
});

test.run();
