import type { JsonType } from "../../schema/schema.js";
import { isContainer, typeOf } from "../json.js";

const LONGEST_LIST = 50;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `a, b or c`. */
export function either(choices: readonly string[]): string {
  const [first, second] = choices;
  // Most choices are this short, and need no set.
  if (choices.length === 1) return first!;
  if (choices.length === 2 && first !== second) return `${first} or ${second}`;
  const distinct = [...new Set(choices)];
  const hidden = distinct.splice(LONGEST_LIST).length;
  const last = hidden > 0 ? `one of ${hidden} more` : distinct.pop();
  return distinct.length > 0 ? `${distinct.join(", ")} or ${last}` : (last ?? "absent");
}

export function quote(literal: unknown): string {
  return JSON.stringify(literal);
}

export function aType(type: JsonType): string {
  return type === "null" ? type : `${"aio".includes(type[0]!) ? "an" : "a"} ${type}`;
}

/** Says what kind of value was found and never which, because messages end up in logs. */
export function wrongType(expected: readonly string[], value: unknown): string {
  const type = typeOf(value);
  let found: string;
  if (type === "number" && expected.includes("an integer")) found = "a fraction";
  else if (type !== undefined) found = aType(type === "integer" ? "number" : type);
  else if (isContainer(value)) found = aBuiltIn({}.toString.call(value).slice(8, -1));
  else found = value === undefined || typeof value === "number" ? String(value) : `a ${typeof value}`;
  return `must be ${either(expected)}, not ${found}`;
}

function aBuiltIn(name: string): string {
  const hint = name === "Promise" ? "await it first" : "only JSON data is checked: convert it to that first";
  return `${/^[AEIO]/.test(name) ? "an" : "a"} ${printable(name)} (${hint})`;
}

/** Keeps one line of a report short and on its line, whatever the data calls its members. */
export function printable(text: string): string {
  if (/^[ -~]{0,200}$/.test(text)) return text;
  const short = text.length > 200 ? `${text.slice(0, 100)}…${text.slice(-99)}` : text;
  return short.replace(
    /[\p{Cc}\u2028\u2029]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
