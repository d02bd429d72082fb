import { Code, type Diagnostic } from "../../diagnostics.js";
import type { Splice } from "../../emit/splices.js";

/** The edits that a message about a mistyped tag proposes. Its place is the tag's name. */
export function correctionsOf({ code, message, place }: Diagnostic): Splice[] {
  if (code !== Code.tagMisspelt || !place) return [];
  const { start } = place;
  const restOfLine = /.*/.exec(place.text.slice(start))![0];
  const replacing = (written: string, text: string) => {
    const offset = restOfLine.indexOf(written);
    return offset < 0 ? [] : [{ start: start + offset, end: start + offset + written.length, text }];
  };

  // `@minimun`, `@type int32`, or `@min`, which may mean any of three. `@length` needs two tags, and gets none.
  const [, tag, meant] = /(@\S+(?: \S+)?) is no tag .* Did you mean ((?:(?! and ).)+)\?$/.exec(message) ?? [];
  if (tag && meant) return meant.split(/, | or /).flatMap((ours) => replacing(tag, ours));

  const [, format, known] = /the format "(.+?)".* Did you mean "(.+)"\?$/.exec(message) ?? [];
  if (format && known) return replacing(format, known);

  // `@minimum(1)` or `@format: uuid`.
  const [, keyword] = /Write (@\w+), a space and the value/.exec(message) ?? [];
  const [joined, inBrackets = ""] = /^@\w+(?:\(([^()]*)\)|[:=] *)/.exec(restOfLine) ?? [];
  return keyword && joined ? replacing(joined, `${keyword} ${inBrackets}`) : [];
}
