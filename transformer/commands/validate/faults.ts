import type { ValidationError } from "../../../runtime/validate/index.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import type { Document, Parsed, Position } from "../input/document.js";

/** A `ValidationError` with its place in a file. A fault of the text itself has no pointers. */
export interface LocatedFault extends Position {
  message: string;
  keyword: string;
  pointer?: string;
  schemaPointer?: string;
  causes: LocatedFault[];
}

/** These find fault with a member for being there, whatever its value. */
const ABOUT_THE_NAME = /^(?:(?:additional|unevaluated)Properties|propertyNames|readOnly|writeOnly|false)$/;

export function faultOf(root: ValidationError, parsed: Parsed, document: Document): LocatedFault {
  const pointersOf = ({ pointer, causes }: ValidationError): string[] => [
    pointer,
    ...causes.flatMap(pointersOf),
  ];
  const pointers = pointersOf(root);
  const places = new Map(parsed.locate(pointers).map((offsets, at) => [pointers[at], offsets]));

  function place({ reason, keyword, pointer, schemaPointer, causes }: ValidationError): LocatedFault {
    const { name, value } = places.get(pointer)!;
    const { line, column } = document.positionAt(ABOUT_THE_NAME.test(keyword) ? (name ?? value) : value);
    return {
      line,
      column,
      message: `${printable(pointer)}: ${reason}`,
      keyword,
      pointer,
      schemaPointer,
      causes: causes
        .map(place)
        .sort((a, b) => (keyword === "group" ? a.line - b.line || a.column - b.column : 0)),
    };
  }
  return place(root);
}

/** A line for each fault of the tree, with its place as the compiler writes one. */
export function treeLines(
  file: string,
  { line, column, message, causes }: LocatedFault,
  indent = "",
): string[] {
  return [
    `${indent}${file}(${line},${column}): ${message}`,
    ...causes.flatMap((cause) => treeLines(file, cause, `${indent}  `)),
  ];
}
