import { typesOf } from "../targets/schema.js";
import {
  hasType,
  isContainer,
  isObject,
  keysOf,
  memberOf,
  toPointer,
  type Key,
  type Members,
} from "./json.js";
import { acceptsNothing, SITE, TARGET, type Node } from "./node.js";
import type { ValidationEvent, ValidatorOptions } from "./options.js";
import { childPlace, pathTo, type Place } from "./place.js";
import type { Program } from "./program.js";

/** A keyword that a value does not meet. Why no branch of a union fitted is left for the report to find. */
export interface Fault {
  keyword: string;
  node: Node;
  place: Place;
  /** The member that is missing. */
  missing?: string;
  /** The positions of the branches or items that fitted, where their number is what is wrong. */
  matches?: number[];
}

/** Collects faults until it has `limit` of them. With a limit of 0 it keeps the verdict alone. */
class Findings {
  readonly faults: Fault[] = [];
  count = 0;

  constructor(readonly limit: number) {}

  add(fault: Fault): void {
    if (this.count++ < this.limit) this.faults.push(fault);
  }

  get isFull(): boolean {
    return this.count > 0 && this.count >= this.limit;
  }
}

/** The members or items that some keyword has dealt with. Kept only below an `unevaluated*` keyword. */
type Evaluated = Set<Key> | undefined;

/** One walk of data against a schema. It is slower than compiled code, and can say what is wrong. */
export class Evaluation {
  /** Without these, unions within a recursive schema take time exponential in the depth of the data. */
  private readonly verdicts = new Map<Node, Map<object, boolean | Set<Key>>>();

  constructor(
    readonly program: Program,
    private readonly listener?: ValidatorOptions["listener"],
  ) {}

  faults(node: Node, place: Place, limit: number): Fault[] {
    const findings = new Findings(limit);
    this.apply(node, place, findings);
    return findings.faults;
  }

  fits(node: Node, place: Place): boolean {
    const findings = new Findings(0);
    this.apply(node, place, findings);
    return findings.count === 0;
  }

  /** The members or items that fall to the node's `unevaluated*` keyword. */
  leftOver(node: Node, place: Place): Key[] {
    const evaluated = new Set<Key>();
    const others = { ...node, unevaluatedItems: undefined, unevaluatedProperties: undefined };
    this.apply(others, place, new Findings(Infinity), evaluated);
    return keysOf(place.value as object).filter((key) => !evaluated.has(key));
  }

  private apply(node: Node, place: Place, findings: Findings, outer?: Evaluated): void {
    if (findings.isFull) return;
    const { value } = place;
    if (node.type !== undefined && !hasType(value, typesOf(node)))
      return findings.add({ keyword: "type", node, place });
    if (acceptsNothing(node)) return findings.add({ keyword: "not", node, place });

    const before = findings.count;
    for (const [keyword, assertion] of this.program.assertionsOf(node))
      if (!findings.isFull && !assertion.holds(value, place)) findings.add({ keyword, node, place });

    const rest = Array.isArray(value) ? node.unevaluatedItems : isObject(value) && node.unevaluatedProperties;
    const evaluated = rest ? new Set<Key>() : outer;
    if (Array.isArray(value)) this.applyToItems(node, place as Place<unknown[]>, findings, evaluated);
    else if (isObject(value)) this.applyToMembers(node, place as Place<Members>, findings, evaluated);
    if (node[TARGET] && !findings.isFull) this.follow(node[TARGET], place, findings, evaluated);
    if (!findings.isFull) this.applyBranches(node, place, findings, evaluated);

    // After a fault, members that a failed branch declares would be blamed as well.
    if (!rest || findings.count > before) return;
    for (const key of keysOf(value as object)) {
      if (!evaluated!.has(key)) this.apply(rest, childPlace(place, key, (value as Members)[key]), findings);
      outer?.add(key);
    }
  }

  private applyToItems(node: Node, place: Place<unknown[]>, findings: Findings, evaluated: Evaluated): void {
    const { prefixItems, items, contains, minContains = 1, maxContains = Infinity } = node;
    const itemAt = (at: number) => childPlace(place, at, place.value[at]);
    for (let at = 0; at < place.value.length && !findings.isFull; at++) {
      const schema = prefixItems?.[at] ?? items;
      if (!schema) break;
      this.apply(schema, itemAt(at), findings);
      evaluated?.add(at);
    }

    if (!contains || findings.isFull) return;
    const matches = [...place.value.keys()].filter((at) => this.fits(contains, itemAt(at)));
    if (node[SITE].dialect.draft === "draft-2020-12") for (const at of matches) evaluated?.add(at);
    if (matches.length > maxContains) findings.add({ keyword: "maxContains", node, place, matches });
    if (matches.length < minContains)
      findings.add({ keyword: "minContains" in node ? "minContains" : "contains", node, place, matches });
  }

