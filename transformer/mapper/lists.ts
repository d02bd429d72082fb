import type { TupleElement, Type } from "../compiler/port.js";
import { type Fragment, isNever, NEVER } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";
import { type TypeStep, toElement, toPosition } from "./brands/steps.js";
import { isHidden } from "./hidden.js";
import type { Mapper } from "./mapper.js";
import { unbound, widened } from "./problems.js";
import { annotate, applyConstraints } from "./tags/apply.js";
import type { Doc } from "./tags/doc.js";
import { spreadInto } from "./trails/follow.js";
import { declaredAs, docsAlong } from "./trails/lookup.js";
import type { Traced, Trail } from "./trails/trail.js";

export function arraySchema(
  mapper: Mapper,
  owner: Traced,
  element: Type,
  written: Trail | undefined,
  step: TypeStep,
): Fragment {
  const items = elementSchema(mapper, element, mapper.trails.trailAt(owner, element, written, step));
  return isNever(items) ? { type: "array", maxItems: 0 } : { type: "array", items };
}

function elementSchema(mapper: Mapper, type: Type, trail: Trail): Fragment {
  return isHidden(mapper, trail) ? NEVER : mapper.schemaOf(type, trail);
}

/** A tuple such as `[...string[]]` is an array to the checker. */
export function elementIn({ trails }: Mapper, list: Trail): Trail | undefined {
  if (list.kind === "tuple") return trails.choice(list.elements.map(({ trail }) => trail));
  return list.kind === "array" ? list.element : undefined;
}

export function tupleSchema(
  mapper: Mapper,
  owner: Traced,
  elements: readonly TupleElement[],
  written: readonly (Trail | undefined)[],
): Fragment {
  const { trails, compiler } = mapper;
  if (elements.length === 0) return { type: "array", maxItems: 0 };
  const labels = mapper.options.labels ? compiler.labelsOf(owner.type) : [];
  const isTuple = compiler.shapeOf(owner.type).kind === "tuple";
  const schemas = elements.map(({ type, presence }, at) => {
    if (presence === "unbound") return unbound(mapper, type);
    const trail = trails.trailAt(
      owner,
      type,
      written[at],
      presence === "rest" && !isTuple ? toElement : toPosition(at),
    );
    const schema =
      presence === "optional" ? mapper.schemaOfOptional(type, trail) : elementSchema(mapper, type, trail);
    return labels[at] === undefined || isNever(schema)
      ? schema
      : annotate(mapper, schema, { title: labels[at] });
  });

  const restAt = elements.findIndex(({ presence }) => presence === "rest" || presence === "unbound");
  const minItems = elements.filter(({ presence }) => presence === "required").length;
  const prefixItems = restAt < 0 ? schemas : schemas.slice(0, restAt);
  const plain: Fragment = {
    type: "array",
    ...(prefixItems.length > 0 && { prefixItems }),
    items: restAt < 0 ? false : unionOf(schemas.slice(restAt)),
    ...(minItems > 0 && { minItems }),
  };

  const schema = restDocs(mapper, owner.type, elements, restAt).reduce(
    (list, doc) => applyConstraints(mapper, list, doc),
    plain,
  );

  // `[...T[], T]` is only a way to say "at least one".
  const tail = restAt < 0 ? [] : schemas.slice(restAt).map((part) => JSON.stringify(part));
  if (new Set(tail).size < 2) return schema;
  const after = elements.slice(restAt + 1).map(({ type }) => compiler.print(type));
  return widened(
    mapper,
    schema,
    `JSON Schema cannot fix the elements after a rest element, so ${after.join(", ")} may stand anywhere in the rest, or be missing. Put the rest element last to be exact.`,
  );
}

/** The checker takes a rest parameter's list apart, so only the parameter still leads to the tags on that list. */
function restDocs(
  { compiler, trails }: Mapper,
  tuple: Type,
  elements: readonly TupleElement[],
  restAt: number,
): Doc[] {
  const parameter = restAt < 0 ? undefined : compiler.restParameterOf(tuple, restAt);
  if (!parameter) return [];
  const others = elements.slice(1).map(() => ({ rest: false }));
  return docsAlong(trails, declaredAs(trails, parameter, "indexed")).map((doc) =>
    spreadInto(trails, doc, others),
  );
}
