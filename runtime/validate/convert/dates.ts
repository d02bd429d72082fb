// `new Date(text)` guesses at text that is no ISO date, and misreads some that is, so dates are read here.
// The arithmetic is also several times as fast as the methods of `Date`, in both directions.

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

const [PLUS, DASH, COLON, DOT, T, Z] = [43, 45, 58, 46, 84, 90];

/** Two digits as a number. Anything else gives a negative one, as does a number above `most`. */
function pairAt(text: string, at: number, most: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && ones >= 0 && ones <= 9 && tens * 10 + ones <= most ? tens * 10 + ones : -10_000;
}

/** Milliseconds since 1970, or `NaN`. A time without an offset is in UTC. Digits past the millisecond are dropped. */
export function readTime(text: string): number {
  if (text.length < 10 || text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH) return NaN;
  const year = pairAt(text, 0, 99) * 100 + pairAt(text, 2, 99);
  const month = pairAt(text, 5, 12);
  const day = pairAt(text, 8, 31);
  const days = firstDayOf(year, month) + day - 1;
  if (year < 0 || month < 1 || day < 1 || (day > 28 && days >= firstDayOf(year, month + 1))) return NaN;
  return days * DAY + (text.length === 10 ? 0 : timeOfDay(text));
}

/** Reads what follows the date: `T10:30`, with seconds, their fraction and an offset if it has them. */
function timeOfDay(text: string): number {
  const isLed = text.charCodeAt(10) === T || /[t\s]/.test(text[10]!);
  if (!isLed || text.charCodeAt(13) !== COLON) return NaN;
  const minutes = pairAt(text, 11, 23) * 60 + pairAt(text, 14, 59);
  const hasSeconds = text.length > 16 && text.charCodeAt(16) === COLON;
  const seconds = hasSeconds ? pairAt(text, 17, 59) : 0;
  let time = minutes * MINUTE + seconds * 1000;
  let at = hasSeconds ? 19 : 16;
  if (hasSeconds && text.length > 19 && text.charCodeAt(19) === DOT) {
    for (let unit = 100; ++at < text.length; unit = (unit / 10) | 0) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) break;
      time += digit * unit;
    }
  }
  return minutes < 0 || seconds < 0 || at === 20 ? NaN : time - offsetAt(text, at);
}

/** Reads nothing, `Z`, `+01`, `+0100` or `+01:00` at the end of a text. */
function offsetAt(text: string, at: number): number {
  const length = text.length - at;
  if (length === 0) return 0;
  const sign = text.charCodeAt(at);
  if (length === 1) return sign === Z || text[at] === "z" ? 0 : NaN;
  const isWhole = length === 3 || length === 5 || (length === 6 && text.charCodeAt(at + 3) === COLON);
  const minutes = pairAt(text, at + 1, 23) * 60 + (length > 3 ? pairAt(text, text.length - 2, 59) : 0);
  if (!isWhole || minutes < 0 || (sign !== PLUS && sign !== DASH)) return NaN;
  return (sign === DASH ? -minutes : minutes) * MINUTE;
}

/** The character code of a number's digit, where `unit` is a power of ten. */
const digit = (number: number, unit: number) => 48 + (((number / unit) | 0) % 10);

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
