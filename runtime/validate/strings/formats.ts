import { isSchemaObject } from "../../schema/schema.js";
import type { OncePerCheck } from "../once.js";
import type { CustomFormat, ValidatorOptions } from "../options.js";
import { stateless } from "./patterns.js";

export interface Format {
  /** Values of any other type pass. */
  type: "string" | "number";
  test(value: never): boolean;
  message(value: never): string;
}

export type BuiltInFormats = (name: string) => { type?: "number"; test(value: never): boolean } | undefined;

/** Gives the format of a name, or `undefined` for one that is not checked. */
export function formatFinder(
  option: ValidatorOptions["formats"] = true,
  builtIn: BuiltInFormats,
  once: OncePerCheck,
): (name: string) => Format | undefined {
  if (option === false) return () => undefined;
  const custom = option === true ? {} : option;
  const formats = new Map(Object.entries(custom).map(([name, given]) => [name, toFormat(name, given, once)]));
  return (name) => {
    if (formats.has(name)) return formats.get(name);
    const known = builtIn(name);
    const format = known && {
      type: known.type ?? ("string" as const),
      test: known.test.bind(known),
      message: () => `must be a valid ${name}`,
    };
    formats.set(name, format);
    return format;
  };
}

function toFormat(name: string, given: unknown, once: OncePerCheck): Format | undefined {
  if (given === false) return undefined;
  const { validate, message = `must be a valid ${name}` } = (
    isSchemaObject(given) && !(given instanceof RegExp) ? given : { validate: given }
  ) as Partial<CustomFormat>;
  if (typeof validate !== "function" && !(validate instanceof RegExp))
    throw new TypeError(`The format "${name}" must be a RegExp, a function, { validate, message } or false.`);
  const pattern = validate instanceof RegExp && stateless(validate);
  return {
    type: "string",
    test: pattern
      ? (text: string) => pattern.test(text)
      : once.wrap((text: string) => Boolean((validate as (text: string) => boolean)(text))),
    message: (text: string) => String(typeof message === "function" ? message(text) : message),
  };
}
