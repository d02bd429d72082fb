import { Code, fail } from "../diagnostics.js";
import type { Vertex } from "../graph/graph.js";
import { pathOf, type Visit } from "./walk.js";

const MAX_DERIVED_STEPS = 3;

/**
 * Gives each definition a name of its own. Where two want one, the first in reading order has it and
 * the other gets a number, so a name depends on nothing but the schema that it is in.
 */
export function assignNames(
  definitions: readonly Visit[],
  fixed: ReadonlyMap<Vertex, string>,
  reserved: Iterable<string>,
  prefix: string,
): Map<Vertex, string> {
  const names = new Map(fixed);
  const owners = new Map<string, Visit | undefined>([...reserved].map((name) => [name, undefined]));
  const unnamed = () => definitions.filter(({ vertex }) => !names.has(vertex));
  const claim = (visit: Visit, name: string) => {
    owners.set(name, visit);
    names.set(visit.vertex, name);
  };

  for (const visit of unnamed()) {
    const chosen = visit.vertex.chosenName?.();
    if (chosen === undefined) continue;
    const name = prefix + chosen;
    if (owners.has(name)) {
      const other = owners.get(name);
      const both = `${other ? `the type at ${pathOf(other)}` : "a type that was asked for"} and the type at ${pathOf(visit)}`;
      fail(
        Code.nameClash,
        `A module gives the name "${chosen}" to both ${both}. Make definitionName tell them apart.`,
      );
    }
    claim(visit, name);
  }
  for (const visit of unnamed()) {
    const name = visit.vertex.naming !== "none" && prefix + visit.vertex.name!();
    if (name && !owners.has(name)) claim(visit, name);
  }
  const lastNumber = new Map<string, number>();
  for (const visit of unnamed()) {
    const base = prefix + (visit.vertex.name?.() ?? derivedName(visit));
    let number = lastNumber.get(base) ?? 1;
    const numbered = () => (number > 1 ? `${base}_${number}` : base);
    while (owners.has(numbered())) number++;
    lastNumber.set(base, number);
    claim(visit, numbered());
  }
  return names;
}

/** An unnamed type is called after the member that holds it: `Order.lines`. */
function derivedName(visit: Visit): string {
  const steps: string[] = [];
  let current = visit;
  for (; current.parent && !current.vertex.name; current = current.parent) {
    const step = current.step.replace(/[^A-Za-z0-9._-]+/g, "").replace(/^\./, "");
    if (step && steps.length < MAX_DERIVED_STEPS) steps.unshift(step);
  }
  return [current.vertex.name?.() ?? "Root", ...(steps.length > 0 ? steps : ["item"])].join(".");
}

/** A name as one step of a JSON pointer in a URI fragment. */
export function pointerTo(name: string): string {
  if (/^[\w.-]*$/.test(name)) return `#/$defs/${name}`;
  const step = name.replaceAll("~", "~0").replaceAll("/", "~1");
  return `#/$defs/${encodeURIComponent(step.replace(/\p{Cs}/gu, "\uFFFD"))}`;
}
