import { ValidationError } from "schema-of/tools";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { brokenRules, VENDORS } from "../targets/vendor-rules.mjs";
import { buildTools, clean, rejection } from "./support.mjs";

const SOURCE = `
import { EventEmitter } from "node:events";
/** @format email */
type Email = string;
interface Booking {
  guest: Email; until: Date; extras: Set<string>; prices: Map<string, bigint>;
  /** @writeOnly */
  doorCode: string;
}
let runs = 0;
/**
 * Books a room.
 * @param guest Who stays.
 * @param nights How long. @minimum 1
 * @returns The booking.
 */
async function book(guest: Email, from: Date, nights = 2): Promise<Booking> {
  runs++;
  const until = new Date(+from + nights * 864e5);
  const row = { guest, until, extras: new Set(["tea"]), prices: new Map([["tea", 3n]]), doorCode: "1", secret: "x" };
  return row;
}
/** Counts. */
const count = () => runs;

interface Query { /** Words. */ text: string; limit?: number; since?: Date }
/**
 * Searches.
 * @param query.limit At most. @maximum 50
 */
const search = ({ text, limit = 10, since }: Query, signal: AbortSignal) => ({ text, limit, year: since?.getUTCFullYear(), signal: signal.constructor.name });
/** Pings. */
const ping = (_: Record<string, never>) => "pong";
/** Pages. */
const page = (options: { size?: number } = { size: 5 }) => options;
/** Waits. */
const wait = (signal: AbortSignal | undefined, label: string) =>
  new Promise<string>((resolve) => signal!.addEventListener("abort", () => resolve(label)));
/** Tags. */
function tag(/** The post. @minLength 2 */ id: string, /** @hidden */ actor = "bot", ...tags: Email[]) { return [id, actor, ...tags]; }
/** Looks. */
function odd(constructor?: string, __proto__?: number, when = new Date(0), sizes = [1, 2]) { return [constructor ?? "none", __proto__ ?? 0, +when, sizes]; }
/** Draws. */
const draw = (shape: { kind: "dot" } | { kind: "line"; length: number }) => shape.kind;
/** Dates. */
const day = (date: Date) => date.getUTCDate();

function traced<A extends unknown[], R>(run: (...args: A) => R) { return (...args: A) => run(...args); }
const reserve = traced(book);
/** Gives the first. */
function first<T>(items: T[]): T | undefined { return items[0]; }

class Room {
  constructor(readonly id: number, private readonly key: string, readonly opened: Date | string) {}
  describe() { return this.key; }
}
class Token { constructor(private readonly text: string) {} toJSON() { return { hint: this.text[0]! }; } }
/** Opens. */
const open = () => ({ room: new Room(1, "k", new Date(0)), token: new Token("secret") });
/** Forgets. */
const forget: () => void = () => ({ secret: 1 });
/** Lies. */
const lie = () => ({ mail: "secret" }) as { mail: Email };
/** Fails. */
const crash = (): number => { throw new RangeError("full"); };
/** Anything. */
const loose = (): { data: unknown } => ({ data: { tags: new Set(["a"]), at: new Date(0) } });

class Money { constructor(readonly cents: number) {} plus(cents: number) { return new Money(this.cents + cents); } }
/** @pattern ^\\d+c$ */
type Cents = string;
const money = codec<Money, Cents>({ decode: (text) => new Money(parseInt(text)), encode: ({ cents }) => cents + "c" });
/**
 * Tips.
 * @param cents How much. @rule even
 * @param note Why. @trim
 */
const tip = (price: Money, cents: number, note = "") => ({ total: price.plus(cents), note });
const even = (value: number) => value % 2 === 0 || "must be even";

interface Named {
  /**
   * Renames.
   * @param name The new one. @minLength 2
   */
  rename(name: string): string;
}
class Store<Item> extends EventEmitter {
  protected items: Item[] = [];
  /** Adds. */
  add(item: Item): Item[] { this.items.push(item); return this.items; }
  /** @hidden */
  drop() {}
}
class Desk extends Store<Email> implements Named {
  name = "desk";
  onChange?: () => void;
  constructor(public log: (text: string) => void = () => {}) { super(); }
  rename(to: string) { return (this.name = to); }
  /** Greets. */
  greet = () => "Hello from " + this.name;
  /** Says nothing of being hidden. */
  override drop() {}
  override emit(event: string) { return super.emit(event); }
  override toString() { return this.name; }
  get helper() { return () => 1; }
  /** @internal */
  debug() {}
  private secret() {}
  protected guarded() {}
  #own() {}
  static create() { return new Desk(); }
  tools() { return void [this.secret, this.#own]; }
}
const desk = new Desk();
`.replace("tools() {", "/** @ignore */ tools() {");

