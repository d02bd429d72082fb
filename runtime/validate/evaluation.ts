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
import { acceptsNothing, SITE, TARGET, type SchemaNode } from "./node.js";
import type { ValidationEvent, ValidatorOptions } from "./options.js";
import { childCursor, pathTo, type Cursor } from "./cursor.js";
import type { PreparedSchema } from "./prepared-schema.js";

/** A keyword that a value does not meet. Why no branch of a union fitted is left for the report to find. */
export interface Fault {
  keyword: string;
  node: SchemaNode;
  cursor: Cursor;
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
  private readonly verdicts = new Map<SchemaNode, Map<object, boolean | Set<Key>>>();

  constructor(
    readonly prepared: PreparedSchema,
    private readonly listener?: ValidatorOptions["listener"],
  ) {}

  faults(node: SchemaNode, cursor: Cursor, limit: number): Fault[] {
    const findings = new Findings(limit);
    this.apply(node, cursor, findings);
    return findings.faults;
  }

  fits(node: SchemaNode, cursor: Cursor): boolean {
    const findings = new Findings(0);
    this.apply(node, cursor, findings);
    return findings.count === 0;
  }

  /** The members or items that fall to the node's `unevaluated*` keyword. */
  leftOver(node: SchemaNode, cursor: Cursor): Key[] {
    const evaluated = new Set<Key>();
    const others = { ...node, unevaluatedItems: undefined, unevaluatedProperties: undefined };
    this.apply(others, cursor, new Findings(Infinity), evaluated);
    return keysOf(cursor.value as object).filter((key) => !evaluated.has(key));
  }

  private apply(node: SchemaNode, cursor: Cursor, findings: Findings, outer?: Evaluated): void {
    if (findings.isFull) return;
    const { value } = cursor;
    if (node.type !== undefined && !hasType(value, typesOf(node)))
      return findings.add({ keyword: "type", node, cursor });
    if (acceptsNothing(node)) return findings.add({ keyword: "not", node, cursor });

    const before = findings.count;
    for (const [keyword, assertion] of this.prepared.assertionsOf(node))
      if (!findings.isFull && !assertion.holds(value, cursor)) findings.add({ keyword, node, cursor });

    const rest = Array.isArray(value) ? node.unevaluatedItems : isObject(value) && node.unevaluatedProperties;
    const evaluated = rest ? new Set<Key>() : outer;
    if (Array.isArray(value)) this.applyToItems(node, cursor as Cursor<unknown[]>, findings, evaluated);
    else if (isObject(value)) this.applyToMembers(node, cursor as Cursor<Members>, findings, evaluated);
    if (node[TARGET] && !findings.isFull) this.follow(node[TARGET], cursor, findings, evaluated);
    if (!findings.isFull) this.applyBranches(node, cursor, findings, evaluated);

    // After a fault, members that a failed branch declares would be blamed as well.
    if (!rest || findings.count > before) return;
    for (const key of keysOf(value as object)) {
      if (!evaluated!.has(key)) this.apply(rest, childCursor(cursor, key, (value as Members)[key]), findings);
      outer?.add(key);
    }
  }

  private applyToItems(
    node: SchemaNode,
    cursor: Cursor<unknown[]>,
    findings: Findings,
    evaluated: Evaluated,
  ): void {
    const { prefixItems, items, contains, minContains = 1, maxContains = Infinity } = node;
    const itemAt = (at: number) => childCursor(cursor, at, cursor.value[at]);
    for (let at = 0; at < cursor.value.length && !findings.isFull; at++) {
      const schema = prefixItems?.[at] ?? items;
      if (!schema) break;
      this.apply(schema, itemAt(at), findings);
      evaluated?.add(at);
    }

    if (!contains || findings.isFull) return;
    const matches = [...cursor.value.keys()].filter((at) => this.fits(contains, itemAt(at)));
    if (node[SITE].dialect.draft === "draft-2020-12") for (const at of matches) evaluated?.add(at);
    if (matches.length > maxContains) findings.add({ keyword: "maxContains", node, cursor, matches });
    if (matches.length < minContains)
      findings.add({ keyword: "minContains" in node ? "minContains" : "contains", node, cursor, matches });
  }

