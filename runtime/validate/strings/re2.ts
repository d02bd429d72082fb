// The patterns of template literal types and of keys use lookaheads and Unicode properties that RE2 lacks.
// This restates those forms for it, so that matching still takes linear time.

interface Re2Matcher {
  test(text: string): boolean;
}

/** Compiles a JavaScript pattern with RE2, or throws. */
type Compile = (pattern: string) => Re2Matcher;

const ESCAPE = String.raw`\\(?:u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|[pPu]\{[^}]*\}|u\w{4}|x\w\w|c\w|[^])`;
const CLASS = String.raw`\[(?:\\[^]|[^\]\\])*\]`;
const OPERATOR = String.raw`\((?:\?(?:<?[=!]|<[^>]*>|:))?|[)|^$*+?]|\{\d+(?:,\d*)?\}`;

const tokensOf = (pattern: string): string[] =>
  pattern.match(new RegExp(`${ESCAPE}|${CLASS}|${OPERATOR}|[^]`, "gu")) ?? [];

/** Whether a token matches one character. */
const isAtom = (token: string) => !/^(?:[()|^$*+?]|\{\d|\\[bBk1-9])/.test(token);

/**
 * As `compile`, but also takes the properties `CWU` and `CWL`, lookaheads right after a `^`, and
 * `(?:(?!text)x)`. Any other lookaround is left for `compile` to refuse.
 */
export function compileForRe2(pattern: string, compile: Compile): Re2Matcher {
  const tokens = tokensOf(pattern);
  const parts: (string | { matcher: Re2Matcher; mustMatch: boolean })[] = [];
  let isAtStart = false;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    if (isAtStart && (token === "(?=" || token === "(?!")) {
      const end = endOfGroup(tokens, at);
      const body = tokens.slice(at + 1, end).join("");
      const anchored =
        /^\(\?[=!]/.test(body) && !hasAlternatives(tokensOf(body)) ? `^${body}` : `^(?:${body})`;
      parts.push({ matcher: compileForRe2(anchored, compile), mustMatch: token === "(?=" });
      at = end;
    } else {
      parts.push(withCasesListed(token));
      isAtStart = token === "^";
    }
  }

  // A lookahead at the start holds or fails for the whole text, so each outcome has a pattern without it.
  const lookaheads = parts.filter((part) => typeof part !== "string");
  const variants = new Map<string, Re2Matcher>();
  const variantFor = (outcomes: boolean[]) => {
    const key = outcomes.join();
    if (!variants.has(key)) {
      const rest = parts.flatMap((part) => (typeof part === "string" ? part : outcomes.shift() ? [] : "[]"));
      variants.set(key, withExcludedTexts(rest, compile));
    }
    return variants.get(key)!;
  };
  const whereAllHold = variantFor(lookaheads.map(() => true));
  if (lookaheads.length === 0) return whereAllHold;
  return {
    test: (text) => variantFor(lookaheads.map((it) => it.matcher.test(text) === it.mustMatch)).test(text),
  };
}

function endOfGroup(tokens: readonly string[], start: number): number {
  for (let at = start, depth = 0; at < tokens.length; at++) {
    if (tokens[at]!.startsWith("(")) depth++;
    else if (tokens[at] === ")" && --depth === 0) return at;
  }
  return tokens.length;
}

function hasAlternatives(tokens: readonly string[]): boolean {
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at] === "|") return true;
    if (tokens[at]!.startsWith("(")) at = endOfGroup(tokens, at);
  }
  return false;
}

/**
 * `(?:(?!--)x)` is an `x` at which no `--` starts. So each character of the input gets a flag in front for each
 * such text, 1 if that starts there, and each atom of the pattern reads the flags before its character.
 */
function withExcludedTexts(tokens: readonly string[], compile: Compile): Re2Matcher {
  const excluded: RegExp[] = [];
  const flagged: { token: string; flag?: number }[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const end = tokens[at] === "(?!" && tokens[at - 1] === "(?:" ? endOfGroup(tokens, at) : at;
    const text = tokens.slice(at + 1, end);
    if (text.length > 0 && tokens[end + 2] === ")" && [...text, tokens[end + 1]!].every(isAtom)) {
      flagged.push({ token: tokens[end + 1]!, flag: excluded.push(new RegExp(text.join(""), "uy")) - 1 });
      at = end + 1;
    } else flagged.push({ token: tokens[at]! });
  }
  // The flags would stand between the characters that a word boundary looks at.
  if (excluded.length === 0 || tokens.some((token) => /^\\b/i.test(token))) return compile(tokens.join(""));

  const withFlags = ({ token, flag }: (typeof flagged)[number]) =>
    isAtom(token) ? `(?:${excluded.map((_, at) => (at === flag ? "0" : "[01]")).join("")}${token})` : token;
  const matcher = compile(`^${withFlags({ token: "[^]" })}*?(?:${flagged.map(withFlags).join("")})`);
  const flagsAt = (text: string, offset: number) =>
    excluded.map((it) => ((it.lastIndex = offset), it.test(text) ? "1" : "0")).join("");
  return {
    test: (text) => matcher.test(text.replace(/[^]/gu, (char, offset) => flagsAt(text, offset) + char)),
  };
}

const casedCharacters = new Map<string, string>();

/** No character past this one has a case. */
const LAST_CASED = 0x1ffff;

/** Spells out "changes when uppercased" and "when lowercased", as the platform's own tables have them. */
function withCasesListed(token: string): string {
  return token.replace(/\\p\{CW[UL]\}|\\[^]/g, (escape) => {
    if (escape.length === 2) return escape;
    if (!casedCharacters.has(escape)) {
      const property = new RegExp(escape, "u");
      let members = "";
      for (let code = 0; code <= LAST_CASED; code++)
        if (property.test(String.fromCodePoint(code))) members += String.fromCodePoint(code);
      casedCharacters.set(escape, members);
    }
    return escape === token ? `[${casedCharacters.get(escape)}]` : casedCharacters.get(escape)!;
  });
}
