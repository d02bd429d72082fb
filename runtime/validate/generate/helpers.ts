// What both the interpreter and generated code call. The build copies these functions into a guard as text,
// so each may use only the platform's globals and the other functions here, and holds no comment.

/** Class instances count, but not what the platform treats specially, such as a `Map` or a `Promise`. */
export function isRecord(value: unknown): boolean {
  return {}.toString.call(value) === "[object Object]";
}

/** In code points. */
export function lengthOf(text: string): number {
  let length = 0;
  for (let at = 0; at < text.length; length++) at += text.codePointAt(at)! > 0xffff ? 2 : 1;
  return length;
}

/** Divides the decimals as they are written: in binary, 19.99 is no multiple of 0.01. */
export function isMultiple(value: number, step: number): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return value % step === 0;
  const [dividend, divisor] = [toDecimal(value), toDecimal(step)];
  const lowest = Math.min(dividend.exponent, divisor.exponent);
  const scaled = ({ digits, exponent }: typeof divisor) => BigInt(digits + "0".repeat(exponent - lowest));
  return !(scaled(dividend) % scaled(divisor));
}

export function toDecimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa = "", exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** Descends no further than `literal` does, so `value` may be of any depth. */
export function equals(literal: unknown, value: unknown): boolean {
  if (typeof literal !== "object" || literal === null) return literal === value;
  if (!(Array.isArray(literal) ? Array.isArray(value) : isRecord(value))) return false;
  const members = Object.entries(literal);
  return (
    members.length === Object.keys(value as object).length &&
    members.every(
      ([name, member]) =>
        Object.hasOwn(value as object, name) && equals(member, (value as Record<string, unknown>)[name]),
    )
  );
}

/**
 * The positions of the first two equal items, found in linear time by giving each distinct value a number.
 * Text is numbered in pieces, since V8 hashes a long string by its length alone.
 * Throws a `RangeError` if more than `levels` objects and arrays lie within each other.
 */
export function firstRepeat(items: unknown[], levels: number): [number, number] | undefined {
  const known = new Map<unknown, number>();
  const pieces = new Map<string, number>();
  let count = 0;
  const intern = <Key>(numbers: Map<Key, number>, key: Key): number => {
    let number = numbers.get(key);
    if (number === undefined) numbers.set(key, (number = count++));
    return number;
  };
  const ofText = (kind: number, text: string): number => {
    let number = kind;
    for (let at = 0; at <= text.length; at += 8192)
      number = intern(pieces, number + ":" + text.slice(at, at + 8192));
    return number;
  };
  const numberOf = (value: unknown, room: number): number => {
    if (typeof value === "string" && value.length > 8192) return ofText(-1, value);
    const isArray = Array.isArray(value);
    if (typeof value !== "object" || known.has(value) || !(isArray || isRecord(value)))
      return intern(known, value);
    if (room < 1) throw new RangeError("Too deep");
    const object = value as Record<string, unknown>;
    const parts = isArray
      ? Array.from(value)
      : Object.keys(object)
          .sort()
          .flatMap((name) => [name, object[name]]);
    const number = ofText(isArray ? -2 : -3, parts.map((part) => numberOf(part, room - 1)).join());
    known.set(value, number);
    return number;
  };
  const positions = new Map<number, number>();
  for (let at = 0; at < items.length; at++) {
    const number = numberOf(items[at], levels);
    if (positions.has(number)) return [positions.get(number)!, at];
    positions.set(number, at);
  }
  return undefined;
}

/** Throws a `RangeError` if a container that lies `excess` levels below the last one allowed holds another. */
export function refuseDeeper(container: object, excess: number): void {
  if (excess > 0 || Object.values(container).some((it) => typeof it === "object" && it !== null))
    throw new RangeError("Too deep");
}

/**
 * Tests that an object has no members but those named. Objects of one kind tend to list their members in one
 * order, and to compare with the last order seen is cheaper than to look each name up.
 */
export function closedTo(names: string[]): (object: object) => boolean {
  const declared = new Set(names);
  return (object) => {
    let at = 0;
    for (const name in object) {
      if (name !== names[at]) {
        if (!declared.has(name)) return false;
        names[at] = name;
      }
      at++;
    }
    return true;
  };
}
