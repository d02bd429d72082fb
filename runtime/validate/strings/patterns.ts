/** The `u` flag forbids much that patterns in the wild have: `\-`, `\_`, a lone `{`, `[\w-.]`. */
export function nativeMatcher(pattern: string): RegExp {
  const tidy = pattern.replace(/\\(.)/gs, (escape, sign: string) =>
    /[ !"#%&',:;<=>@_`~-]/.test(sign) ? `\\x${sign.charCodeAt(0).toString(16)}` : escape,
  );
  try {
    return new RegExp(tidy, "u");
  } catch (error) {
    // Without the flag, `\p{L}` and the `\Z` of other languages would silently match plain letters.
    if (/\\(?:[^\WbBdDfnrsStuvwWx\d]|u\{)/.test(tidy.replaceAll("\\\\", ""))) throw error;
    return new RegExp(tidy);
  }
}

/** Under `g` or `y` a RegExp would carry its position from one value to the next. */
export function stateless(pattern: RegExp): RegExp {
  return pattern.global || pattern.sticky ? new RegExp(pattern, pattern.flags.replace(/[gy]/g, "")) : pattern;
}

/** The pattern of a `bigint` under `@asType string`. */
export const DIGITS = "^(?:0|-?[1-9][0-9]*)$";
