// A double holds 15 to 17 digits, and a file may have more: 9007199254740993 is read as 9007199254740992.

/** A number in one spelling, such as `15e-1` for `1.50`. Two numbers are equal if these are. */
export type Digits = `${string}e${number}`;

export function digitsOf(text: string): Digits {
  const sign = text.startsWith("-") ? "-" : "";
  const unsigned = text.replace(/^[-+]/, "");
  const [mantissa = "", exponent = "0"] = /^0[xob]/.test(unsigned)
    ? [`${BigInt(unsigned)}`]
    : unsigned.split(/e/i);
  const [whole = "", fraction = ""] = mantissa.split(".");
  const all = (whole + fraction).replace(/^0+/, "");
  const significant = all.replace(/(?<!0)0+$/, "");
  if (significant === "") return "0e0";
  return `${sign}${significant}e${Number(exponent) - fraction.length + all.length - significant.length}`;
}

/** Whether reading a number changes it. As the validator does, this takes a double for its shortest decimal. */
export function isRounded(text: string): boolean {
  if (String(Number(text)) === text) return false;
  const digits = digitsOf(text);
  return !Number.isFinite(Number(digits)) || digitsOf(String(Number(digits))) !== digits;
}

/** V8 searches ten times as fast for 16 digits that are spelled out as for `{16}`. */
const LONG_DECIMAL = new RegExp(String.raw`${"[\\d.]".repeat(16)}+(?:e[-+]?\d+)?`, "gi");
/** A large exponent, or a long number in another base. The lookahead passes over most hashes and UUIDs. */
const RARE_NUMBER = /[\d.]e[-+]?\d{3,}(?![\w"-])|0[xob]\w{13}/i;

/** A quick test of a whole text. If it says no, no number in it is rounded to a magnitude that `matters`. */
export function mayHaveRoundedNumbers(text: string, matters: (magnitude: number) => boolean): boolean {
  const isSuspect = (found: string) => matters(Number(found)) && String(Number(found)) !== found;
  return RARE_NUMBER.test(text) || (text.match(LONG_DECIMAL)?.some(isSuspect) ?? false);
}

export function isExactMultiple(value: Digits, step: Digits): boolean {
  const parts = [value, step].map((digits) => digits.split("e") as [string, string]);
  const lowest = Math.min(...parts.map(([, exponent]) => Number(exponent)));
  const [dividend, divisor] = parts.map(
    ([digits, exponent]) => BigInt(digits) * 10n ** BigInt(Number(exponent) - lowest),
  );
  return dividend! % divisor! === 0n;
}

/** The ways in which numbers are written, under the double that they are read as. */
export function spellingsOf(texts: Iterable<string>): Map<number, Set<Digits>> {
  const spellings = new Map<number, Set<Digits>>();
  for (const text of texts) {
    const digits = digitsOf(text);
    spellings.set(Number(digits), (spellings.get(Number(digits)) ?? new Set<Digits>()).add(digits));
  }
  return spellings;
}
