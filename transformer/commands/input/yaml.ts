// YAML 1.2 with merge keys.
import { EVENT_ID, parseEvents, YAMLException } from "js-yaml";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import { countBelow, countMatches, type Parsed, requireHeap, TextFault } from "./document.js";
import { ROOT, YamlDocument } from "./yaml-document.js";

const MAX_DEPTH = 1000;
const HEAP_PER_EVENT = 175;

/** The text of each document, so that a broken one does not stop the rest and only one is in memory. */
export function* splitYaml(text: string): Generator<{ text: string; firstLine: number }> {
  let [start, firstLine] = [0, 1];
  for (const { index, 0: marker } of text.matchAll(/(?<![^\n])(?:---(?=\s|$)|\.\.\.(?=\s)[^\n]*\n)/g)) {
    const part = text.slice(start, marker === "---" ? index : index + marker.length);
    // Directives belong to the document that follows them.
    if (!/(?<![^\n])(?!%)[ \t]*[^\s#]/.test(part)) continue;
    yield { text: part, firstLine };
    start += part.length;
    firstLine += countMatches(part, /\n/g);
  }
  yield { text: text.slice(start), firstLine };
}

/**
 * The specification wants a bracket that closes a list or a mapping to be indented further than its key. Few
 * people write it so, and js-yaml insists. It is given one more space before each bracket that starts a line,
 * except on the first line of a block scalar, which sets that scalar's indentation.
 */
const LEADING_BRACKET = /[\]}](?<=\n *.)(?<!\s[|>][-+]?(?: +#.*)?\s*.)/g;

/** `undefined` for a document with nothing in it, as after a last `---`. Throws a `TextFault`. */
export function parseYaml(text: string): Parsed | undefined {
  // A member and a collection are two events each, and an item is one.
  const pairs = countMatches(text, /:\s|":|[[{]/g);
  requireHeap((2 * pairs + countMatches(text, /-\s|,/g)) * HEAP_PER_EVENT);
  const spaces: number[] = [];
  const padded = text.replace(LEADING_BRACKET, (bracket, offset: number) => {
    spaces.push(offset + spaces.length);
    return ` ${bracket}`;
  });
  const unpadded = (offset: number) => offset - countBelow(spaces, offset);
  try {
    const events = parseEvents(padded, { maxDepth: MAX_DEPTH });
    const root = events[ROOT];
    if (!root || (root.type === EVENT_ID.SCALAR && root.valueStart < 0 && root.tagStart < 0))
      return undefined;
    return new YamlDocument(padded, events, unpadded);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    throw new TextFault("is not YAML", unpadded(error.mark?.position ?? 0), printable(error.reason));
  }
}
