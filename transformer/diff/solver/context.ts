import type { JsonValue, ValueType } from "../../../runtime/schema/schema.js";
import { inPlaceOf, type SchemaNode } from "../../../runtime/validate/load/node.js";
import { memoize } from "../../memoize.js";
import type { NodeInterpreter } from "../interpreter.js";
import { KEYWORDS_OF, nodeOf, perNode } from "../nodes.js";
import type { Goal } from "./answer.js";
import type { Budget } from "./budget.js";
import { Case } from "./case.js";
import { Rules } from "./rules.js";
import type { Shapes } from "./shapes.js";

const SCALAR_KEYWORDS = ["type", ...KEYWORDS_OF.number, ...KEYWORDS_OF.string];

const scalarKeywordsOf = perNode((node) =>
  nodeOf(Object.fromEntries(Object.entries(node).filter(([keyword]) => SCALAR_KEYWORDS.includes(keyword)))),
);

/** How many subschemas the interpreter may try on one value, as for a wide union. */
const breadthOf: (node: SchemaNode) => number = perNode((node) =>
  Math.min(
    inPlaceOf(node).reduce((sum, part) => sum + breadthOf(part), 1),
    2 ** 20,
  ),
);

/** What every part of one comparison works with. */
export class SolverContext {
  readonly rulesFor: (type: ValueType) => Rules = memoize((type) => new Rules(type, this.interpreter));

  constructor(
    readonly interpreter: NodeInterpreter,
    readonly shapes: Shapes,
    readonly budget: Budget,
  ) {}

  caseOf(goal: Goal, type: ValueType): Case | undefined {
    return Case.of(goal, { rules: this.rulesFor(type), shapes: this.shapes, budget: this.budget });
  }

  /** Asks the interpreter, and counts that as work. */
  fits(node: SchemaNode, value: JsonValue, size = 1): boolean {
    this.budget.spend(1 + ((size + breadthOf(node)) >> 6));
    return this.interpreter.fits(node, value);
  }

  /** Whether a number or a string meets the facts and denials of a case, whatever its open choices say. */
  fitsFacts({ facts, denials }: Case, value: number | string): boolean {
    const size = typeof value === "string" ? value.length : 1;
    return [...facts.map(scalarKeywordsOf), ...denials].every((node) => this.fits(node, value, size));
  }

  /** The subschemas that the nodes give an object's member. */
  schemasOfMember(nodes: readonly SchemaNode[], name: string): SchemaNode[] {
    return nodes.flatMap((node) => this.interpreter.schemasOfMember(node, name));
  }
}
