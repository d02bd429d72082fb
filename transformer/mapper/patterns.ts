import { escapeForPattern } from "../../runtime/schema/schema.js";
import type { Compiler, Shape, Type } from "../compiler/port.js";

/** An anchored pattern. It is not `exact` when it had to allow more than the type does. */
export interface Pattern {
  source: string;
  exact: boolean;
}

const ANY = "[\\s\\S]";

/** The keys that a number index signature is about: numbers as JavaScript prints them. */
export const NUMBER_KEY =
  "^(?:0|NaN|-?(?:Infinity|[1-9]\\d*(?:\\.\\d*[1-9])?|0\\.\\d*[1-9]|[1-9](?:\\.\\d*[1-9])?e[+-][1-9]\\d*))$";

const escapeInClass = (char: string) => (char === "-" ? "\\-" : escapeForPattern(char));

/**
 * The strings of a template literal type. The compiler ends each hole at the first occurrence of the text
 * that follows it and never tries again. The pattern does the same, so it cannot backtrack.
 */
export function patternOf(compiler: Compiler, type: Type): Pattern {
  const shape = compiler.shapeOf(type);
  const { texts, holes } = shape.kind === "template" ? shape : { texts: ["", ""], holes: [type] };
  const kinds = holes.map((hole) => holeOf(compiler, hole));
  const last = holes.length - 1;
  const parts = kinds.map((hole, at) => {
    const after = texts[at + 1]!;
    if (at === last) return anyLength(hole, "") + escapeForPattern(after);
    if (after === "") return oneCharacter(hole);
    // If only a `string` follows, it does not matter at which delimiter the hole ends.
    const endsFreely =
      at === last - 1 && kinds[last] === "string" && texts[last + 1] === "" && hole === "string";
    return anyLength(hole, endsFreely && [...after].length > 1 ? "" : after) + escapeForPattern(after);
  });
  return { source: `^${escapeForPattern(texts[0]!)}${parts.join("")}$`, exact: !kinds.includes("other") };
}

type Hole =
  "string" | "number" | "bigint" | "Uppercase" | "Lowercase" | "Capitalize" | "Uncapitalize" | "other";

function holeOf(compiler: Compiler, type: Type): Hole {
  const primitives = compiler
    .intersectionParts(type)
    .map(compiler.shapeOf)
    .filter(({ kind }) => kind !== "object");
  const shape: Shape | undefined = primitives.length === 1 ? primitives[0] : undefined;
  if (shape?.kind === "string" || shape?.kind === "any") return "string";
  if (shape?.kind === "number" || shape?.kind === "bigint") return shape.kind;
  return shape?.kind === "casing" && holeOf(compiler, shape.of) === "string"
    ? (shape.mapping as Hole)
    : "other";
}

/** The Unicode property of the characters that each mapping would change. */
const CHANGED_BY: Partial<Record<Hole, string>> = {
  Uppercase: "\\p{CWU}",
  Capitalize: "\\p{CWU}",
  Lowercase: "\\p{CWL}",
  Uncapitalize: "\\p{CWL}",
};

/** Between two holes with no text in between, the compiler gives the first one character. */
function oneCharacter(hole: Hole): string {
  if (hole === "number" || hole === "bigint") return hole === "number" ? "[\\d\\s]" : "\\d";
  return CHANGED_BY[hole] ? `[^${CHANGED_BY[hole]}]` : ANY;
}

/** What fills a hole without holding `delimiter`. */
function anyLength(hole: Hole, delimiter: string): string {
  const single = [...delimiter].length === 1 ? delimiter : "";
  if (hole === "number" || hole === "bigint") return numeral(hole, single);
  const character = (banned = "") => {
    const set = banned || single ? `[^${banned}${escapeInClass(single)}]` : ANY;
    return delimiter && !single ? `(?:(?!${escapeForPattern(delimiter)})${set})` : set;
  };
  const banned = CHANGED_BY[hole];
  const changesFirstAlone = hole === "Capitalize" || hole === "Uncapitalize";
  return changesFirstAlone ? `(?:${character(banned)}${character()}*)?` : `${character(banned)}*`;
}

/** All that the compiler takes for a number: whatever `Number()` reads, less the `delimiter` character. */
function numeral(kind: "number" | "bigint", delimiter: string): string {
  const oneOf = (chars: string) => {
    const left = [...chars].filter((char) => char !== delimiter).join("");
    if (left === "") return "[^\\s\\S]";
    const set = [...left]
      .map(escapeInClass)
      .join("")
      .replace("0123456789", "\\d")
      .replace("abcdefABCDEF", "a-fA-F");
    return set === "\\d" || left.length === 1 ? set.replace("\\-", "-") : `[${set}]`;
  };
  const [zero, digit] = [oneOf("0"), oneOf("0123456789")];
  const radix = `${zero}(?:${oneOf("xX")}${oneOf("0123456789abcdefABCDEF")}+|${oneOf("oO")}${oneOf("01234567")}+|${oneOf("bB")}${oneOf("01")}+)`;
  if (kind === "bigint") return `${oneOf("-")}?(?:${zero}|${oneOf("123456789")}${digit}*|${radix})`;

  const mantissa = delimiter === "." ? `${digit}+` : `(?:${digit}+(?:\\.${digit}*)?|\\.${digit}+)`;
  const decimal = `${oneOf("+-")}?${mantissa}(?:${oneOf("eE")}${oneOf("+-")}?${digit}+)?`;
  const space = /\s/.test(delimiter) ? `[^\\S${escapeInClass(delimiter)}]` : "\\s";
  return `(?:${space}*(?:${decimal}|${radix})${space}*|${space}+)`;
}
