import { remember } from "../../memoize.js";
import type { Break } from "./breaks.js";

/**
 * The branches of a union often have a member in common, so one edit reads the same for each of them.
 * Those that tags tell apart stay, and name their tags. The others become one.
 */
export function withoutRepeats(breaks: readonly Break[]): Break[] {
  const alike = groupBy(breaks, ({ root, path, message, answer }) => [
    root.definition,
    path,
    message,
    answer.kind,
  ]);
  return alike.flatMap((group) => {
    const ownTags = ({ tags }: Break) =>
      tags.filter((tag) => !group.every((other) => other.tags.includes(tag)));
    return groupBy(group, ownTags).map((repeats) => {
      const [first] = repeats as [Break];
      const tags = ownTags(first).join(" and ");
      const where = [repeats.length > 1 && `in ${repeats.length} places`, tags && `where ${tags}`].filter(
        Boolean,
      );
      return where.length > 0 ? { ...first, message: `${first.message}, ${where.join(" ")}` } : first;
    });
  });
}

function groupBy(breaks: readonly Break[], keyOf: (one: Break) => unknown): Break[][] {
  const groups = new Map<string, Break[]>();
  for (const one of breaks) remember(groups, JSON.stringify(keyOf(one)), () => []).push(one);
  return [...groups.values()];
}
