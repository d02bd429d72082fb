import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import type { Compiler } from "../compiler/port.js";
import { Code, type Diagnostic, type Place } from "../diagnostics.js";

/** What the compiler reads in place of a byte that is not UTF-8. It does not say that it did. */
const REPLACEMENT = "\uFFFD";

/** Warns if the text of a schema holds a word that was garbled when its source file was read. */
export function garbledText({ adapter }: Compiler, schemaText: string, place: Place): Diagnostic[] {
  if (!schemaText.includes(REPLACEMENT)) return [];
  return adapter.fileNames().flatMap((fileName) => {
    const text = adapter.textOf(fileName);
    if (!text.includes(REPLACEMENT) || !existsSync(fileName) || isUtf8(readFileSync(fileName))) return [];
    const word = [...text.matchAll(/[\w\uFFFD]+/g)].find(
      ([it]) => it.includes(REPLACEMENT) && schemaText.includes(it),
    );
    if (!word) return [];
    return {
      severity: "warning",
      code: Code.badEncoding,
      message: `The schema holds "${word[0]}", from a file in an encoding that the compiler cannot read. Save it as UTF-8.`,
      place,
      related: { fileName, text, start: word.index, end: word.index + word[0].length },
    };
  });
}