  private applyToMembers(node: Node, place: Place<Members>, findings: Findings, evaluated: Evaluated): void {
    const { required, properties, dependentRequired, dependentSchemas, propertyNames } = node;
    const object = place.value;
    const has = (name: string) => memberOf(object, name) !== undefined;

    for (const missing of required ?? [])
      if (!has(missing)) findings.add({ keyword: "required", node, place, missing });
    for (const name in dependentRequired)
      for (const missing of has(name) ? dependentRequired[name]! : [])
        if (!has(missing)) findings.add({ keyword: "dependentRequired", node, place, missing });

    // In the schema's order, which puts a union's tag first.
    for (const name in properties) {
      if (findings.isFull) return;
      if (has(name)) this.apply(properties[name]!, childPlace(place, name, object[name]), findings);
      evaluated?.add(name);
    }

    if (node.patternProperties || node.additionalProperties || propertyNames) {
      for (const name in object) {
        if (findings.isFull) return;
        for (const schema of this.program.schemasOfMember(node, name)) {
          if (schema === memberOf(properties, name)) continue;
          this.apply(schema, childPlace(place, name, object[name]), findings);
          evaluated?.add(name);
        }
        if (propertyNames && !this.fits(propertyNames, childPlace(place, name, name)))
          findings.add({ keyword: "propertyNames", node, place: childPlace(place, name, name) });
      }
    }

    for (const name in dependentSchemas)
      if (has(name)) this.apply(dependentSchemas[name]!, place, findings, evaluated);
  }

  private follow(target: Node, place: Place, findings: Findings, evaluated: Evaluated): void {
    this.tell("reference", "$ref", target, place);
    const { value } = place;
    if (!isContainer(value)) return this.apply(target, place, findings);

    let verdicts = this.verdicts.get(target);
    if (!verdicts) this.verdicts.set(target, (verdicts = new Map()));
    let verdict = verdicts.get(value);
    if (verdict === false && findings.limit === 0)
      return findings.add({ keyword: "$ref", node: target, place });
    if (!verdict || (verdict === true && evaluated)) {
      const before = findings.count;
      const keys = evaluated && new Set<Key>();
      this.apply(target, place, findings, keys);
      verdicts.set(value, (verdict = findings.count === before && (keys ?? true)));
    }
    if (typeof verdict === "object") for (const key of verdict) evaluated?.add(key);
  }

  private applyBranches(node: Node, place: Place, findings: Findings, evaluated: Evaluated): void {
    for (const part of node.allOf ?? []) {
      const before = findings.count;
      this.apply(part, place, findings, evaluated);
      this.tell(findings.count === before ? "match" : "mismatch", "allOf", part, place);
      if (findings.isFull) return;
    }

    if (node.anyOf) {
      let isMet = false;
      for (const branch of node.anyOf) {
        isMet = this.attempt("anyOf", branch, place, evaluated) || isMet;
        if (isMet && !evaluated) break;
      }
      if (!isMet) findings.add({ keyword: "anyOf", node, place });
    }

    if (node.oneOf) {
      const matches: number[] = [];
      for (const [at, branch] of node.oneOf.entries())
        if (this.attempt("oneOf", branch, place, evaluated)) matches.push(at);
      if (matches.length !== 1) findings.add({ keyword: "oneOf", node, place, matches });
    }

    if (node.if) {
      const keyword = this.attempt("if", node.if, place, evaluated) ? "then" : "else";
      const outcome = node[keyword];
      if (outcome && !this.attempt(keyword, outcome, place, evaluated))
        findings.add({ keyword, node, place });
    }

    if (node.not && this.fits(node.not, place)) findings.add({ keyword: "not", node, place });
  }

  /** Tries a branch, which leaves a trace only if it fits. */
  private attempt(
    keyword: ValidationEvent["keyword"],
    branch: Node,
    place: Place,
    evaluated: Evaluated,
  ): boolean {
    const findings = new Findings(0);
    const keys = evaluated && new Set<Key>();
    this.apply(branch, place, findings, keys);
    const fits = findings.count === 0;
    if (fits && keys) for (const key of keys) evaluated.add(key);
    this.tell(fits ? "match" : "mismatch", keyword, branch, place);
    return fits;
  }

  private tell(
    type: ValidationEvent["type"],
    keyword: ValidationEvent["keyword"],
    node: Node,
    place: Place,
  ): void {
    this.listener?.({
      type,
      keyword,
      value: place.value,
      pointer: `#${toPointer(pathTo(place))}`,
      schemaPointer: node[SITE].location,
    });
  }
}
