import { childCursor, type Cursor } from "../interpret/cursor.js";
import { Evaluation } from "../interpret/evaluation.js";
import { isObject, type Key, memberOf, type Members } from "../json.js";
import type { Fault } from "../keywords/keyword.js";
import { partsOf, type SchemaNode, TARGET } from "../load/node.js";
import type { Rule } from "../options.js";
import type { PreparedSchema } from "../prepared-schema.js";
import { entriesOf } from "./members.js";
import { leadingTo } from "./mode.js";
import type { Revived } from "./revival.js";

/** One value in the data. It remembers its verdicts, so that a rule runs once however many subschemas name it. */
interface Subject {
  cursor: Cursor;
  revived: Revived;
  parent: unknown;
  children: Map<Key, Subject>;
  ruleResults: Map<string, unknown>;
  faults: Map<SchemaNode, Fault[]>;
}

function subjectOf(cursor: Cursor, parent: unknown, revived?: Revived): Subject {
  revived ??= { wire: cursor.value, decoded: cursor.value };
  return { cursor, revived, parent, children: new Map(), ruleResults: new Map(), faults: new Map() };
}

/** Runs each `@rule` on a value that fits its schema. */
export class Rules {
  private readonly relevant: Set<SchemaNode>;

  constructor(
    private readonly prepared: PreparedSchema,
    private readonly rules: Record<string, Rule>,
  ) {
    this.relevant = leadingTo(prepared.bundle.root, (node) => node["~rules"]);
  }

  /** It stops running rules once it has `limit` faults. */
  faultsOf(root: Cursor, revived: Revived | undefined, limit: number): Fault[] {
    const { prepared, relevant } = this;
    const evaluation = new Evaluation(prepared);

    /** `isWire` holds below a codec, where the type that has the rule is the one before decoding. */
    const check = (node: SchemaNode | undefined, subject: Subject, isWire = false): Fault[] => {
      const { cursor } = subject;
      if (!node || !relevant.has(node) || cursor.value === null || cursor.value === undefined) return [];
      if (subject.faults.has(node)) return subject.faults.get(node)!;
      const found = new Set<Fault>();
      const add = (find: () => Fault[]) => found.size < limit && find().forEach((it) => found.add(it));
      const inPlace = (part: SchemaNode | undefined) => check(part, subject, isWire || !!node["~codecs"]);
      const fits = (part: SchemaNode) => evaluation.fits(part, cursor);

      for (const child of childrenOf(subject, node))
        for (const schema of prepared.schemasOfChild(node, child.cursor.key)) add(() => check(schema, child));
      for (const name of node.propertyNames && isObject(cursor.value) ? Object.keys(cursor.value) : [])
        add(() =>
          check(node.propertyNames, subjectOf(childCursor(cursor, name, name), subject.revived.wire)),
        );
      for (const part of [node[TARGET], ...(node.allOf ?? [])]) add(() => inPlace(part));
      for (const branches of [node.anyOf, node.oneOf]) {
        // A union asks only that one of the branches which fit also meets its rules.
        const fitting = branches?.filter(fits) ?? [];
        add(() => (fitting.some((branch) => inPlace(branch).length === 0) ? [] : inPlace(fitting[0])));
      }
      if (node.if) add(() => inPlace(fits(node.if!) ? node.then : node.else));
      for (const [name, dependent] of Object.entries(node.dependentSchemas ?? {}))
        if (isObject(cursor.value) && memberOf(cursor.value, name) !== undefined)
          add(() => inPlace(dependent));
      for (const name of node["~rules"] ?? []) add(() => this.run(name, node, subject, isWire));

      const message = node["~message"];
      const faults = [...found].map((it) => (message && it.cursor === cursor ? { ...it, message } : it));
      subject.faults.set(node, faults);
      return faults;
    };

    const childrenOf = ({ cursor, revived, children }: Subject, node: SchemaNode): Subject[] => {
      const { value } = cursor;
      const entries = Array.isArray(value)
        ? [...value.entries()]
        : isObject(value)
          ? entriesOf(value as Members, partsOf(node))
          : [];
      return entries
        .filter(([key]) => prepared.schemasOfChild(node, key).some((schema) => relevant.has(schema)))
        .map(([key, child]) => {
          if (!children.has(key))
            children.set(
              key,
              subjectOf(childCursor(cursor, key, child), revived.wire, revived.children?.get(key)),
            );
          return children.get(key)!;
        });
    };

    return check(prepared.bundle.root, subjectOf(root, undefined, revived));
  }

  private run(name: string, node: SchemaNode, subject: Subject, isWire: boolean): Fault[] {
    const { cursor, revived, parent, ruleResults } = subject;
    const key = isWire ? `${name} on the wire` : name;
    if (!ruleResults.has(key))
      ruleResults.set(key, this.rules[name]!(isWire ? revived.wire : revived.decoded, parent));
    const result = ruleResults.get(key);
    if (result === true) return [];
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === "function")
      throw new TypeError(`The rule "${name}" gave a promise, but rules are synchronous.`);
    const reason = typeof result === "string" && result ? result : `must meet the rule "${name}"`;
    return [{ keyword: "rule", node, cursor, expected: name, reason: () => reason }];
  }
}
