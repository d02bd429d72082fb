import type { Copy, Node, Type } from "../../compiler/port.js";
import { lazy, memoize } from "../../memoize.js";
import type { Doc } from "../tags/doc.js";
import { follow } from "../trails/follow.js";
import { trailOfType } from "../trails/of-type.js";
import { isDuplicate } from "../trails/select.js";
import { Trails } from "../trails/store.js";
import { type InCopy, innerOf, type Scope, type Traced, type Trail } from "../trails/trail.js";
import { Brands } from "./brands.js";
import { Copies } from "./copies.js";
import { needsCopy, isComplete } from "./needs-copy.js";
import { type Counterpart, pairUp } from "./pairing.js";
import { reconcile } from "./reconcile.js";
import type { TypeStep } from "./steps.js";

/** Traces the tags of one program: along its syntax where that is enough, and otherwise in its branded copy. */
export class Tracer extends Trails {
  readonly brands: Brands = new Brands(this);
  readonly copies: Copies = new Copies(this, this.brands);
  /** The same program, read without the tags that can refuse a value. */
  readonly unconstrained: () => Tracer = lazy(
    () => new Tracer(this.compiler, { ...this.reading, dropsConstraints: true }),
  );
  private readonly trailsOfTypes = memoize((type: Type) => trailOfType(this, type));

  follow(node: Node, scope: Scope = this.scopeAround(node)): Trail {
    return follow(this, node, scope);
  }

  ofType(type: Type): Trail {
    return this.trailsOfTypes(type);
  }

  needsCopy(trail: Trail, type?: () => Type): boolean {
    return needsCopy(this, trail, type);
  }

  complete(type: Type, trail: Trail, inCopy: InCopy | undefined, applied: readonly Doc[] = []): Trail {
    if (!this.needsCopy(trail, () => type)) return withPlaceInCopy(inCopy, trail);
    if (trail.kind === "tagged" || trail.kind === "alias") {
      const docs =
        trail.kind === "tagged" ? [trail.doc] : trail.declaration.nodes.flatMap((it) => this.docOf(it) ?? []);
      return withPlaceInCopy(
        inCopy,
        this.withInner(trail, this.complete(type, innerOf(trail), inCopy, [...applied, ...docs])),
      );
    }
    const chosen =
      inCopy && (inCopy.isPartial || this.brands.mayBeOn(type)) ? this.copies.at(inCopy) : undefined;
    const pairs = chosen && this.pairsFor(chosen.copy, inCopy!, type);
    const reconciled = reconcile(this, type, trail, pairs && { ...chosen, ...inCopy!, pairs }, applied);
    return withPlaceInCopy(
      inCopy,
      trail.unread ? this.tagged(trail.unread, "carried", reconciled) : reconciled,
    );
  }

  /** Looks up a member, an element or the like of `owner` in the copy. The real program has `type` there. */
  inCopyAt(owner: Traced, type: Type, step: TypeStep): InCopy | undefined {
    const outer = owner.trail.inCopy;
    if (!outer) return undefined;
    const find = memoize((copy: Copy) => {
      const pairs = this.pairsFor(copy, outer, owner.type)?.filter(({ reals }) => reals.length > 0);
      return pairs && { real: type, branded: pairs.flatMap(({ branded }) => step(copy.compiler, branded)) };
    });
    return { ...outer, find };
  }

  /** The complete trail of a member, an element or the like, which was found to be `written`. */
  trailAt(owner: Traced, type: Type, written: Trail | undefined, step: TypeStep): Trail {
    if (written && isComplete(written)) return written;
    return this.complete(type, written ?? this.unknown, this.inCopyAt(owner, type, step));
  }

  /** The copy's counterparts of `type`: the whole type at a place, a member of that union, or a part of one. */
  pairsFor(copy: Copy, inCopy: InCopy, type: Type): readonly Counterpart[] | undefined {
    const { compiler } = this;
    const { real, branded = [] } = inCopy.find(copy) ?? {};
    if (!real) return undefined;
    const { pairs, byPart } = this.cached(`pairs ${[real, ...branded].map(compiler.idOf)}`, () => {
      const pairs = pairUp(compiler, copy, real, branded);
      const byPart = new Map<Type, Counterpart[]>();
      for (const pair of pairs)
        for (const part of new Set(pair.reals.flatMap((it) => [it, ...compiler.intersectionParts(it)])))
          byPart.set(part, [...(byPart.get(part) ?? []), { ...pair, reals: [part] }]);
      return { pairs, byPart };
    });
    if (type === real) return pairs;
    if (byPart.has(type)) return byPart.get(type);
    const [original, rival] = [...byPart.keys()].filter((part) => isDuplicate(compiler, type, part));
    return original && !rival ? byPart.get(original)!.map((pair) => ({ ...pair, reals: [type] })) : [];
  }
}

/** Gives a trail the place in the copy of the union or the alias around it, unless it has its own. */
export function withPlaceInCopy(inCopy: InCopy | undefined, trail: Trail): Trail {
  return !inCopy || isComplete(trail) ? trail : { ...trail, inCopy };
}
