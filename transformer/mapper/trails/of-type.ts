import type { Type } from "../../compiler/port.js";
import { trailOfNamed } from "./named.js";
import type { Trails } from "./store.js";
import type { Trail } from "./trail.js";

/** The best trail that the checker's type alone gives, for when no written one leads to it. */
export function trailOfType(trails: Trails, type: Type): Trail {
  const { compiler } = trails;
  const declaration = compiler.isKind(type, "union") ? compiler.declarationOf(type) : undefined;
  if (declaration?.kind === "enum") return trailOfNamed(trails, declaration, []);
  const mayHaveAlias = compiler.isKind(type, "union", "object", "intersection", "array", "tuple");
  const alias = mayHaveAlias ? compiler.aliasOf(type) : undefined;
  if (!alias) return trailOfStructure(trails, type);
  const typeArguments = alias.typeArguments.map((part) => inside(trails, part));
  return knownAs(type, trailOfNamed(trails, alias.declaration, typeArguments));
}

/** As `trailOfType`, but with no regard for an alias. */
export function trailOfStructure(trails: Trails, type: Type): Trail {
  const { compiler } = trails;
  const inner = (part: Type) => inside(trails, part);
  const shape = compiler.shapeOf(type);
  switch (shape.kind) {
    case "array":
      return knownAs(type, trails.array(inner(shape.element)));
    case "tuple": {
      const elements = shape.elements.map((it) => ({ trail: inner(it.type), rest: it.presence === "rest" }));
      return knownAs(type, trails.tuple(elements));
    }
    case "intersection":
      return knownAs(type, trails.intersection(shape.parts.map((part) => trails.ofType(part))));
    case "object": {
      const declaration = compiler.declarationOf(type);
      if (declaration)
        return knownAs(type, trailOfNamed(trails, declaration, compiler.typeArgumentsOf(type).map(inner)));
      const node = compiler.literalNodeOf(type);
      const syntax = node && compiler.syntaxOf(node);
      const scope = node && trails.scopeAround(node);
      const written = node && trails.follow(node, scope);
      if (written?.inCopy) return written;
      // Of an instance of a generic `{ … }` or mapped type, only the syntax is known.
      const hint = () => {
        if (syntax?.kind !== "mapped") return written ?? trails.exact(type);
        const detail = `any ${compiler.idOf(node!)}`;
        return trails.make({ kind: "mapped", syntax, scope: scope! }, detail, [trails.unknown]);
      };
      return knownAs(type, trails.derived(`members ${compiler.idOf(type)}`, [trails.unknown], hint));
    }
    default:
      return trails.exact(type);
  }
}

/** The trail of an element or a type argument. The checker's `string` may have been an `Email`, so it is derived. */
function inside(trails: Trails, type: Type): Trail {
  const detail = `inside ${trails.compiler.idOf(type)}`;
  const hint = () => trails.ofType(type);
  return knownAs(type, trails.derived(detail, [trails.unknown], hint));
}

function knownAs(type: Type, trail: Trail): Trail {
  return trail.known?.() === type ? trail : { ...trail, known: () => type };
}
