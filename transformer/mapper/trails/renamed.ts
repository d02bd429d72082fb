import type { MappedSyntax } from "../../compiler/port.js";
import { remember } from "../../memoize.js";
import { distribute } from "./distribute.js";
import { followWritten } from "./follow.js";
import { hasKey, keyOrder } from "./keys.js";
import { literalText } from "./shortlist.js";
import { leavesOf, type Trail, type TrailOf, type Trails } from "./trail.js";

/** What a mapped type's parameter stands for at each name that its `as` clause can be seen to give. */
export function renamedKeys(
  trails: Trails,
  mapped: TrailOf<"mapped">,
): ReadonlyMap<string, readonly Trail[]> {
  const { syntax, scope } = mapped;
  const find = () => {
    const found = new Map<string, Trail[]>();
    for (const option of optionsOf(trails, followWritten(trails, syntax.keys, scope))) {
      const name = literalText(trails, nameAt(trails, syntax, mapped, option));
      if (name !== undefined) remember(found, name, () => []).push(option);
    }
    return found;
  };
  return trails.unfolding.length > 0 ? find() : trails.cached(`renamed ${mapped.id}`, find);
}

function nameAt(trails: Trails, syntax: MappedSyntax, { scope }: TrailOf<"mapped">, option: Trail): Trail {
  return followWritten(trails, syntax.newName!, trails.bind(scope, [[syntax.parameter, option]]));
}

/** The keys one by one or, in `[Event in Events as …]`, the members of the union. */
function optionsOf(trails: Trails, keys: Trail): Trail[] {
  const isOfKeys = (leaf: Trail): boolean =>
    leaf.kind === "keys" || (leaf.kind === "intersection" && leaf.parts.flatMap(leavesOf).some(isOfKeys));
  if (leavesOf(keys).some(isOfKeys)) {
    const names = keyOrder(trails, keys).filter((name) => hasKey(trails, keys, name) !== false);
    return [...new Set(names)].map((name) => trails.key({ name }));
  }
  const options: Trail[] = [];
  distribute(trails, keys, (option) => {
    options.push(option);
    return option;
  });
  return options;
}
