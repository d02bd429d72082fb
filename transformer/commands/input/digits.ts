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

/** Whatever looks like a number of 16 digits or more, or like one with a large exponent. */
const LONG_NUMBER = /(?<![\w.])(?:0[xob]\w{13,}|[\d.]{16,}(?:e[-+]?\d+)?|[\d.]+e[-+]?\d{3,})/gi;

/** A quick test of a whole text. If it says no, none of the numbers in it is rounded. */
export function mayHaveRoundedNumbers(text: string): boolean {
  return text.match(LONG_NUMBER)?.some((found) => String(Number(found)) !== found) ?? false;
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
