import { setOwn } from "../../schema/schema.js";
import { isContainer, memberOf, type Members } from "../json.js";
import type { SchemaNode } from "../load/node.js";

/**
 * Remembers the `@writeOnly` members that encoding left out. In `User | Record<string, unknown>` a user fits
 * both branches, and the open one would send what the other withholds.
 */
export class Secrets {
  private readonly withheld = new Map<unknown, string[]>();
  private readonly declaredBy = new Map<unknown, readonly SchemaNode[]>();

  /** Notes that `result` was made of `source` for these parts of a schema, and lacks these secrets. */
  note(result: Members, source: unknown, parts: readonly SchemaNode[], names: string[]): void {
    const all = [...(this.withheld.get(source) ?? []), ...names];
    if (all.length > 0) this.withheld.set(result, all);
    this.declaredBy.set(result, parts);
  }

  /** One branch's result without the secrets of another's, at any depth. A member that it names itself stays. */
  without(chosen: unknown, other: unknown): unknown {
    if (this.withheld.size === 0 || chosen === other || !isContainer(chosen) || !isContainer(other))
      return chosen;
    if (!Array.isArray(other) && !this.declaredBy.has(other)) return chosen;
    const parts = this.declaredBy.get(chosen) ?? [];
    const isNamed = (name: string) => parts.some(({ properties }) => memberOf(properties, name));
    const names = this.withheld.get(other)?.filter((name) => !isNamed(name)) ?? [];
    const copy = (Array.isArray(chosen) ? [] : {}) as Members;
    let isChanged = names.length > 0;
    for (const [key, value] of Object.entries(chosen)) {
      if (names.includes(key)) continue;
      const kept = this.without(value, memberOf(other as Members, key));
      isChanged ||= !Object.is(kept, value);
      setOwn(copy, key, kept);
    }
    if (isChanged) this.note(copy, chosen, parts, names);
    return isChanged ? copy : chosen;
  }
}
