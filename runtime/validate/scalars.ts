const spellings = (...words: string[]) =>
  words.flatMap((word) => [word, word[0]!.toUpperCase() + word.slice(1), word.toUpperCase()]);

/** `null`, and the 22 booleans of YAML 1.1. */
const WORDS = new Map<string, boolean | null>([
  ["null", null],
  ...spellings("y", "yes", "true", "on").map((word) => [word, true] as const),
  ...spellings("n", "no", "false", "off").map((word) => [word, false] as const),
]);

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** What a string spells, or the string that spells another scalar. `undefined` if there is none. */
export function otherReading(value: unknown): unknown {
  if (value === null || typeof value === "boolean" || Number.isFinite(value)) return String(value);
  if (typeof value !== "string") return undefined;
  if (!DECIMAL.test(value)) return WORDS.get(value);
  const number = Number(value);
  // A long identifier must not come out as a different one.
  const losesDigits = /^[+-]?\d+$/.test(value) && !Number.isSafeInteger(number);
  return Number.isFinite(number) && !losesDigits ? number : undefined;
}
