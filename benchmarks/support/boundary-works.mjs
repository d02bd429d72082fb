// Five works of a server, as a module for each tool. Only zod among the peers can encode.
export const OURS = `import { validatorOf } from "schema-of/validate";
type Pay = { by: "card"; last4: string } | { by: "cash" };
interface Line { sku: string; count: number; price: number; shipped: Date | null }
interface Order { id: string; placed: Date; state: "open" | "paid"; lines: Line[]; pay: Pay }
interface Loose { id: string; placed: string; state: "open" | "paid"; lines: { sku: string; count: number }[]; pay: Pay }
interface Query {
  /** @default 20 */
  limit?: number;
  page: number;
  archived: boolean;
  q?: string;
}
const order = validatorOf<Order>({ decode: true });
export const decode = order.assert, encode = order.encode;
export const convert = validatorOf<Query>({ lenient: true, defaults: true }).assert;
export const strip = validatorOf<Loose>({ strip: true }).assert;
export const explain = (value: unknown) => order["~standard"].validate(value).issues![0]!.message;`;

const zod = (wrap) => `import * as z from "zod";
const wrap = ${wrap};
const date = z.codec(z.iso.datetime({ offset: true }), z.date(), { decode: (text) => new Date(text), encode: (value) => value.toISOString() });
const pay = (object) => z.discriminatedUnion("by", [object({ by: z.literal("card"), last4: z.string() }), object({ by: z.literal("cash") })]);
const state = z.enum(["open", "paid"]);
const line = z.strictObject({ sku: z.string(), count: z.number(), price: z.number(), shipped: date.nullable() });
const order = wrap(z.strictObject({ id: z.string(), placed: date, state, lines: z.array(line), pay: pay(z.strictObject) }));
const query = wrap(z.strictObject({ limit: z.coerce.number().default(20), page: z.coerce.number(), archived: z.stringbool(), q: z.string().optional() }));
const loose = wrap(z.object({ id: z.string(), placed: z.string(), state, lines: z.array(z.object({ sku: z.string(), count: z.number() })), pay: pay(z.object) }));
export const decode = (value) => order.parse(value), encode = (value) => z.encode(order, value);
export const convert = (value) => query.parse(value), strip = (value) => loose.parse(value);
export const explain = (value) => order["~standard"].validate(value).issues[0].message;`;

const valibot = `import * as v from "valibot";
const date = v.pipe(v.string(), v.isoTimestamp(), v.toDate());
const pay = (object) => v.variant("by", [object({ by: v.literal("card"), last4: v.string() }), object({ by: v.literal("cash") })]);
const state = v.picklist(["open", "paid"]);
const line = v.strictObject({ sku: v.string(), count: v.number(), price: v.number(), shipped: v.nullable(date) });
const order = v.strictObject({ id: v.string(), placed: date, state, lines: v.array(line), pay: pay(v.strictObject) });
const number = v.pipe(v.string(), v.toNumber());
const query = v.strictObject({ limit: v.optional(number, "20"), page: number, archived: v.pipe(v.string(), v.parseBoolean()), q: v.optional(v.string()) });
const loose = v.object({ id: v.string(), placed: v.string(), state, lines: v.array(v.object({ sku: v.string(), count: v.number() })), pay: pay(v.object) });
export const decode = (value) => v.parse(order, value), convert = (value) => v.parse(query, value), strip = (value) => v.parse(loose, value);
export const explain = (value) => order["~standard"].validate(value).issues[0].message;`;

const arkType = `import { type } from "arktype";
const pay = (rest) => type({ "+": rest, by: "'card'", last4: "string" }).or({ "+": rest, by: "'cash'" });
const line = type({ "+": "reject", sku: "string", count: "number", price: "number", shipped: "string.date.iso.parse | null" });
const order = type({ "+": "reject", id: "string", placed: "string.date.iso.parse", state: "'open' | 'paid'", lines: line.array(), pay: pay("reject") });
const flag = type("'true' | 'false'").pipe((text) => text === "true");
const query = type({ "+": "reject", limit: "string.numeric.parse = '20'", page: "string.numeric.parse", archived: flag, "q?": "string" });
const loose = type({ "+": "delete", id: "string", placed: "string", state: "'open' | 'paid'", lines: type({ "+": "delete", sku: "string", count: "number" }).array(), pay: pay("delete") });
export const decode = order.assert, convert = query.assert, strip = loose.assert;
export const explain = (value) => order["~standard"].validate(value).issues[0].message;`;

export const PEERS = { zod: zod("(same) => same"), "z.compile": zod("z.compile"), valibot, ArkType: arkType };

/** `node time.mjs FILE WORK` prints the nanoseconds of processor time per value, and one result. */
export const TIMER = `const [file, work] = process.argv.slice(2);
const loaded = await import(file), tool = loaded.default ?? loaded;
const stamp = (i) => new Date(1.7e12 + i * 1e7).toISOString();
const line = (_, n) => ({ sku: "s" + n, count: n, price: n / 4, shipped: n % 2 ? stamp(n) : null });
const order = (i) => ({ id: "o" + i, placed: stamp(i), state: i % 2 ? "open" : "paid", lines: Array.from({ length: 1 + (i % 6) }, line), pay: i % 2 ? { by: "cash" } : { by: "card", last4: "1234" } });
const make = {
  decode: order,
  strip: order,
  encode: (i) => tool.decode(order(i)),
  convert: (i) => ({ page: String(i), archived: "true", q: "lamp" }),
  explain: (i) => ({ ...order(i), state: 1 }),
}[work];
const values = Array.from({ length: 64 }, (_, i) => make(i)), run = tool[work];
let result;
function lap(ms) {
  let count = 0;
  for (const end = performance.now() + ms; performance.now() < end; count += values.length)
    for (const value of values) result = run(value);
  return count;
}
lap(400);
const start = process.cpuUsage(), count = lap(400), { user, system } = process.cpuUsage(start);
const sorted = (_, value) => (value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value);
console.log(JSON.stringify([((user + system) * 1000) / count, JSON.stringify(result, sorted)]));`;
