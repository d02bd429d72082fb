import { isConstraint } from "../../../runtime/schema/keywords.js";
import { asObject } from "../../../runtime/schema/schema.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import { SITE, type SchemaNode } from "../../../runtime/validate/load/node.js";
import { remember } from "../../memoize.js";
import { listOf } from "../cli/terminal.js";

/** A sentence for each draft that ignores constraints which the schema has, with the first place of each. */
export function notesOnIgnoredKeywords(nodes: readonly SchemaNode[]): string[] {
  const byDraft = new Map<string, Map<string, string>>();
  for (const { schema, dialect, location } of nodes.map((node) => node[SITE])) {
    const written = asObject(schema);
    const isOverridden = dialect.refStandsAlone && written.$ref !== undefined;
    for (const keyword of Object.keys(written).filter(isConstraint)) {
      if (keyword === "$ref" || (dialect.keywords.has(keyword) && !isOverridden)) continue;
      const ignored = dialect.keywords.has(keyword) ? `"${keyword}" beside "$ref"` : `"${keyword}"`;
      const places = remember(byDraft, dialect.draft, () => new Map<string, string>());
      remember(places, ignored, () => printable(location.replace(/^[^#]*\//, "")));
    }
  }
  return Array.from(byDraft, ([draft, places]) => {
    const keywords = Array.from(places, ([ignored, place]) => `${ignored} (as at ${place})`);
    return `The schema is read as ${draft}, which ignores ${listOf(keywords, Infinity)}.`;
  });
}
