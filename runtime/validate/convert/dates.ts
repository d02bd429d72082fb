// `new Date(text)` guesses at text that is no ISO date, and misreads some that is, so dates are read here.
// Writing them here too is several times as fast as `toISOString`.

const ISO_DATE =
  /^\d{4}-\d\d-\d\d(?:[Tt\s]\d\d:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?:[Zz]|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/;

const MINUTE = 60_000;
export const DAY = 86_400_000;

/** The calendar repeats after this long. `Date.UTC` takes the years 0 to 99 for 1900 to 1999. */
const FOUR_CENTURIES = 146_097 * DAY;

const digitAt = (text: string, at: number) => text.charCodeAt(at) - 48;
const pairAt = (text: string, at: number) => digitAt(text, at) * 10 + digitAt(text, at + 1);
const isDigitAt = (text: string, at: number) =>
  at < text.length && digitAt(text, at) >= 0 && digitAt(text, at) <= 9;

/** A time without an offset is in UTC. Digits past the millisecond are dropped. */
export function readDate(text: string): Date | undefined {
  if (!ISO_DATE.test(text)) return undefined;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2) + 400;
  const month = pairAt(text, 5);
  const day = pairAt(text, 8);
  const midnight = Date.UTC(year, month - 1, day);
  if (month < 1 || month > 12 || day < 1 || (day > 28 && midnight >= Date.UTC(year, month))) return undefined;
  if (text.length === 10) return new Date(midnight - FOUR_CENTURIES);

  const hour = pairAt(text, 11);
  let time = (hour * 60 + pairAt(text, 14)) * MINUTE;
  let at = 16;
  if (text[at] === ":") {
    time += pairAt(text, 17) * 1000;
    at = 19;
  }
  if (text[at] === ".")
    for (let unit = 100; isDigitAt(text, ++at); unit = Math.floor(unit / 10))
      time += digitAt(text, at) * unit;
  return hour > 23 ? undefined : new Date(midnight - FOUR_CENTURIES + time - offsetAt(text, at));
}

/** Reads `Z`, `+01`, `+0100` or `+01:00` at the end of a text. */
function offsetAt(text: string, at: number): number {
  const length = text.length - at;
  if (length < 3) return 0;
  const minutes = pairAt(text, at + 1) * 60 + (length > 3 ? pairAt(text, text.length - 2) : 0);
  return (text[at] === "-" ? -minutes : minutes) * MINUTE;
}

/** The character code of a number's digit, where `unit` is 1, 10, 100 or 1,000. */
const digit = (number: number, unit: number) => 48 + (Math.floor(number / unit) % 10);

const [DASH, COLON, DOT, T, Z] = [45, 58, 46, 84, 90];

/** What `toISOString` gives, for a valid date. */
export function writeDate(date: Date): string {
  const year = date.getUTCFullYear();
  if (year < 0 || year > 9999) return date.toISOString();
  const month = date.getUTCMonth() + 1;
  const day = date.getUTCDate();
  const time = ((date.getTime() % DAY) + DAY) % DAY;
  const hour = Math.floor(time / (60 * MINUTE));
  const minute = Math.floor(time / MINUTE) % 60;
  const milliseconds = time % MINUTE;
  // prettier-ignore
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH,
    digit(day, 10), digit(day, 1), T,
    digit(hour, 10), digit(hour, 1), COLON,
    digit(minute, 10), digit(minute, 1), COLON,
    digit(milliseconds, 10_000), digit(milliseconds, 1000), DOT,
    digit(milliseconds, 100), digit(milliseconds, 10), digit(milliseconds, 1), Z,
  );
}
