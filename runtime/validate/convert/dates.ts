// `new Date(text)` guesses at text that is no ISO date, and misreads some that is, so dates are read here.
// The arithmetic is also several times as fast as the methods of `Date`, in both directions.

const ISO_DATE =
  /^\d{4}-\d\d-\d\d(?:[Tt\s]\d\d:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?:[Zz]|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/;

const MINUTE = 60_000;
export const DAY = 86_400_000;

// Years are counted from March, which puts a leap day last, and from the year -400, which keeps them positive.
const FIRST_YEAR = -400;
const DAYS_BEFORE_1970 = 865_565;

const daysBeforeYear = (year: number) => year * 365 + (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
const daysBeforeMonth = (sinceMarch: number) => ((153 * sinceMarch + 2) / 5) | 0;

/** The days from 1970 to the first of a month. December is followed by month 13. */
function firstDayOf(year: number, month: number): number {
  const days =
    month > 2
      ? daysBeforeYear(year - FIRST_YEAR) + daysBeforeMonth(month - 3)
      : daysBeforeYear(year - FIRST_YEAR - 1) + daysBeforeMonth(month + 9);
  return days - DAYS_BEFORE_1970;
}

const digitAt = (text: string, at: number) => text.charCodeAt(at) - 48;
const pairAt = (text: string, at: number) => digitAt(text, at) * 10 + digitAt(text, at + 1);

/** Milliseconds since 1970, or `NaN`. A time without an offset is in UTC. Digits past the millisecond are dropped. */
export function readTime(text: string): number {
  if (!ISO_DATE.test(text)) return NaN;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const month = pairAt(text, 5);
  const day = pairAt(text, 8);
  const days = firstDayOf(year, month) + day - 1;
  if (month < 1 || month > 12 || day < 1 || (day > 28 && days >= firstDayOf(year, month + 1))) return NaN;
  if (text.length === 10) return days * DAY;

  const hour = pairAt(text, 11);
  let time = (hour * 60 + pairAt(text, 14)) * MINUTE;
  let at = 16;
  if (text[at] === ":") {
    time += pairAt(text, 17) * 1000;
    at = 19;
  }
  if (text[at] === ".") {
    for (let unit = 100; ++at < text.length; unit = (unit / 10) | 0) {
      const digit = digitAt(text, at);
      if (digit < 0 || digit > 9) break;
      time += digit * unit;
    }
  }
  return hour > 23 ? NaN : days * DAY + time - offsetAt(text, at);
}

/** Reads `Z`, `+01`, `+0100` or `+01:00` at the end of a text. */
function offsetAt(text: string, at: number): number {
  const length = text.length - at;
  if (length < 3) return 0;
  const minutes = pairAt(text, at + 1) * 60 + (length > 3 ? pairAt(text, text.length - 2) : 0);
  return (text[at] === "-" ? -minutes : minutes) * MINUTE;
}

/** The character code of a number's digit, where `unit` is a power of ten. */
const digit = (number: number, unit: number) => 48 + (((number / unit) | 0) % 10);

const [DASH, COLON, DOT, T, Z] = [45, 58, 46, 84, 90];

/** What `toISOString` gives, or `undefined` outside the years 0 to 9999. */
export function writeTime(time: number): string | undefined {
  if (!(time >= firstDayOf(0, 1) * DAY && time < firstDayOf(9999, 13) * DAY)) return undefined;
  const since1970 = Math.floor(time / DAY);
  const days = (since1970 + DAYS_BEFORE_1970) | 0;
  let years = ((days + 2) / 365.2425) | 0;
  if (daysBeforeYear(years) > days) years--;
  const dayOfYear = days - daysBeforeYear(years);
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const year = years + FIRST_YEAR + (sinceMarch < 10 ? 0 : 1);
  const month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
  const day = dayOfYear - daysBeforeMonth(sinceMarch) + 1;

  const ofDay = (time - since1970 * DAY) | 0;
  const hour = (ofDay / (60 * MINUTE)) | 0;
  const minute = ((ofDay / MINUTE) | 0) % 60;
  const milliseconds = ofDay % MINUTE;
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
