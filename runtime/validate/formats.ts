import { fullFormats } from "ajv-formats/dist/formats.js";
import { isObject, memberOf } from "./json.js";
import type { FormatTest, ValidatorOptions } from "./options.js";
import { STANDARD_FORMATS } from "./standard-formats.js";

export interface Format {
  /** Values of any other type pass. */
  type: "string" | "number";
  test(value: never): boolean;
  message: string;
}

/** Gives the format of a name, or `undefined` for one that is not checked. */
export function formatFinder(
  option: ValidatorOptions["formats"] = true,
): (name: string) => Format | undefined {
  if (option === false) return () => undefined;
  const custom = option === true ? {} : option;
  const formats = new Map(Object.entries(custom).map(([name, given]) => [name, toFormat(name, given)]));
  return (name) => {
    if (formats.has(name)) return formats.get(name);
    const known = memberOf(STANDARD_FORMATS, name) ?? memberOf<unknown>(fullFormats, name);
    const type = isObject(known) && known.type === "number" ? "number" : "string";
    const format = known === undefined || known === true ? undefined : toFormat(name, known);
    return format && { ...format, type };
  };
}

function toFormat(name: string, given: unknown): Format | undefined {
  if (given === false) return undefined;
  const { validate, message = `must be a valid ${name}` } = (
    isObject(given) && !(given instanceof RegExp) ? given : { validate: given }
  ) as { validate?: FormatTest; message?: string };
  if (typeof validate === "function") return { type: "string", test: validate, message };
  if (!(validate instanceof RegExp))
    throw new TypeError(`The format "${name}" must be a RegExp, a function, { validate, message } or false.`);
  // Under `g` or `y` a RegExp would carry its position from one value to the next.
  const pattern = new RegExp(validate, validate.flags.replace(/[gy]/g, ""));
  return { type: "string", test: (text: string) => pattern.test(text), message };
}
