import { isSchemaObject } from "../targets/schema.js";
import { memberOf } from "./json.js";
import type { CustomFormat, FormatTest, ValidatorOptions } from "./options.js";
import { stateless } from "./patterns.js";
import { STANDARD_FORMATS } from "./standard-formats.js";

export interface Format {
  /** Values of any other type pass. */
  type: "string" | "number";
  test(value: never): boolean;
  message(value: never): string;
}

export type FormatTests = Record<string, FormatTest>;

/** Gives the format of a name, or `undefined` for one that is not checked. */
export function formatFinder(
  option: ValidatorOptions["formats"] = true,
  more: FormatTests = {},
): (name: string) => Format | undefined {
  if (option === false) return () => undefined;
  const custom = option === true ? {} : option;
  const formats = new Map(Object.entries(custom).map(([name, given]) => [name, toFormat(name, given)]));
  return (name) => {
    if (!formats.has(name))
      formats.set(name, standardFormat(name) ?? toFormat(name, memberOf(more, name) ?? false));
    return formats.get(name);
  };
}

function standardFormat(name: string): Format | undefined {
  const { type = "string", pattern, flags, check } = STANDARD_FORMATS.get(name) ?? {};
  const regExp = pattern === undefined ? undefined : new RegExp(pattern, flags);
  const test = regExp ? (text: never) => regExp.test(text) && (!check || check(text)) : check;
  return test && { type, test, message: () => `must be a valid ${name}` };
}

function toFormat(name: string, given: unknown): Format | undefined {
  if (given === false) return undefined;
  const { validate, message = `must be a valid ${name}` } = (
    isSchemaObject(given) && !(given instanceof RegExp) ? given : { validate: given }
  ) as Partial<CustomFormat>;
  if (typeof validate !== "function" && !(validate instanceof RegExp))
    throw new TypeError(`The format "${name}" must be a RegExp, a function, { validate, message } or false.`);
  const pattern = validate instanceof RegExp && stateless(validate);
  return {
    type: "string",
    test: (text: string) =>
      pattern ? pattern.test(text) : Boolean((validate as (text: string) => boolean)(text)),
    message: (text: string) => String(typeof message === "function" ? message(text) : message),
  };
}
