import { Code, type Place } from "../../diagnostics.js";
import { type Doc, emptyDoc } from "../tags/doc.js";
import type { Trails } from "../trails/store.js";
import type { Trail } from "../trails/trail.js";

const CURE = "Put the tag on the member that holds the result, or write the type out.";

const MESSAGES = {
  flipped: `The tags that lead here cannot be carried, since a conditional type takes another branch for a tagged type than for a plain one. The schema may lack their constraints. ${CURE}`,
  swallowed:
    'A union such as Email | "none" is one string to the compiler, so a conditional type does not see its members apart. The schema may reject values of the untagged member. Write the type out.',
  inTemplate:
    "A tag on a placeholder of a template literal type cannot be stated, so any text is accepted there. Put a @pattern on the template.",
  unwrapped: `This member's tags do not reach what the mapped type makes of it, so the schema lacks their constraints. ${CURE}`,
};

/** A trail with a warning that the constraints of `doc`, or of some tag, are lost in it. */
export function withWarning(
  trails: Trails,
  trail: Trail,
  why: keyof typeof MESSAGES,
  doc: Doc | undefined,
): Trail {
  const { compiler } = trails;
  const place: Place | undefined = doc && (doc.constraints[0]?.place ?? compiler.placeOf(doc.node));
  const warning = trails.cached(`${why} ${doc && compiler.idOf(doc)}`, (): Doc => ({
    ...emptyDoc(doc?.node ?? compiler.adapter.file(compiler.adapter.fileNames()[0]!)!, "warning"),
    problems: [{ level: "warning", code: Code.tagLost, message: MESSAGES[why], place }],
  }));
  return trails.tagged(warning, "carried", trail);
}