  private applyToMembers(
    node: SchemaNode,
    cursor: Cursor<Members>,
    findings: Findings,
    evaluated: Evaluated,
  ): void {
    const { required, properties, dependentRequired, dependentSchemas, propertyNames } = node;
    const object = cursor.value;
    const has = (name: string) => memberOf(object, name) !== undefined;

    for (const missing of required ?? [])
      if (!has(missing)) findings.add({ keyword: "required", node, cursor, missing });
    for (const name in dependentRequired)
      for (const missing of has(name) ? dependentRequired[name]! : [])
        if (!has(missing)) findings.add({ keyword: "dependentRequired", node, cursor, missing });

    // In the schema's order, which puts a union's tag first.
    for (const name in properties) {
      if (findings.isFull) return;
      if (has(name)) this.apply(properties[name]!, childCursor(cursor, name, object[name]), findings);
      evaluated?.add(name);
    }

    if (node.patternProperties || node.additionalProperties || propertyNames) {
      for (const name in object) {
        if (findings.isFull) return;
        for (const schema of this.prepared.schemasOfMember(node, name)) {
          if (schema === memberOf(properties, name)) continue;
          this.apply(schema, childCursor(cursor, name, object[name]), findings);
          evaluated?.add(name);
        }
        if (propertyNames && !this.fits(propertyNames, childCursor(cursor, name, name)))
          findings.add({ keyword: "propertyNames", node, cursor: childCursor(cursor, name, name) });
      }
    }

    for (const name in dependentSchemas)
      if (has(name)) this.apply(dependentSchemas[name]!, cursor, findings, evaluated);
  }

  private follow(target: SchemaNode, cursor: Cursor, findings: Findings, evaluated: Evaluated): void {
    this.tell("reference", "$ref", target, cursor);
    const { value } = cursor;
    if (!isContainer(value)) return this.apply(target, cursor, findings);

    let verdicts = this.verdicts.get(target);
    if (!verdicts) this.verdicts.set(target, (verdicts = new Map()));
    let verdict = verdicts.get(value);
    if (verdict === false && findings.limit === 0)
      return findings.add({ keyword: "$ref", node: target, cursor });
    if (!verdict || (verdict === true && evaluated)) {
      const before = findings.count;
      const keys = evaluated && new Set<Key>();
      this.apply(target, cursor, findings, keys);
      verdicts.set(value, (verdict = findings.count === before && (keys ?? true)));
    }
    if (typeof verdict === "object") for (const key of verdict) evaluated?.add(key);
  }

  private applyBranches(node: SchemaNode, cursor: Cursor, findings: Findings, evaluated: Evaluated): void {
    for (const part of node.allOf ?? []) {
      const before = findings.count;
      this.apply(part, cursor, findings, evaluated);
      this.tell(findings.count === before ? "match" : "mismatch", "allOf", part, cursor);
      if (findings.isFull) return;
    }

    if (node.anyOf) {
      let isMet = false;
      for (const branch of node.anyOf) {
        isMet = this.attempt("anyOf", branch, cursor, evaluated) || isMet;
        if (isMet && !evaluated) break;
      }
      if (!isMet) findings.add({ keyword: "anyOf", node, cursor });
    }

    if (node.oneOf) {
      const matches: number[] = [];
      for (const [at, branch] of node.oneOf.entries())
        if (this.attempt("oneOf", branch, cursor, evaluated)) matches.push(at);
      if (matches.length !== 1) findings.add({ keyword: "oneOf", node, cursor, matches });
    }

    if (node.if) {
      const keyword = this.attempt("if", node.if, cursor, evaluated) ? "then" : "else";
      const outcome = node[keyword];
      if (outcome && !this.attempt(keyword, outcome, cursor, evaluated))
        findings.add({ keyword, node, cursor });
    }

    if (node.not && this.fits(node.not, cursor)) findings.add({ keyword: "not", node, cursor });
  }

  /** Tries a branch, which leaves a trace only if it fits. */
  private attempt(
    keyword: ValidationEvent["keyword"],
    branch: SchemaNode,
    cursor: Cursor,
    evaluated: Evaluated,
  ): boolean {
    const findings = new Findings(0);
    const keys = evaluated && new Set<Key>();
    this.apply(branch, cursor, findings, keys);
    const fits = findings.count === 0;
    if (fits && keys) for (const key of keys) evaluated.add(key);
    this.tell(fits ? "match" : "mismatch", keyword, branch, cursor);
    return fits;
  }

  private tell(
    type: ValidationEvent["type"],
    keyword: ValidationEvent["keyword"],
    node: SchemaNode,
    cursor: Cursor,
  ): void {
    this.listener?.({
      type,
      keyword,
      value: cursor.value,
      pointer: `#${toPointer(pathTo(cursor))}`,
      schemaPointer: node[SITE].location,
    });
  }
}
