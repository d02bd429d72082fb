// Guesses which branch of one union became which of the other. Only the wording of a break depends on it.
import { literalsOf } from "../../../runtime/schema/schema.js";
import { conjunctsOf, SITE, type SchemaNode } from "../../../runtime/validate/load/node.js";
import { memoize } from "../../memoize.js";
import { constraintsOf } from "../nodes.js";
import type { Solving } from "../solver/answer.js";
import type { Case } from "../solver/case.js";
import type { SolverContext } from "../solver/context.js";
import { clash } from "../solver/tags.js";
import { declaredNames } from "../values/names.js";

/** From this share of common traits on, two branches are taken for the same one. */
const ALIKE = 0.6;

export class Pairing {
  constructor(
    private readonly from: readonly Case[],
    private readonly to: readonly Case[],
    private readonly context: SolverContext,
  ) {}

  /** The branch of `to` that corresponds to one of `from`, unless that was removed. */
  *counterpartOf(branch: Case): Solving<Case | undefined> {
    if (this.from.length === 1 && this.to.length === 1) return this.to[0];
    const position = this.from.indexOf(branch);
    const scores = this.to.map((other, at) => {
      const score = this.score(branch, other) + (at === position ? 1e-6 : 0);
      return score >= ALIKE && hasRoomFor(other, branch) ? score + 1 : score;
    });
    const best = this.to[scores.indexOf(Math.max(...scores))];
    if (!best) return undefined;

    const score = this.score(branch, best);
    const isTaken = this.from.some((rival) => this.score(rival, best) > score);
    if (score < 0) return !isTaken && score + 1 >= ALIKE ? best : undefined;
    // Two branches may have been merged into one, which then accepts some of the values of each.
    return !isTaken || (yield [...branch.goal, ...best.goal]).kind !== "empty" ? best : undefined;
  }

  /** The share of traits that both have, less 1 if their tags differ. */
  private score(a: Case, b: Case): number {
    const [mine, theirs] = [this.traitsOf(a), this.traitsOf(b)];
    this.context.budget.spend(mine.size >> 6);
    let shared = 0;
    for (const trait of mine) if (theirs.has(trait)) shared++;
    const share = shared / (mine.size + theirs.size - shared + 1e-9);
    return clash(a.tags, b.tags) ? share - 1 : share;
  }

  private readonly traitsOf = memoize((branch: Case) => {
    const items = branch.facts.flatMap(({ prefixItems = [], items = [] }) => prefixItems.concat(items));
    return new Set([
      ...branch.facts.flatMap(traitsOfNode),
      ...items.flatMap(conjunctsOf).flatMap((item) => traitsOfNode(item).map((trait) => `[] ${trait}`)),
    ]);
  });
}

/** Whether a branch declares every member of another, and requires no more of them. */
function hasRoomFor(host: Case, guest: Case): boolean {
  const names = new Set(declaredNames(host.facts));
  const required = new Set(guest.facts.flatMap((fact) => fact.required ?? []));
  return (
    declaredNames(guest.facts).every((name) => names.has(name)) &&
    host.facts.every((fact) => fact.required?.every((name) => required.has(name)) ?? true)
  );
}

function traitsOfNode(node: SchemaNode): string[] {
  const { properties = {}, required = [], prefixItems } = node;
  const definition = /\/(?:definitions|\$defs|schemas)\/([^/]+)$/.exec(node[SITE].location);
  return [
    ...(definition ? [`named ${definition[1]}`] : []),
    ...(prefixItems ? [`${prefixItems.length} items`] : []),
    ...constraintsOf(node)
      .filter((keyword) => keyword !== "$ref" && typeof node[keyword] !== "object")
      .flatMap((keyword) =>
        keyword === "type" && node.properties ? [] : [keyword, `${keyword} ${node[keyword]}`],
      ),
    ...required.map((name) => `requires ${name}`),
    ...Object.entries(properties).flatMap(([name, member]) => [
      `has ${name}`,
      `has ${name} of ${member.$ref ?? literalsOf(member)?.slice(0, 3) ?? member.type}`,
    ]),
  ];
}
