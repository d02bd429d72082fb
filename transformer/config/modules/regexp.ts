/** The flags that change what a pattern matches, each with what it must hold for that. */
const MATTERS_WITH: Record<string, RegExp> = {
  i: /(?<!\\)\p{L}|\\[pPux]/u,
  m: /[$^]/,
  s: /\./,
  y: /^[^^]|\|/,
};

/** A JavaScript regular expression as a `pattern`, which has no flag but `u`. Some have none. */
export function patternOf(source: string, flags = ""): string | undefined {
  if ([...flags].some((flag) => flag === "v" || MATTERS_WITH[flag]?.test(source))) return undefined;
  const hasUnicodeEscape = /\\(?:[pP]|u\{)/.test(source.replaceAll("\\\\", ""));
  if (hasUnicodeEscape && !flags.includes("u")) return undefined;
  return [source || "(?:)", respelled(source)].find(isValid);
}

export function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

function isValid(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, "u"));
  } catch {
    return false;
  }
}

/** A class, an escape, a count, or a bracket that stands for itself. */
const TOKEN = /\[(?:\\.|[^\\\]])*\]|\\[pPu]\{[^}]*\}|\\.|\{\d+(?:,\d*)?\}|[\]{}]/gs;

/** Spells out what only the lenient grammar without `u` allows: `\_`, `[\w-.]`, a lone `{`. */
function respelled(source: string): string {
  return source.replace(TOKEN, (token) => {
    if (token.length === 1) return `\\${token}`;
    if (!token.startsWith("[")) return withoutIdleEscape(token);
    const parts = token.match(/\\.|./gs)!;
    const isSet = (part = "") => /^\\[dsw]$/i.test(part);
    const respell = (part: string, at: number) =>
      part === "\\-" || (part === "-" && (isSet(parts[at - 1]) || isSet(parts[at + 1])))
        ? "\\-"
        : withoutIdleEscape(part);
    return parts.map(respell).join("");
  });
}

function withoutIdleEscape(token: string): string {
  return /^\\[^A-Za-z\d]$/.test(token) ? escaped(token[1]!) : token;
}
