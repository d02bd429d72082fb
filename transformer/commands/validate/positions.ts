// Where things are in the text of a JSON document. `JSON.parse` is faster, but does not say.
import { createScanner, printParseErrorCode, visit } from "jsonc-parser";
import { fromPointer } from "../../../runtime/validate/json.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** Where a value starts, and the name before it if it is a member. */
export interface Located {
  value?: Position;
  name?: Position;
}

/** Finds pointers such as `#/box/a` in one document. */
export type Locator = (pointers: readonly string[]) => Map<string, Located>;

/** The pointers that are looked for, as a tree of their steps. */
interface PointerTree extends Located {
  below: Map<string, PointerTree>;
}

function* tokensOf(text: string, firstLine: number): Generator<[token: string, Position]> {
  const scanner = createScanner(text, true);
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const position = {
      line: scanner.getTokenStartLine() + firstLine,
      column: scanner.getTokenStartCharacter() + 1,
    };
    yield [text.slice(scanner.getTokenOffset(), scanner.getPosition()), position];
  }
}

/** Finds pointers in valid JSON, in one pass. Of two members of one name, the last counts. */
export function locate(text: string, firstLine: number, pointers: readonly string[]): Map<string, Located> {
  const root: PointerTree = { below: new Map() };
  const stepDown = ({ below }: PointerTree, key: string) =>
    below.get(key) ?? below.set(key, { below: new Map() }).get(key)!;
  const found = new Map(pointers.map((pointer) => [pointer, fromPointer(pointer).reduce(stepDown, root)]));

  const open: { sought: PointerTree | undefined; isArray: boolean; items: number }[] = [];
  let member: PointerTree | undefined = root;
  let previous = "";
  for (const [token, position] of tokensOf(text, firstLine)) {
    const container = open.at(-1);
    const isName = container && !container.isArray && previous !== ":";
    previous = token;
    if (token === "," || token === ":") continue;
    if (token === "}" || token === "]") open.pop();
    else if (isName) {
      member = container.sought?.below.get(JSON.parse(token));
      if (member) member.name = position;
    } else {
      const sought = container?.isArray ? container.sought?.below.get(`${container.items++}`) : member;
      if (sought) sought.value = position;
      if (token === "{" || token === "[") open.push({ sought, isArray: token === "[", items: 0 });
    }
  }
  return found;
}

const STRING = /"(?:[^"\\\n]+|\\.)*"?/;

/** Blanks out comments and trailing commas, and leaves all else where it was. */
export function withoutComments(text: string): string {
  const blankOut = (from: string, unwanted: RegExp) =>
    from.replace(new RegExp(`${STRING.source}|${unwanted.source}`, "g"), (found) =>
      found.startsWith('"') ? found : found.replace(/./g, " "),
    );
  return blankOut(blankOut(text, /\/\/.*|\/\*[^]*?\*\//), /,(?=\s*[\]}])/);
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
  InvalidCommentToken: "comments are read only in a .jsonc file",
  UnexpectedEndOfString: "the string is not closed",
  InvalidUnicode: "the string has a bad \\u escape",
  InvalidEscapeCharacter: "the string has a bad escape; a backslash is written as \\\\",
  InvalidCharacter: "the string has a control character, such as a tab, that is not escaped",
};

/** The first fault in text that `JSON.parse` has refused. */
export function syntaxFaultIn(text: string, unit: "line" | "file"): Position & { reason: string } {
  if (text.trim() === "") return { line: 1, column: 1, reason: "is empty" };
  let fault: (Position & { reason: string }) | undefined;

  function explain(code: keyof typeof REASONS, offset: number, length: number): string {
    const token = text.slice(offset, offset + length);
    if (/^[\]}]$/.test(token) && text.slice(0, offset).trimEnd().endsWith(","))
      return "a comma stands before the closing bracket";
    if (code === "EndOfFileExpected" && /^[\]},:]/.test(token))
      return `"${token}" follows the end of the value`;
    if (code === "EndOfFileExpected")
      return `a second value follows the first${unit === "file" ? ". If this is JSON Lines, pass --lines" : ""}`;
    const shown = /^[\p{L}\p{N}\p{P}\p{S}]/u.test(token) ? printable(token.slice(0, 30)) : codePointOf(token);
    return REASONS[code] ?? `${shown} is unexpected`;
  }

  try {
    visit(
      text,
      {
        onError(code, offset, length, line, column) {
          const reason = `is not JSON: ${explain(printParseErrorCode(code), offset, length)}`;
          fault = { line: line + 1, column: column + 1, reason };
          throw fault;
        },
      },
      { disallowComments: true },
    );
  } catch (error) {
    // The visitor calls itself for each level of nesting.
    if (error !== fault && !(error instanceof RangeError)) throw error;
  }
  return fault ?? { line: 1, column: 1, reason: "is not JSON" };
}

function codePointOf(text: string): string {
  return `the character U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
