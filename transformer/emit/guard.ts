// `guardOf<T>()`: generated code with all that it needs written in place.
import type { SchemaObject } from "../../runtime/targets/schema.js";
import { quoted } from "../../runtime/validate/code.js";
import { generate, type Linker } from "../../runtime/validate/generate.js";
import { toDecimal } from "../../runtime/validate/helpers.js";
import { HELPERS } from "../../runtime/validate/links.js";
import type { Bundle } from "../../runtime/validate/node.js";
import { idnFormats } from "../../runtime/validate/parts/idn.js";
import { nativeMatcher } from "../../runtime/validate/patterns.js";
import { prepare } from "../../runtime/validate/prepare.js";
import { STANDARD_FORMATS } from "../../runtime/validate/standard-formats.js";
import { Code, fail } from "../diagnostics.js";
import { pathsOf } from "./member-paths.js";

/** An expression for a function that tells whether a value fits the schema. */
export function guardCode(schema: SchemaObject, label: string, acceptsUndefined: boolean): string {
  let bundle: Bundle;
  try {
    ({ bundle } = prepare(schema));
  } catch (error) {
    const cause = (error as Error).message.replace(/ Give it in the option.*/, "");
    fail(
      Code.needsValidator,
      `${label}: no guard can be written. ${cause} validatorOf can load other schemas.`,
    );
  }
  for (const [{ format = "" }, path] of pathsOf(bundle, label)) {
    if (Object.hasOwn(idnFormats, format))
      fail(
        Code.needsValidator,
        `${path}: the format ${format} needs tables that are too large to write into a guard. Use validatorOf<${label}>().is instead.`,
      );
  }
  return `(function(){${generate(bundle, IN_PLACE, acceptsUndefined)}})()`;
}

const sourceOf = (code: unknown): string => String(code).replace(/\s*\n\s*/g, " ");

/** A helper's text, with that of the helpers that it calls. */
function helperCode(helper: unknown): string {
  const source = sourceOf(helper);
  const called = ([...Object.values(HELPERS), toDecimal] as (() => unknown)[]).filter(
    (other) => other !== helper && source.includes(`${other.name}(`),
  );
  return called.length > 0 ? `(function(){${called.map(sourceOf).join("")}return ${source}})()` : source;
}

const IN_PLACE: Linker = {
  helper: (name) => helperCode(HELPERS[name]),
  matcher(pattern) {
    const { source, flags } = nativeMatcher(pattern);
    return `new RegExp(${quoted(source)},"${flags}")`;
  },
  format(name, type) {
    const format = STANDARD_FORMATS.get(name);
    if (!format || (format.type ?? "string") !== type) return undefined;
    const pattern = format.pattern && String(new RegExp(format.pattern, format.flags));
    const check = format.check && sourceOf(format.check);
    if (!check || !pattern) return pattern ?? `{test:${check}}`;
    return `((p,c)=>({test:v=>p.test(v)&&c(v)}))(${pattern},${check})`;
  },
  // Only a decoding validator has natives, but a tag may spell any keyword.
  native: () => "{test:()=>true}",
  recovery: "false",
};