const built = buildTools(SOURCE, {
  ...Object.fromEntries(
    "book count search page ping wait tag odd draw day reserve open forget lie crash loose"
      .split(" ")
      .map((name) => [name, `toolOf(${name})`]),
  ),
  ...Object.fromEntries(VENDORS.map((target) => [target, `toolOf(book, { target: "${target}" })`])),
  strictDraw: `toolOf(draw, { target: "openai" })`,
  geminiDay: `toolOf(day, { target: "gemini" })`,
  first: "toolOf(first<Email>)",
  bound: "toolOf(desk.rename.bind(desk))",
  inline: `toolOf(/** Doubles. */ (value: number) => value * 2, { name: "double" })`,
  lenient: "toolOf(book, { lenient: true, strip: true })",
  tip: "toolOf(tip, { codecs: [money], rules: { even } })",
  desk: "toolsOf(new Desk())",
  object: "toolsOf({ reserve: book, count, limit: 3, Room })",
});
const tool = (name) => clean(built[name]);

const STAY = { guest: "ada@example.com", from: "2030-01-01T00:00:00Z" };
const BOOKED = { guest: STAY.guest, until: "2030-01-03T00:00:00.000Z", extras: ["tea"], prices: { tea: 3 } };

test("a declaration gives the name, the description and both schemas", () => {
  const { name, description, inputSchema, outputSchema } = tool("book");
  assert.equal([name, description], ["book", "Books a room."]);
  assert.equal(inputSchema, {
    type: "object",
    properties: {
      guest: { description: "Who stays.", type: "string", format: "email" },
      from: { type: "string", format: "date-time" },
      nights: { description: "How long.", default: 2, type: "number", minimum: 1 },
    },
    required: ["guest", "from"],
    additionalProperties: false,
  });
  assert.is(outputSchema.description, "The booking.");
  assert.equal(Object.keys(outputSchema.properties), Object.keys(BOOKED));
  assert.equal(outputSchema.required, Object.keys(BOOKED));
});

test("call decodes the arguments, and encodes only what the result declares for reading", async () => {
  assert.equal(await tool("book").call(STAY), BOOKED);
  assert.equal(await tool("book").call(JSON.stringify(STAY)), BOOKED);
  assert.equal(await tool("open").call(), {
    room: { id: 1, opened: "1970-01-01T00:00:00.000Z" },
    token: { hint: "s" },
  });
  assert.equal(await tool("loose").call(), { data: { tags: ["a"], at: "1970-01-01T00:00:00.000Z" } });
  assert.is(await tool("forget").call(""), null);
});

