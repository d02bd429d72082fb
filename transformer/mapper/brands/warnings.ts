import { Code } from "../../diagnostics.js";
import type { Problem } from "../../graph/graph.js";
import { type Doc, emptyDoc, placelessDoc } from "../tags/doc.js";
import type { Trails } from "../trails/store.js";
import type { Trail } from "../trails/trail.js";

const CURE = "Put the tag on the member that holds the result, or write the type out.";

const MESSAGES = {
  flipped: `The tags that lead here cannot be carried, since a conditional type takes another branch for a tagged type than for a plain one. The schema may lack their constraints. ${CURE}`,
  swallowed:
    'A union such as Email | "none" is one string to the compiler, so a conditional type does not see its members apart. The schema may reject values of the untagged member. Write the type out.',
  unproven:
    "The code can give a value here that breaks a constraint of its inferred type, as a reassignment or the second argument of a generic can. The schema lacks the constraints of this type. Write the type on the variable or on the function's result.",
  inTemplate:
    "A tag on a placeholder of a template literal type cannot be stated, so any text is accepted there. Put a @pattern on the template, and an untagged type in the placeholder.",
  inTuple: `A constraint on a list cannot be stated for a part of a tuple, so the schema lacks it. ${CURE}`,
  onElements: `It is not known whether this list has the elements of the one that it was built from, so it keeps only the constraints on its length. ${CURE}`,
  notBuilt: `This member's tags do not reach what the mapped type makes of it, so the schema lacks their constraints. ${CURE}`,
};

export function lossOf(why: keyof typeof MESSAGES): Problem {
  return { level: "warning", code: Code.tagLost, message: MESSAGES[why] };
}

/** A trail with a warning that the constraints of `doc`, or of some tag, are lost in it. */
export function withWarning(
  trails: Trails,
  trail: Trail,
  why: keyof typeof MESSAGES,
  doc: Doc | undefined,
): Trail {
  const { compiler } = trails;
  const isWritten = doc !== undefined && trails.docOf(doc.node) === doc;
  const place = isWritten ? (doc.constraints[0]?.place ?? compiler.placeOf(doc.node)) : undefined;
  const warning = trails.cached(`${why} ${doc && compiler.idOf(doc)}`, (): Doc => ({
    ...(doc ? emptyDoc(doc.node, "warning") : placelessDoc(compiler, "warning")),
    problems: [{ ...lossOf(why), place }],
  }));
  return trails.tagged(warning, "carried", trail);
}
