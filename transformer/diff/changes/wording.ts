// What a break says. Each sentence goes from the old schema to the new, whichever of them rejects the value.
import type { JsonValue } from "../../../runtime/schema/schema.js";
import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { either, quote } from "../../../runtime/validate/interpret/wording.js";
import { asksForInteger, highest, lowest } from "../nodes.js";
import type { Case } from "../solver/case.js";
import type { Violation } from "../solver/rules.js";
import { declaredNames } from "../values/names.js";

/** `"input"` is broken by a value that only the old schema accepts, and `"output"` by one that only the new does. */
export type Direction = "input" | "output";

const LONGEST_LIST = 6;

const LIMIT_NAMES: Record<string, string> = {
  minLength: "minimum length",
  maxLength: "maximum length",
  minItems: "minimum number of items",
  maxItems: "maximum number of items",
  minProperties: "minimum number of members",
  maxProperties: "maximum number of members",
};

const SETTING_NAMES: Record<string, string> = {
  pattern: "pattern",
  format: "format",
  multipleOf: "multipleOf",
};

/** In each method, `from` is the side that accepts the witness, and `to` the side that rejects it. */
export class Wording {
  constructor(private readonly direction: Direction) {}

  get anything(): string {
    return this.pick("some values are no longer accepted", "more values are accepted");
  }

  type(from: readonly Case[], to: readonly Case[]): string {
    return this.changed("type", kindsOf(from), kindsOf(to));
  }

  values(values: readonly JsonValue[]): string {
    const listed = shortened(values.map(quote));
    const subject = values.length === 1 ? `the value ${listed} was` : `the values ${listed.join(", ")} were`;
    return `${subject} ${this.pick("removed", "added")}`;
  }

  branch(branch: Case): string {
    return `the union ${this.pick("lost", "gained")} ${describe(branch)}`;
  }

  /** `key` is missing for the members that no schema declares, and for the items past a tuple's. */
  part(type: "object" | "array", key?: string | number): string {
    if (key !== undefined)
      return `the ${type === "object" ? "member" : "item"} ${quote(key)} was ${this.pick("removed", "added")}`;
    return `${type === "object" ? "other members" : "further items"} are ${this.pick("no longer", "now")} allowed`;
  }

  violation({ keyword, missing }: Violation, from: Case, to: Case): string {
    if (missing !== undefined) {
      const member = `the member ${quote(missing)}`;
      if (declaredNames(from.facts).includes(missing))
        return `${member} is ${this.pick("now", "no longer")} required`;
      return this.pick(`${member} was added, and is required`, `${member} was required, and was removed`);
    }
    if (keyword === "type") return this.type([from], [to]);
    if (keyword === "uniqueItems") return `the items ${this.pick("must now", "need no longer")} be unique`;
    if (/^(?:exclusiveM|m)(?:inimum|aximum)$/.test(keyword)) {
      const name = /inimum/.test(keyword) ? "minimum" : "maximum";
      return this.moved(name, boundOf(from.facts, name), boundOf(to.facts, name));
    }
    if (LIMIT_NAMES[keyword])
      return this.moved(LIMIT_NAMES[keyword], limitOf(from.facts, keyword), limitOf(to.facts, keyword));
    if (SETTING_NAMES[keyword]) {
      const [accepted, rejected] = [from, to].map(({ facts }) =>
        facts.flatMap((fact) => fact[keyword] ?? []).join(" and "),
      );
      if (accepted) return this.changed(SETTING_NAMES[keyword], accepted, rejected!);
      return `the ${SETTING_NAMES[keyword]} ${rejected} was ${this.pick("added", "removed")}`;
    }
    return this.rule(keyword);
  }

  rule(name: string): string {
    return `the rule "${name}" ${this.pick("rejects values that were accepted", "no longer rejects all that it did")}`;
  }

  get condition(): string {
    return `a condition ${this.pick("rejects values that were accepted", "no longer rejects all that it did")}`;
  }

  private moved(name: string, from: Limit | undefined, to: Limit | undefined): string {
    if (!from || !to) return `a ${name} of ${(to ?? from)?.text} was ${this.pick("added", "removed")}`;
    const [old, now] = this.pick([from, to], [to, from]);
    const verb = now.value === old.value ? "changed" : now.value > old.value ? "rose" : "fell";
    return `the ${name} ${verb} from ${old.text} to ${now.text}`;
  }

  private changed(name: string, from: string, to: string): string {
    return `the ${name} changed from ${this.pick(from, to)} to ${this.pick(to, from)}`;
  }

  private pick<Text>(input: Text, output: Text): Text {
    return this.direction === "input" ? input : output;
  }
}

interface Limit {
  value: number;
  text: string;
}

function limitOf(facts: readonly SchemaNode[], keyword: string): Limit | undefined {
  const value = /^(?:exclusiveM|m)in/.test(keyword)
    ? highest(facts, keyword, -Infinity)
    : lowest(facts, keyword);
  return Number.isFinite(value) ? { value, text: `${value}` } : undefined;
}

function boundOf(facts: readonly SchemaNode[], keyword: "minimum" | "maximum"): Limit | undefined {
  const [inclusive, exclusive] = [limitOf(facts, keyword), limitOf(facts, `exclusiveM${keyword.slice(1)}`)];
  const sign = keyword === "minimum" ? 1 : -1;
  if (!exclusive || (inclusive && sign * inclusive.value > sign * exclusive.value)) return inclusive;
  return { ...exclusive, text: `${exclusive.text} (exclusive)` };
}

function kindsOf(branches: readonly Case[]): string {
  const kinds = new Set(branches.flatMap(kindsOfBranch));
  if (["null", "boolean", "number", "string", "array", "object"].every((type) => kinds.has(type)))
    return "anything";
  // As in `string or null`.
  if (kinds.delete("null")) kinds.add("null");
  return kinds.size === 0 ? "nothing" : either(shortened([...kinds]));
}

function kindsOfBranch({ type, literals, facts }: Case): string[] {
  if (type === "number" && !literals) return [facts.some(asksForInteger) ? "integer" : type];
  if (type === "null" || !literals || (type === "boolean" && facts.length === 0)) return [type];
  const listed = type === "boolean" ? (facts[0]!.enum ?? [facts[0]!.const]) : literals;
  return listed.map((literal) => (literal === null ? "null" : quote(literal)));
}

/** Enough to tell a branch from the others of its union. */
function describe(branch: Case): string {
  const [{ type }, tags, names] = [branch, tagsInWords(branch), declaredNames(branch.facts)];
  if (tags.length > 0) return `an object where ${shortened(tags).join(" and ")}`;
  if (type === "object" && names.length > 0)
    return `an object with ${shortened(names.map(quote)).join(", ")}`;
  return `a kind of ${type}`;
}

/** The members that have one value alone, as in `kind is "card"`. */
export function tagsInWords({ tags }: Case): string[] {
  return [...tags].flatMap(([name, values]) =>
    values.size === 1 ? `${name} is ${quote([...values][0])}` : [],
  );
}

function shortened(texts: readonly string[]): string[] {
  const hidden = texts.length - LONGEST_LIST;
  return hidden > 1 ? [...texts.slice(0, LONGEST_LIST), `${hidden} more`] : [...texts];
}
