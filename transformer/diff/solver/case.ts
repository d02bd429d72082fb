import { bothOf, type Tags } from "../../../runtime/schema/union-tags.js";
import { type JsonValue, literalsOf, type ValueType } from "../../../runtime/schema/schema.js";
import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { allowsType, isNegation, not, resolved } from "../nodes.js";
import type { Goal } from "./answer.js";
import type { Budget } from "./budget.js";
import { DENIED, type Denial, type Rules } from "./rules.js";
import type { Shapes } from "./shapes.js";
import { clash, tagsOf } from "./tags.js";

/** A value must fit `node`, which it does by fitting one of the options. */
export interface Choice {
  node: SchemaNode;
  options(): readonly SchemaNode[];
}

interface Tools {
  rules: Rules;
  shapes: Shapes;
  budget: Budget;
}

/** The values of one type that meet a goal by way of certain branches. It is not changed once it is made. */
export class Case {
  /** The nodes that the case was made from: the goal, and the options that were chosen. */
  goal: Goal = [];
  /** The nodes whose own keywords hold. */
  facts: SchemaNode[] = [];
  denials: Denial[] = [];
  /** The choices that are still open. Unions are always split, and conditions only when a value breaks them. */
  unions: Choice[] = [];
  conditions: Choice[] = [];
  /** The shapes that this case has added to those of its parent. Those that must fail are negative. */
  private readonly shapes = new Set<number>();
  private knownTags: Tags | undefined;

  private constructor(
    private readonly tools: Tools,
    private readonly parent?: Case,
  ) {}

  /** `undefined` if the goal plainly contradicts itself. */
  static of(goal: Goal, tools: Tools): Case | undefined {
    return new Case(tools).with(goal);
  }

  get type(): ValueType {
    return this.tools.rules.type;
  }

  /** A list that holds every value of the case, if there is one. It may hold others too. */
  get literals(): readonly JsonValue[] | undefined {
    if (this.type === "null") return [null];
    if (this.type === "boolean") return [false, true];
    const lists = this.facts.map(literalsOf).filter((list) => list !== undefined);
    return lists.sort((a, b) => a.length - b.length)[0];
  }

  get tags(): Tags {
    return (this.knownTags ??= bothOf(this.type === "object" ? this.facts.map(tagsOf) : []));
  }

  /** The case narrowed by more nodes, which settle the choice `made`. */
  with(nodes: Goal, made?: Choice): Case | undefined {
    this.tools.budget.spend(1 + (this.conditions.length >> 5));
    const next = new Case(this.tools, this);
    next.goal = [...this.goal, ...nodes];
    next.facts = [...this.facts];
    next.denials = [...this.denials];
    next.unions = this.unions.filter((choice) => choice !== made);
    next.conditions = this.conditions.filter((choice) => choice !== made);
    return nodes.every((node) => next.mustFit(node)) ? next : undefined;
  }

  /** The cases that a choice splits this one into. */
  *split(choice: Choice): Generator<Case> {
    const options = choice.options();
    this.tools.budget.spend(options.length >> 3);
    const met = options.find((option) => this.knows(this.tools.shapes.idOf(option)));
    for (const option of met ? [met] : options) {
      const next = this.excludes(option) ? undefined : this.with([option], choice);
      if (next) yield next;
    }
  }

  /** The cases that are left when every union is split. */
  *branches(): Generator<Case> {
    const [union] = this.unions;
    if (!union) yield this;
    else for (const next of this.split(union)) yield* next.branches();
  }

  /** Whether the tags show that no value of the case fits the node. */
  private excludes(node: SchemaNode): boolean {
    return this.tags.size > 0 && clash(this.tags, tagsOf(node));
  }

  private knows(shape: number): boolean {
    return this.shapes.has(shape) || (this.parent?.knows(shape) ?? false);
  }

  /** Gives `false` on a contradiction, as `mustFail` does. */
  private mustFit(given: SchemaNode): boolean {
    if (DENIED in given) {
      this.denials.push(given as Denial);
      return true;
    }
    const { rules, shapes, budget } = this.tools;
    const node = resolved(given);
    if (!allowsType(node, this.type)) return false;
    if (isNegation(node)) return this.mustFail(node.not);

    budget.spend();
    const shape = shapes.idOf(node);
    if (this.knows(shape)) return true;
    if (this.knows(-shape)) return false;
    this.shapes.add(shape);

    if (rules.hasOwnKeywords(node)) {
      this.facts.push(node);
      this.knownTags = undefined;
    }
    return rules.rulesOf(node).every((rule) => {
      if (!("options" in rule))
        return rule.kind === "fit" ? this.mustFit(rule.node) : this.mustFail(rule.node);
      (rule.kind === "union" ? this.unions : this.conditions).push({
        node: rule.node,
        options: () => rule.options,
      });
      return true;
    });
  }

  private mustFail(given: SchemaNode): boolean {
    const { rules, shapes, budget } = this.tools;
    const node = resolved(given);
    if (!allowsType(node, this.type)) return true;
    if (isNegation(node)) return this.mustFit(node.not);

    budget.spend();
    if (this.excludes(node)) return true;
    const shape = shapes.idOf(node);
    if (this.knows(-shape)) return true;
    if (this.knows(shape)) return false;
    this.shapes.add(-shape);

    const [rule, another] = rules.rulesOf(node);
    if (another || rules.hasOwnKeywords(node)) {
      this.conditions.push({ node: not(node), options: () => rules.failuresOf(node) });
      return true;
    }
    if (!rule) return false;
    if ("options" in rule) return rule.options.every((option) => this.mustFail(option));
    return rule.kind === "fit" ? this.mustFail(rule.node) : this.mustFit(rule.node);
  }
}
