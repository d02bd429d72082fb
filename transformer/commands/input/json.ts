// `JSON.parse` reads the value. The slower jsonc-parser is asked only where something is, or what is wrong.
import {
  createScanner,
  getNodeValue,
  type JSONPath,
  parseTree,
  printParseErrorCode,
  visit,
} from "jsonc-parser";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import { isContainer, toPointer } from "../../../runtime/validate/json.js";
import {
  duplicateKey,
  type Offsets,
  type Parsed,
  requireHeap,
  TextFault,
  type WrittenNumber,
} from "./document.js";

interface JsonSyntax {
  /** Whether comments and trailing commas are allowed. */
  comments: boolean;
  isLine?: boolean;
}

/** A syntax tree takes far more than the value. */
const TREE_PER_CHARACTER = 30;

/** Throws a `TextFault`. */
export function parseJson(text: string, syntax: JsonSyntax): Parsed {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    if (text.trim() === "") throw new TextFault("is empty");
    throwFirstFault(text, syntax);
    requireHeap(text.length * TREE_PER_CHARACTER);
    // The copy gives the objects their usual prototype.
    value = structuredClone(getNodeValue(parseTree(text)!));
  }
  // If the value has as many members as the text has keys, no key is there twice.
  if (countKeys(text) !== countMembers(value)) throwFirstFault(text, syntax);
  return { value, locate: (pointers) => locate(text, pointers), numbers: () => numbersIn(text) };
}

/** Each key ends in a quote and a colon. So may a part of a string, and the count can only err upwards. */
function countKeys(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
    let end = colon - 1;
    while (text.charCodeAt(end) <= 32) end--;
    const isEscaped = text[end - 1] === "\\" && text[end - 2] !== "\\";
    if (text[end] === '"' && !isEscaped) count++;
  }
  return count;
}

function countMembers(root: unknown): number {
  let count = 0;
  for (const pending = [root]; pending.length > 0;) {
    const value = pending.pop();
    if (Array.isArray(value)) {
      for (const item of value) if (isContainer(item)) pending.push(item);
    } else if (isContainer(value)) {
      for (const key in value) {
        count++;
        if (isContainer(value[key])) pending.push(value[key]);
      }
    }
  }
  return count;
}

function locate(text: string, pointers: readonly string[]): Offsets[] {
  const ancestorsOf = (pointer: string) =>
    pointer.split("/").map((_, at, steps) => steps.slice(0, at + 1).join("/"));
  const onTheWay = new Set(pointers.flatMap(ancestorsOf));
  const found = new Map<string, Offsets>();
  let name = 0;
  /** Gives whether to look inside the value. */
  const note = (offset: number, path: JSONPath) => {
    const pointer = toPointer(path, "#");
    if (!onTheWay.has(pointer)) return false;
    found.set(pointer, { value: offset, name: typeof path.at(-1) === "string" ? name : undefined });
    return true;
  };
  try {
    visit(text, {
      onObjectProperty: (_name, offset) => (name = offset),
      onObjectBegin: (offset, _length, _line, _column, path) => note(offset, path()),
      onArrayBegin: (offset, _length, _line, _column, path) => note(offset, path()),
      onLiteralValue: (_value, offset, _length, _line, _column, path) => note(offset, path()),
      // Without these, the visitor does not go on after a value that it was told to skip.
      onObjectEnd() {},
      onArrayEnd() {},
    });
  } catch (error) {
    // The visitor calls itself for each level of nesting.
    if (!(error instanceof RangeError)) throw error;
  }
  return pointers.map((pointer) => found.get(pointer) ?? { value: 0 });
}

function* numbersIn(text: string): Generator<WrittenNumber> {
  const scanner = createScanner(text, true);
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const offset = scanner.getTokenOffset();
    if (/[-\d]/.test(text[offset]!)) yield { text: scanner.getTokenValue(), offset };
  }
}

const REASONS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidNumberFormat: "the number is malformed",
  UnexpectedEndOfNumber: "the number is malformed",
  PropertyNameExpected: "a member's name in double quotes is expected",
  ValueExpected: "a value is expected",
  ColonExpected: "a colon is expected",
  CommaExpected: "a comma is expected",
  CloseBraceExpected: "a closing brace is missing",
  CloseBracketExpected: "a closing bracket is missing",
  InvalidCommentToken: "comments are read only in a .jsonc file, or under --jsonc",
  UnexpectedEndOfString: "the string is not closed",
  InvalidUnicode: "the string has a bad \\u escape",
  InvalidEscapeCharacter: "the string has a bad escape; a backslash is written as \\\\",
  InvalidCharacter: "the string has a control character, such as a tab, that is not escaped",
};

/** Throws for a syntax error, and for a key that an object has twice. */
function throwFirstFault(text: string, { comments, isLine }: JsonSyntax): void {
  function explain(code: keyof typeof REASONS, offset: number, length: number): string {
    const token = text.slice(offset, offset + length);
    if (/^[\]}]$/.test(token) && text.slice(0, offset).trimEnd().endsWith(","))
      return "a comma stands before the closing bracket, which is read only in a .jsonc file, or under --jsonc";
    if (code === "EndOfFileExpected" && /^[\]},:]/.test(token))
      return `"${token}" follows the end of the value`;
    if (code === "EndOfFileExpected")
      return `a second value follows the first${isLine ? "" : ". If this is JSON Lines, pass --lines"}`;
    const shown = /^[\p{L}\p{N}\p{P}\p{S}]/u.test(token) ? printable(token.slice(0, 30)) : codePointOf(token);
    return REASONS[code] ?? `${shown} is unexpected`;
  }

  const openObjects: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void openObjects.push(new Set()),
      onObjectEnd: () => openObjects.pop(),
      onObjectProperty(name, offset) {
        const names = openObjects.at(-1)!;
        if (names.has(name)) throw duplicateKey(name, offset);
        names.add(name);
      },
      onError(code, offset, length) {
        throw new TextFault("is not JSON", offset, explain(printParseErrorCode(code), offset, length));
      },
    },
    { disallowComments: !comments, allowTrailingComma: comments },
  );
}

function codePointOf(text: string): string {
  return `the character U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
