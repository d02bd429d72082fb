// The validator's helpers and formats as text, for code that can import nothing.
import { quoted } from "../../../runtime/validate/generate/code.js";
import type { Linker } from "../../../runtime/validate/generate/generate.js";
import { toDecimal } from "../../../runtime/validate/generate/helpers.js";
import { HELPERS } from "../../../runtime/validate/generate/links.js";
import { nativeMatcher } from "../../../runtime/validate/strings/patterns.js";
import { STANDARD_FORMATS } from "../../../runtime/validate/strings/standard-formats.js";

const sourceOf = (code: unknown): string => String(code).replace(/\s*\n\s*/g, " ");

/** A helper's text, with that of the helpers that it calls. */
function helperCode(helper: unknown): string {
  const source = sourceOf(helper);
  const called = ([...Object.values(HELPERS), toDecimal] as (() => unknown)[]).filter(
    (other) => other !== helper && source.includes(`${other.name}(`),
  );
  return called.length > 0 ? `(function(){${called.map(sourceOf).join("")}return ${source}})()` : source;
}

/** An expression for an object with a `test` method; `undefined` for a format that is not among the standard ones. */
export function formatCode(name: string): string | undefined {
  const { type, pattern, flags, check } = STANDARD_FORMATS.get(name) ?? {};
  const regExp = pattern && String(new RegExp(pattern, flags));
  if (!check) return regExp;
  if (!regExp) return `{${type ? `type:"${type}",` : ""}test:${sourceOf(check)}}`;
  return `((r,c)=>({test:v=>r.test(v)&&c(v)}))(${regExp},${sourceOf(check)})`;
}

export const IN_PLACE: Linker = {
  helper: (name) => helperCode(HELPERS[name]),
  matcher(pattern) {
    const { source, flags } = nativeMatcher(pattern);
    return `new RegExp(${quoted(source)},"${flags}")`;
  },
  format: (name, type) =>
    (STANDARD_FORMATS.get(name)?.type ?? "string") === type ? formatCode(name) : undefined,
  // Only a decoding validator has natives, but a tag may spell any keyword.
  native: () => "{test:()=>true}",
  recovery: "false",
};
