// What else a scalar may be meant as, under `lenient`. Each reading gives `undefined` where it has none.
import { isA } from "../json.js";

const spellings = (...words: string[]) =>
  words.flatMap((word) => [word, word[0]!.toUpperCase() + word.slice(1), word.toUpperCase()]);

/** The 22 booleans of YAML 1.1, and the two digits. */
const BOOLEANS = new Map<unknown, boolean>([
  ...spellings("y", "yes", "true", "on", "1").map((word) => [word, true] as const),
  ...spellings("n", "no", "false", "off", "0").map((word) => [word, false] as const),
]);

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A number keeps any decimal of this many digits. */
const SURE_DIGITS = 15;

const significantDigits = (decimal: string) =>
  /[1-9](?:\d*[1-9])?/.exec(decimal.replace(/\.|e.*/gi, ""))?.[0] ?? "";

/** Most numbers in a query are short and whole, and need no pattern. */
function asShortInteger(text: string): number | undefined {
  if (text.length === 0 || text.length > 9) return undefined;
  let number = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return undefined;
    number = number * 10 + digit;
  }
  return number;
}

/** Text is never rounded: a long identifier or amount must not come out as a different one. */
function asNumber(text: unknown): number | undefined {
  if (typeof text !== "string") return undefined;
  const short = asShortInteger(text);
  if (short !== undefined || !DECIMAL.test(text)) return short;
  const number = Number(text);
  const isInRange = /e/i.test(text) ? Number.isFinite(number) : Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  return isInRange && significantDigits(text) === significantDigits(String(number)) ? number : undefined;
}

/** A long number may have been rounded when its JSON was parsed, so its text is not known. */
function asText(value: unknown): string | undefined {
  if (typeof value === "boolean" || Number.isSafeInteger(value)) return String(value);
  const isFraction = Number.isFinite(value) && !Number.isInteger(value);
  return isFraction && significantDigits(String(value)).length <= SURE_DIGITS ? String(value) : undefined;
}

/** By the type that they give, in the order in which they are tried. */
export const READINGS: Record<"number" | "boolean" | "null" | "string", (value: unknown) => unknown> = {
  number: asNumber,
  boolean: (text) => (text === "true" ? true : text === "false" ? false : BOOLEANS.get(text)),
  null: (text) => (text === "null" ? null : undefined),
  string: asText,
};

/** The list or object that a text spells in JSON, unless a number in it would be rounded. */
export function asJson(text: unknown): object | undefined {
  if (typeof text !== "string" || !/^\s*[[{]/.test(text)) return undefined;
  try {
    const json = JSON.parse(text) as object;
    const numbers =
      text
        .replace(/\\./g, "")
        .replace(/"[^"]*"/g, "")
        .match(/-?\d[\d.e+-]*/gi) ?? [];
    return numbers.every((number) => asNumber(number) !== undefined) ? json : undefined;
  } catch {
    return undefined;
  }
}

/** What a form sends for a field that was left empty, or for a file that was not chosen. */
export function isBlank(value: unknown): boolean {
  if (typeof value === "string") return value.trim() === "";
  const file = value as { name?: string; size?: number } | undefined;
  return file?.size === 0 && isA("File", file) && file.name === "";
}
