// A function's doc comment, cut into what it says of the function, of each parameter and of the result.
import type { Compiler, Node } from "../../compiler/port.js";
import { splitParam, withoutLinks, type WrittenTag } from "./comment.js";
import { type Doc, type DocReading, readOwnComment } from "./doc.js";

export interface SignatureDoc {
  /** What is about no parameter, and not about the result. */
  own: Doc;
  /** By the name after `@param`, which may be a path such as `options.limit`. */
  parameters: Map<string, Doc>;
  result: Doc | undefined;
}

const HEADS = ["param", "returns", "return"];

/** The tags after a `@param` or a `@returns` belong to it, until one starts a line. */
export function readSignatureDoc(
  compiler: Compiler,
  node: Node,
  reading: DocReading,
): SignatureDoc | undefined {
  const whole = readOwnComment(compiler, node, reading, []);
  if (!whole) return undefined;
  const ownTags: WrittenTag[] = [];
  const sections = new Map<WrittenTag, WrittenTag[]>();
  let current = ownTags;
  for (const tag of whole.tags) {
    if (HEADS.includes(tag.name)) sections.set(tag, (current = [tag]));
    else (current = tag.startsLine ? ownTags : current).push(tag);
  }

  const read = (tags: WrittenTag[]) => ({ ...readOwnComment(compiler, node, reading, tags)!, tags });
  const doc: SignatureDoc = { own: read(ownTags), parameters: new Map(), result: undefined };
  for (const [head, tags] of sections) {
    const isParam = head.name === "param";
    // A `@returns` is a `@param` without the name.
    const { name, description } = splitParam(
      isParam ? head.text : head.text.replace(/^(?:\{(?!@).*?\})?/, "_ "),
    );
    const part = read(tags);
    if (description) part.about.description = withoutLinks(description);
    else delete part.about.description;
    if (isParam) doc.parameters.set(name, part);
    else doc.result = part;
  }
  return doc;
}
