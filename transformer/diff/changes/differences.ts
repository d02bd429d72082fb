// Takes one pair of subschemas apart into the separate reasons why the second rejects what the first accepts.
import { type JsonValue, typeOfValue, VALUE_TYPES, type ValueType } from "../../../runtime/schema/schema.js";
import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { allOf, ANYTHING, having, nodeOf, not, OF_TYPE, schemasOfItem } from "../nodes.js";
import type { Goal, Solving } from "../solver/answer.js";
import type { Case } from "../solver/case.js";
import type { SolverContext } from "../solver/context.js";
import { search } from "../solver/search.js";
import { clash } from "../solver/tags.js";
import { tailStart } from "../values/arrays.js";
import { declaredNames, otherNames } from "../values/names.js";
import { Pairing } from "./pairing.js";
import { tagsInWords, type Wording } from "./wording.js";

/** What the same value must fit in the schema that accepts a witness, and in the one that rejects it. */
export interface Pair {
  from: Goal;
  to: Goal;
}

/** One reason, which shows in the values that fit `node`. */
export interface Cause {
  message: string;
  node: SchemaNode;
  /** The subschemas that differ. Two causes with the same ones and the same message are one. */
  origin: Pair;
}

/** The values of a pair that meet `within` can break for a cause, or at a member or an item. */
export interface Difference {
  within: Goal;
  /** The tags of the branch that `within` stands for. */
  tags: string[];
  /** The member or item, and what a pointer calls it. */
  step?: { key: string | number; label: string };
  inner: Cause | Pair;
}

/** The keywords on members and items, which are compared one by one. */
const STRUCTURAL = new Set([
  "properties",
  "patternProperties",
  "additionalProperties",
  "prefixItems",
  "items",
]);

/** A tag with more values than this is not followed into the branches that share them out. */
const MOST_TAG_VALUES = 64;

/** The differences of one pair. Each may still come to nothing once the rest of the document is considered. */
export class Differences {
  readonly found: Difference[] = [];
  /** Accepts what `to` rejects. */
  private readonly rejected: SchemaNode;

  constructor(
    private readonly pair: Pair,
    private readonly wording: Wording,
    private readonly context: SolverContext,
  ) {
    this.rejected = not(allOf(pair.to));
  }

  *find(): Solving<void> {
    const { from, to } = this.pair;
    const [accepting, rejecting] = [yield* this.branchesOf(from), yield* this.branchesOf(to)];
    const lostTypes: ValueType[] = [];
    const listing: Case[] = [];

    for (const type of VALUE_TYPES) {
      const [mine, theirs] = [accepting, rejecting].map((all) =>
        all.filter((branch) => branch.type === type),
      );
      if (mine!.length === 0 || !(yield* this.mayBreak([OF_TYPE[type], ...from]))) continue;
      const [open, counterparts] = [mine!, theirs!].map((all) => all.filter(({ literals }) => !literals));
      const isWhole = (type === "null" || type === "boolean") && theirs!.length === 0;
      if (isWhole || (open!.length > 0 && counterparts!.length === 0)) lostTypes.push(type);
      else {
        listing.push(...mine!.filter(({ literals }) => literals));
        yield* this.compareUnions(open!, counterparts!);
      }
    }

    if (lostTypes.length > 0) {
      const anyOf = lostTypes.map((type) => OF_TYPE[type]);
      this.add(undefined, {
        message: this.wording.type(accepting, rejecting),
        node: nodeOf({ anyOf }),
        origin: this.pair,
      });
    }
    this.compareLiterals(listing, rejecting);
    if (this.found.length === 0)
      this.add(undefined, { message: this.wording.anything, node: ANYTHING, origin: this.pair });
  }

  private *branchesOf(goal: Goal): Solving<Case[]> {
    const branches: Case[] = [];
    for (const type of VALUE_TYPES)
      for (const branch of this.context.caseOf([OF_TYPE[type], ...goal], type)?.branches() ?? [])
        if ((yield* search(branch, this.context)).kind !== "empty") branches.push(branch);
    return branches;
  }

  private compareLiterals(listing: readonly Case[], rejecting: readonly Case[]): void {
    const lost = new Set<JsonValue>();
    const holders: SchemaNode[] = [];
    for (const { literals, type, goal, facts } of listing) {
      const isLost = (value: JsonValue) =>
        typeOfValue(value) === type &&
        [...goal, this.rejected].every((node) => this.context.fits(node, value));
      const values = literals!.filter(isLost);
      for (const value of values) lost.add(value);
      if (values.length > 0) holders.push(...(facts.length > 0 ? facts : this.pair.from));
    }
    if (lost.size === 0) return;
    const types = new Set([...lost].map(typeOfValue));
    const lists = rejecting.filter(({ type }) => types.has(type)).flatMap(({ facts }) => facts);
    const origin = { from: holders, to: lists.length > 0 ? lists : this.pair.to };
    this.add(undefined, {
      message: this.wording.values([...lost]),
      node: nodeOf({ enum: [...lost] }),
      origin,
    });
  }

