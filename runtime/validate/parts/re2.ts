import type { Matcher } from "../options.js";
import { nativeMatcher } from "../strings/patterns.js";
import { compileForRe2 } from "../strings/re2.js";

export function re2Matcher(pattern: string): Matcher {
  const { RE2JS } = require("re2js") as typeof import("re2js");
  nativeMatcher(pattern);
  try {
    return compileForRe2(pattern, (plain) =>
      RE2JS.compile(RE2JS.translateRegExp(withJavaScriptMeaning(plain))),
    );
  } catch (error) {
    throw new Error(`RE2 has no lookaround, backreference or count over 1000 (${(error as Error).message})`, {
      cause: error,
    });
  }
}

const SPACE = String.raw`\t-\r \xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff`;
const NOT_SPACE =
  String.raw`\x00-\x08\x0e-\x1f!-\x9f\xa1-\u167f\u1681-\u1fff\u200b-\u2027\u202a-\u202e` +
  String.raw`\u2030-\u205e\u2060-\u2fff\u3001-\ufefe\uff00-\u{10ffff}`;
const EVERYTHING = String.raw`\x00-\u{10ffff}`;

const IN_CLASS: Record<string, string> = { "\\s": SPACE, "\\S": NOT_SPACE, "\\b": "\\x08", "[": "\\[" };
const OUTSIDE_CLASS: Record<string, string> = {
  "\\s": `[${SPACE}]`,
  "\\S": `[${NOT_SPACE}]`,
  ".": String.raw`[^\n\r\u2028\u2029]`,
  "[]": `[^${EVERYTHING}]`,
  "[^]": `[${EVERYTHING}]`,
};

/** Spells out what RE2 reads otherwise than JavaScript does, so that the engine never changes a verdict. */
function withJavaScriptMeaning(pattern: string): string {
  const inClass = (members: string) => members.replace(/\\.|\[/gs, (token) => IN_CLASS[token] ?? token);
  return pattern
    .replace(/\\\\|\\u(d[89ab]\w\w)\\u(d[c-f]\w\w)/gi, (token, ...halves: string[]) =>
      token === "\\\\" ? token : String.fromCharCode(...halves.slice(0, 2).map((half) => parseInt(half, 16))),
    )
    .replace(
      /\\(?:([pP]\{)(?:Script|sc|General_Category|gc)=|(k<|[1-9])|.)|\[(?:\\.|[^\]\\])*\]|\./gs,
      (token, property, back) => {
        if (back) throw new SyntaxError(`found ${token}`);
        if (property) return `\\${property}`;
        return OUTSIDE_CLASS[token] ?? (token.startsWith("[") ? `[${inClass(token.slice(1))}` : token);
      },
    );
}