test("wrong arguments reject with a ValidationError, and the function does not run", async () => {
  const before = await tool("count").call();
  for (const [args, message] of [
    [{ ...STAY, nights: 0 }, /#\/nights: must be at least 1/],
    [{ ...STAY, guest: "ada" }, /#\/guest/],
    [{ ...STAY, nights: null }, /#\/nights/],
    [{ ...STAY, room: 1 }, /room/],
    [undefined, /guest/],
    [[], /object/],
    ['{"guest": ', /must be a JSON object/],
  ]) {
    const error = await rejection(tool("book").call(args));
    assert.instance(error, ValidationError);
    assert.match(error.message, message);
  }
  assert.is(await tool("count").call(), before);
});

test("a fault of the function is no ValidationError, and shows nothing of its result", async () => {
  assert.instance(await rejection(tool("crash").call()), RangeError);
  const error = await rejection(tool("lie").call());
  assert.not.instance(error, ValidationError);
  assert.is(error.message, "lie ran, but its result does not fit its type.");
  assert.instance(error.cause, ValidationError);
});

test("a lone object gives its members, with what the signature adds to them", async () => {
  const search = tool("search");
  assert.equal(search.inputSchema.properties, {
    text: { description: "Words.", type: "string" },
    limit: { description: "At most.", default: 10, type: "number", maximum: 50 },
    since: { type: "string", format: "date-time" },
  });
  const found = await search.call({ text: "a", since: STAY.from });
  assert.equal(found, { text: "a", limit: 10, year: 2030, signal: "AbortSignal" });
  assert.instance(await rejection(search.call({ text: "a", limit: 51 })), ValidationError);
  assert.equal(
    [await tool("page").call({}), await tool("page").call({ size: 1 })],
    [{ size: 5 }, { size: 1 }],
  );
  assert.is(await tool("ping").call({}), "pong");
  assert.is(await tool("draw").call({ kind: "dot" }), "dot");
  assert.is(await tool("strictDraw").call({ shape: { kind: "dot" } }), "dot");
  assert.is(await tool("day").call({ date: STAY.from }), 1);
});

test("a signal is no argument, and reaches the function", async () => {
  const wait = tool("wait");
  assert.equal(Object.keys(wait.inputSchema.properties), ["label"]);
  const controller = new AbortController();
  const waiting = wait.call({ label: "stopped" }, { signal: controller.signal });
  controller.abort();
  assert.is(await waiting, "stopped");
  assert.is(
    (await rejection(wait.call({ label: "late" }, { signal: controller.signal }))).name,
    "AbortError",
  );
});

test("rest, hidden and oddly named parameters", async () => {
  const [tag, odd] = [tool("tag"), tool("odd")];
  assert.equal(await tag.call({ id: "p1", tags: [STAY.guest] }), ["p1", "bot", STAY.guest]);
  assert.equal(await tag.call({ id: "p1" }), ["p1", "bot"]);
  for (const args of [{ id: "p" }, { id: "p1", actor: "root" }, { id: "p1", tags: ["a"] }])
    assert.instance(await rejection(tag.call(args)), ValidationError);
  assert.equal(await odd.call({}), ["none", 0, 0, [1, 2]]);
  assert.equal(await odd.call('{"__proto__": 7}'), ["none", 7, 0, [1, 2]]);
  const { when, sizes } = odd.inputSchema.properties;
  assert.equal([when.default, sizes.default], [undefined, [1, 2]]);
});

test("wrapped, bound, instantiated and inline functions keep their comments and tags", async () => {
  const reserve = tool("reserve");
  assert.equal([reserve.name, reserve.description], ["reserve", "Books a room."]);
  assert.equal(reserve.inputSchema, tool("book").inputSchema);
  assert.equal(await reserve.call(STAY), BOOKED);
  assert.equal(tool("first").inputSchema.properties.items.items, { type: "string", format: "email" });
  assert.equal([tool("first").name, await tool("first").call({ items: [] })], ["first", null]);
  assert.equal([tool("bound").name, await tool("bound").call({ to: "ab" })], ["rename", "ab"]);
  assert.equal([tool("inline").name, tool("inline").description], ["double", "Doubles."]);
});

test("each vendor gets a schema that it takes, and call enforces the rest", async () => {
  for (const target of VENDORS) {
    assert.equal(brokenRules(target, tool(target).inputSchema), [], target);
    assert.instance(await rejection(tool(target).call({ ...STAY, nights: 0 })), ValidationError);
  }
  assert.equal(tool("openai").inputSchema.required, ["guest", "from", "nights"]);
  assert.equal(await tool("openai").call({ ...STAY, nights: null }), BOOKED);
});

test("a result that is no object has an outputSchema only where the target takes one", () => {
  for (const name of ["day", "forget", "first", "tag"]) assert.not.ok("outputSchema" in tool(name), name);
  assert.equal(tool("geminiDay").outputSchema, { type: "number" });
});

test("the validator's options apply", async () => {
  assert.equal(await tool("lenient").call({ ...STAY, nights: "2", mood: "calm" }), BOOKED);
  const tip = tool("tip");
  assert.equal(tip.inputSchema.properties.price, { type: "string", pattern: "^\\d+c$" });
  assert.equal(tip.outputSchema.properties.total, tip.inputSchema.properties.price);
  assert.equal(await tip.call({ price: "100c", cents: 20, note: " ok " }), { total: "120c", note: "ok" });
  assert.match((await rejection(tip.call({ price: "100c", cents: 1 }))).message, "#/cents: must be even");
});

test("toolsOf exposes the user's own public methods, and keeps this", async () => {
  const tools = Object.fromEntries(tool("desk").map((it) => [it.name, it]));
  assert.equal(Object.keys(tools).sort(), ["add", "greet", "rename"]);
  assert.is(tools.rename.description, "Renames.");
  assert.instance(await rejection(tools.rename.call({ to: "a" })), ValidationError);
  await tools.rename.call({ to: "Oslo" });
  assert.is(await tools.greet.call(), "Hello from Oslo");
  assert.equal(await tools.add.call({ item: STAY.guest }), [STAY.guest]);
  assert.instance(await rejection(tools.add.call({ item: "ada" })), ValidationError);
  assert.equal(
    tool("object").map(({ name, description }) => `${name}: ${description}`),
    ["reserve: Books a room.", "count: Counts."],
  );
});

test("a file with no import declaration gets its tools too, on TypeScript 4.9 as well", async () => {
  const header = `import tools = require("schema-of/tools");\n`;
  const source = "/** Adds. */ async function add(a: number, b = 1) { return a + b; }";
  const calls = { one: "tools.toolOf(add)", all: "tools.toolsOf({ add }, { lenient: true })" };
  const { one, all } = buildTools(source, calls, { header, compilers: ["4.9"] });
  assert.equal([await clean(one).call({ a: 1 }), await clean(all)[0].call({ a: "2" })], [2, 3]);
});

test.run();
