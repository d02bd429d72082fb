// Which branch of a union a value is converted for. Generated code keeps to the same order, or gives up.
import { type Dispatch, dispatchOf } from "../generate/dispatch.js";
import { MAX_DEPTH } from "../interpret/cursor.js";
import { isContainer, isObject, memberOf, type Members } from "../json.js";
import type { SchemaNode } from "../load/node.js";

const dispatches = new WeakMap<SchemaNode[], Dispatch | undefined>();

/** The branches that an object's tag allows as it is, and then those that need the tag converted or filled in. */
export function byTag(branches: SchemaNode[], value: unknown): SchemaNode[][] {
  if (!isObject(value)) return [branches];
  if (!dispatches.has(branches)) dispatches.set(branches, dispatchOf(branches));
  const dispatch = dispatches.get(branches);
  if (!dispatch) return [branches];
  const tag = memberOf(value, dispatch.tag);
  const tagged = dispatch.groups.find(({ values }) => values.includes(tag))?.branches ?? [];
  const allowed = new Set([...tagged, ...dispatch.untagged]);
  return [branches.filter((it) => allowed.has(it)), branches.filter((it) => !allowed.has(it))];
}

/** The first of the results that keeps most of a value, at any depth. A default that was filled in does not count. */
export function keepingMost(results: unknown[], given: unknown, mayBeFilled: boolean): unknown {
  if (results.length === 1) return results[0];
  const sizes = new Map<object, number>();
  function sizeOf(result: unknown, original: unknown, depth: number): number {
    if (!isContainer(result) || depth > MAX_DEPTH) return 0;
    let size = sizes.get(result);
    if (size !== undefined) return size;
    // Data under `unknown` may contain itself.
    sizes.set(result, (size = 0));
    for (const key of Object.keys(result)) {
      const before = mayBeFilled && isContainer(original) ? (original as Members)[key] : result[key];
      if (before !== undefined) size += 1 + sizeOf(result[key], before, depth + 1);
    }
    sizes.set(result, size);
    return size;
  }
  const kept = results.map((result) => sizeOf(result, given, 0));
  return results[kept.indexOf(kept.reduce((most, size) => Math.max(most, size)))];
}
