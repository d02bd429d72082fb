// A closed object lists all that it inherits, so a large hierarchy repeats each member's comment hundreds of times.
// Where that would pass the limit on size, such a member becomes a definition.
import { asObject } from "../../runtime/schema/schema.js";
import type { Fragment } from "../graph/graph.js";
import { remember } from "../memoize.js";
import type { Visit } from "./walk.js";

/** The same for members that can share a definition. Only a reference with text beside it has a key. */
function keyOf({ $ref, description, deprecated, ...others }: Fragment): string | undefined {
  if ($ref === undefined || description === undefined || Object.keys(others).length > 0) return undefined;
  return `${$ref} ${deprecated} ${description}`;
}

export class RepeatedMembers {
  /** The characters of the comments that need not be written again. */
  readonly savings: number = 0;
  private readonly repeated = new Set<string>();
  private readonly references = new Map<string, string>();

  constructor(visits: Iterable<Visit>) {
    const seen = new Set<string>();
    for (const { outline } of visits) {
      for (const member of Object.values(outline.body.properties ?? {}).map(asObject)) {
        const key = keyOf(member);
        if (key === undefined) continue;
        if (seen.has(key)) {
          this.repeated.add(key);
          this.savings += member.description!.length;
        }
        seen.add(key);
      }
    }
  }

  /** The reference that stands for a repeated member. `define` is called for the first of its kind. */
  referenceTo(member: Fragment, define: () => string): string | undefined {
    const key = keyOf(member);
    if (key === undefined || !this.repeated.has(key)) return undefined;
    return remember(this.references, key, define);
  }
}
