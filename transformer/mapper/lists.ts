import type { TupleElement, Type } from "../compiler/port.js";
import { type Fragment, isNever } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";
import type { Mapper } from "./mapper.js";
import { unbound, widened } from "./problems.js";
import { align } from "./trails/select.js";
import type { Trail } from "./trails/trail.js";

export function arraySchema(mapper: Mapper, element: Type, trail: Trail): Fragment {
  const items = mapper.schemaOf(element, trail);
  return isNever(items) ? { type: "array", maxItems: 0 } : { type: "array", items };
}

export function tupleSchema(mapper: Mapper, elements: readonly TupleElement[], trail: Trail): Fragment {
  const { trails, compiler } = mapper;
  if (elements.length === 0) return { type: "array", maxItems: 0 };
  const written = align(trails, trail.kind === "tuple" ? trail.elements : [], elements.length);
  const schemas = elements.map(({ type, presence }, at) => {
    if (presence === "unbound") return unbound(mapper, type);
    return presence === "optional"
      ? mapper.schemaOfOptional(type, written[at]!)
      : mapper.schemaOf(type, written[at]!);
  });

  const restAt = elements.findIndex(({ presence }) => presence === "rest" || presence === "unbound");
  const minItems = elements.filter(({ presence }) => presence === "required").length;
  const prefixItems = restAt < 0 ? schemas : schemas.slice(0, restAt);
  const schema: Fragment = {
    type: "array",
    ...(prefixItems.length > 0 && { prefixItems }),
    items: restAt < 0 ? false : unionOf(schemas.slice(restAt)),
    ...(minItems > 0 && { minItems }),
  };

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
