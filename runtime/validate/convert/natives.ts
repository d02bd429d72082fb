// The codecs for the platform's own types.
import { type SchemaObject, typesOf } from "../../schema/schema.js";
import { isA, type Members } from "../json.js";
import { type Native, SERIALIZED } from "../marks.js";
import { DAY, readTime, writeTime } from "./dates.js";

export interface NativeCodec {
  /** `undefined` for JSON that no value of this type stands for exactly. */
  decode(json: never): unknown;
  /** Whether `decode` would succeed. */
  test(json: unknown): boolean;
  /** Whether a value is of this type. */
  owns(value: unknown): boolean;
  /** `undefined` for a value that its JSON form would change. `form` has the schema's `type` and `format`. */
  encode(value: never, form: SchemaObject): unknown;
  /** What is wrong with JSON that `decode` refuses. */
  message(json: unknown): string;
}

function unlessThrown<Json>(make: (json: Json) => unknown): (json: Json) => unknown {
  return (json) => {
    try {
      return make(json);
    } catch {
      return undefined;
    }
  };
}

/** Null passes, since the schema of `Date | null` may be one node with two types. */
function withTest(codec: Omit<NativeCodec, "test">): NativeCodec {
  return { ...codec, test: (json) => json === null || codec.decode(json as never) !== undefined };
}

/** Without the flag `u`, `\p{L}` and a character past U+FFFF would mean something else. */
const flagsFor = (source: string) => (/\\[pPu]\{|[\ud800-\udbff]/.test(source) ? "u" : "");

/** What can match half of a character unless the flag `u` is set. */
const MATCHES_ANY_CHARACTER = /\.|\[\^|\\[DSWB]|\\u[dD]|[\udc00-\udfff]|-(?:\\u[eEfF]|[\ue000-\uffff])/;

function keepsItsMeaning({ source, flags }: RegExp): boolean {
  if (flags === flagsFor(source)) return true;
  return flags === "u" && !MATCHES_ANY_CHARACTER.test(source.replace(/\\[\\.[]/g, "_"));
}

function toBigInt(json: number | string): bigint | undefined {
  const isExact = typeof json === "string" ? /^(?:0|-?[1-9]\d*)$/.test(json) : Number.isSafeInteger(json);
  return isExact ? BigInt(json) : undefined;
}

function mapOf(toKey: (name: string) => unknown, keyType: string): NativeCodec {
  const isKey = (name: string) => toKey(name) !== undefined && String(toKey(name)) === name;
  const test = (object: unknown) => keyType === "string" || Object.keys(object ?? {}).every(isKey);
  return {
    decode: (object: Members) =>
      test(object) ? new Map(Object.entries(object).map(([name, value]) => [toKey(name), value])) : undefined,
    test,
    owns: (value) => isA("Map", value),
    encode: (map: Map<string, unknown>) =>
      [...map.keys()].every((key) => typeof key === keyType) ? Object.fromEntries(map) : undefined,
    message: () => "must have names that are numbers as JavaScript writes them",
  };
}

export const nativeCodecs: Record<Native | typeof SERIALIZED, NativeCodec> = {
  Date: {
    decode(text: string) {
      const time = readTime(text);
      return Number.isNaN(time) ? undefined : new Date(time);
    },
    test: (text) => text === null || !Number.isNaN(readTime(text as string)),
    owns: (value) => value instanceof Date || isA("Date", value),
    encode(date: Date, { format }) {
      const time = date.getTime();
      return format === "date" && time % DAY === 0 ? writeTime(time)?.slice(0, 10) : writeTime(time);
    },
    message: () => "must be a time that a Date can hold",
  },
  URL: withTest({
    decode: unlessThrown((text: string) => new URL(text)),
    owns: (value) => isA("URL", value),
    encode: (url: URL) => url.href,
    message: () => "must be an address that a URL can hold",
  }),
  RegExp: withTest({
    decode: unlessThrown((source: string) => new RegExp(source, flagsFor(source))),
    owns: (value) => isA("RegExp", value),
    encode: (pattern: RegExp) => (keepsItsMeaning(pattern) ? pattern.source : undefined),
    message: () => "must be a valid regex",
  }),
  bigint: withTest({
    decode: toBigInt,
    owns: (value) => typeof value === "bigint",
    encode: (value: bigint, form) => (typesOf(form).includes("string") ? String(value) : Number(value)),
    message: (json) =>
      typeof json === "number"
        ? `must be within ±${Number.MAX_SAFE_INTEGER}, past which a JSON number loses digits`
        : "must be an integer in decimal digits",
  }),
  Set: {
    decode: (items: unknown[]) => new Set(items),
    test: () => true,
    owns: (value) => isA("Set", value),
    encode: (set: Set<unknown>) => [...set],
    message: () => "must be an array",
  },
  Map: mapOf(String, "string"),
  "Map of number keys": mapOf(Number, "number"),
  "Map of bigint keys": mapOf(toBigInt, "bigint"),
  [SERIALIZED]: {
    decode: () => undefined,
    test: () => true,
    owns: (value) => typeof (value as Members | null | undefined)?.toJSON === "function",
    encode: (value: { toJSON(): unknown }) => value.toJSON(),
    message: () => "cannot be decoded",
  },
};

/** Why `encode` left a value of one of these types as it was. */
export function whyNotEncoded(value: unknown): string | undefined {
  if (isA("Date", value) && !writeTime(Number(value))) return "must be a valid Date of the years 0 to 9999";
  return isA("RegExp", value) && !keepsItsMeaning(value as RegExp)
    ? "has flags, or lacks the flag u, which its JSON form cannot tell"
    : undefined;
}