  private *compareUnions(mine: readonly Case[], theirs: readonly Case[]): Solving<void> {
    const branches = mine.flatMap((branch) => splitByTag(branch, theirs));
    const pairing = new Pairing(branches, theirs, this.context);
    const rejected = mine[0] && this.context.caseOf([this.rejected], mine[0].type);
    for (const branch of branches) {
      // The first test passes over a branch that is unchanged, without reading the whole union again.
      if (!rejected?.with(branch.goal) || !(yield* this.mayBreak(branch.goal))) continue;
      const before = this.found.length;
      const counterpart = yield* pairing.counterpartOf(branch);
      if (counterpart) yield* this.compareBranches(branch, counterpart);
      if (this.found.length > before) continue;
      const message = counterpart ? this.wording.anything : this.wording.branch(branch);
      this.add(branch, { message, node: ANYTHING, origin: { from: branch.facts, to: this.pair.to } });
    }
  }

  private *compareBranches(from: Case, to: Case): Solving<void> {
    const origin = { from: from.facts, to: to.facts };
    const rules = this.context.rulesFor(from.type);
    for (const violation of to.facts.flatMap(rules.violationsOf)) {
      const { keyword, missing, node } = violation;
      if (STRUCTURAL.has(keyword) || !(yield* this.mayBreak([...from.goal, node]))) continue;
      const step = missing === undefined ? undefined : { key: missing, label: missing };
      this.add(from, { message: this.wording.violation(violation, from, to), node, origin }, step);
    }

    if (from.type === "array") {
      const tail = tailStart([...from.facts, ...to.facts]);
      for (let at = 0; at <= tail; at++) {
        const pair = { from: schemasOfItem(from.facts, at), to: schemasOfItem(to.facts, at) };
        yield* this.comparePart(from, at, at < tail, pair, origin);
      }
    }
    if (from.type === "object") {
      const declared = declaredNames([...from.facts, ...to.facts]);
      const { names } = yield* otherNames(from.facts, to.facts, declared);
      for (const [at, name] of [...declared, ...names].entries()) {
        const [mine, theirs] = [from, to].map(({ facts }) => this.context.schemasOfMember(facts, name));
        yield* this.comparePart(from, name, at < declared.length, { from: mine!, to: theirs! }, origin);
      }
    }

    // A condition that only picked the branch, as the `if` of a union does, is no cause of its own.
    const isOnly = to.goal.length === 1 + this.pair.to.length;
    for (const node of isOnly ? [...to.conditions.map((choice) => choice.node), ...to.denials] : [])
      if (yield* this.mayBreak([...from.goal, not(node)]))
        this.add(from, { message: this.wording.condition, node: not(node), origin: this.pair });
  }

  private *comparePart(
    owner: Case,
    key: string | number,
    isNamed: boolean,
    pair: Pair,
    origin: Pair,
  ): Solving<void> {
    const failure = not(allOf(pair.to));
    if ((yield [...pair.from, failure]).kind === "empty") return;
    if (!(yield* this.mayBreak([...owner.goal, having(key, failure)]))) return;
    const step = { key, label: isNamed ? `${key}` : "*" };
    if ((yield pair.to).kind !== "empty") return this.add(owner, pair, step);
    const message = this.wording.part(owner.type as "object" | "array", isNamed ? key : undefined);
    this.add(owner, { message, node: having(key, ANYTHING), origin }, step);
  }

  private *mayBreak(goal: Goal): Solving<boolean> {
    // Most goals are empty by themselves, which is far cheaper to see.
    return (yield goal).kind !== "empty" && (yield [...goal, this.rejected]).kind !== "empty";
  }

  private add(branch: Case | undefined, inner: Cause | Pair, step?: Difference["step"]): void {
    this.found.push({ within: branch?.goal ?? [], tags: branch ? tagsInWords(branch) : [], step, inner });
  }
}

/** Splits `{ kind: "a" | "b" }` in two if the other union has a branch for each value. */
function splitByTag(branch: Case, others: readonly Case[]): Case[] {
  const { tags } = branch;
  const wide = [...tags].filter(([, values]) => values.size > 1 && values.size <= MOST_TAG_VALUES);
  const near = wide.length === 0 ? [] : others.map((other) => other.tags).filter((it) => !clash(tags, it));
  for (const [name, values] of near.length > 1 ? wide : []) {
    if (near.some((it) => [...values].every((value) => it.get(name)?.has(value) ?? true))) continue;
    return [...values].flatMap((value) => branch.with([having(name, nodeOf({ const: value }))]) ?? []);
  }
  return [branch];
}
