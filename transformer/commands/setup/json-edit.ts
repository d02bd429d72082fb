import { type Node, parseTree, stripComments } from "jsonc-parser";
import { withPlainSpaces } from "../../hosts/project/tsconfig.js";

export type JsonPath = readonly (string | number)[];

const LINE_END = /\r\n|\n|\r/;

/**
 * Sets one value in JSON with comments, and touches nothing else. An index past the end of a list adds to
 * it. jsonc-parser's own `modify` would lay out the lines nearby anew, and part a member from its comment.
 */
export function setValue(text: string, path: JsonPath, value: unknown): string {
  const root = parseTree(withPlainSpaces(text), [], { allowTrailingComma: true });
  const lineEnd = lineEndOf(text);
  if (!root) return setValue(`${text}${/(?:^|[\r\n])$/.test(text) ? "" : lineEnd}{}${lineEnd}`, path, value);

  let node = root;
  for (const [depth, key] of path.entries()) {
    const isList = typeof key === "number";
    if (node.type !== (isList ? "array" : "object")) {
      return setValue(replace(text, node, isList ? "[]" : "{}"), path, value);
    }
    const child = childOf(node, key);
    if (!child) {
      const isLast = depth === path.length - 1;
      const added = append(
        text,
        node,
        (isList ? "" : `${JSON.stringify(key)}: `) + oneLine(isLast ? value : null),
      );
      const reached = isList ? path.with(depth, node.children!.length) : path;
      return isLast ? added : setValue(added, reached, value);
    }
    node = child;
  }
  return replace(text, node, oneLine(value));
}

export function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, inner]) => `${JSON.stringify(key)}: ${oneLine(inner)}`);
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

/** Of two members with one name, the later counts. */
function childOf({ children = [] }: Node, key: string | number): Node | undefined {
  if (typeof key === "number") return children[key];
  return children.findLast((member) => member.children![0]!.value === key)?.children![1];
}

function replace(text: string, { offset, length }: Node, replacement: string): string {
  return text.slice(0, offset) + replacement + text.slice(offset + length);
}

/** Adds an item after all that a list or an object holds, its comments included. */
function append(text: string, container: Node, item: string): string {
  const last = container.children!.at(-1);
  const itemsEnd = last ? last.offset + last.length : container.offset + 1;
  const close = container.offset + container.length - 1;
  const tail = text.slice(itemsEnd, close);
  const hasTrailingComma = stripComments(withPlainSpaces(tail)).includes(",");
  const [comma, ownComma] = hasTrailingComma ? ["", ","] : [last ? "," : "", ""];

  const comments = tail.trimEnd();
  const gap = tail.slice(comments.length);
  const breakAt = gap.search(LINE_END);
  const lineEnd = lineEndOf(text);
  const outer = indentAt(text, container.offset);
  const startsLine = last && LINE_END.test(text.slice(container.offset, last.offset));
  const newLine = lineEnd + (startsLine ? indentAt(text, last.offset) : outer + indentStepOf(text));

  let inside: string;
  if (breakAt >= 0)
    inside = comments + gap.slice(0, breakAt) + newLine + item + ownComma + gap.slice(breakAt);
  else if (last) inside = `${comments} ${item}${ownComma}${gap}`;
  else if (container.type === "array") inside = tail + item;
  else if (container.parent && !LINE_END.test(text.trim())) inside = `${tail} ${item} `;
  else inside = tail + newLine + item + lineEnd + outer;
  return text.slice(0, itemsEnd) + comma + inside + text.slice(close);
}

function lineEndOf(text: string): string {
  return LINE_END.exec(text)?.[0] ?? "\n";
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(0, offset).split(LINE_END).at(-1)!)![0];
}

function indentStepOf(text: string): string {
  return /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
}
