import type { DiffResult, Undecided } from "../../diff/result.js";
import { count, stderr, stdout } from "../cli/terminal.js";

/** A longer witness would bury the rest of the report. */
const LONGEST_WITNESS = 2000;

export function printResult({ changes, undecided }: DiffResult, schemas: number, direction?: string): void {
  for (const change of changes) {
    const whole = JSON.stringify(change.witness);
    const witness =
      whole.length > LONGEST_WITNESS ? `${whole.slice(0, LONGEST_WITNESS)}… (--json has all of it)` : whole;
    const verdicts =
      change.breaks === "input" ? "was accepted, and no longer is" : "is accepted now, and was not";
    printEntry(change, `${stdout.paint("red", `breaks ${change.breaks}`)}: ${escaped(witness)} ${verdicts}`);
  }
  for (const entry of undecided)
    printEntry(entry, `${stdout.paint("yellow", "undecided")}: this may break ${entry.breaks}`);

  const found = [
    ...(changes.length > 0 ? [count(changes.length, "break")] : []),
    ...(undecided.length > 0 ? [`${undecided.length} undecided`] : []),
  ];
  const verdict = found.join(", ") || (direction ? `compatible for ${direction}` : "compatible");
  stderr.line(`Compared ${count(schemas, "schema")}: ${verdict}.`);
}

function printEntry({ schema, pointer, message }: Undecided, detail: string): void {
  stdout.line(`${stdout.paint("cyan", escaped(`${schema} ${pointer}`))}: ${escaped(message)}\n  ${detail}`);
}

/** Control characters in a name or a pattern must not drive the terminal. Within JSON the escape means the same. */
function escaped(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
