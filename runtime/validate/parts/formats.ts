import type { BuiltInFormats } from "../strings/formats.js";
import { STANDARD_FORMATS } from "../strings/standard-formats.js";

/** For a schema that the build has not seen. Otherwise it writes the formats that are used in place. */
export const standardFormats: BuiltInFormats = (name) => {
  const { type, pattern, flags, check } = STANDARD_FORMATS.get(name) ?? {};
  const regExp = pattern === undefined ? undefined : new RegExp(pattern, flags);
  const test = regExp ? (text: never) => regExp.test(text) && (!check || check(text)) : check;
  return test && { type, test };
};
