import { remember } from "../../memoize.js";
import { distribute } from "./distribute.js";
import { followWritten } from "./follow.js";
import { hasKey, keyOrder, ownersOf } from "./keys.js";
import { literalText } from "./shortlist.js";
import type { Trail, TrailOf, Trails } from "./trail.js";

/** What a mapped type's parameter stands for at each name that its `as` clause can be seen to give. */
export function renamedKeys(
  trails: Trails,
  mapped: TrailOf<"mapped">,
): ReadonlyMap<string, readonly Trail[]> {
  const { syntax, scope } = mapped;
  const find = () => {
    const found = new Map<string, Trail[]>();
    for (const option of optionsOf(trails, followWritten(trails, syntax.keys, scope))) {
      const atOption = trails.bind(scope, [[syntax.parameter, option]]);
      const name = literalText(trails, followWritten(trails, syntax.newName!, atOption));
      if (name !== undefined) remember(found, name, () => []).push(option);
    }
    return found;
  };
  return trails.unfolding.length > 0 ? find() : trails.cached(`renamed ${mapped.id}`, find);
}

/** The keys one by one or, in `[Event in Events as …]`, the members of the union. */
function optionsOf(trails: Trails, keys: Trail): Trail[] {
  if (ownersOf(keys).length > 0) {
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
