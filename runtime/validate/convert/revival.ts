import { setOwn } from "../../schema/schema.js";
import { childCursor, type Cursor } from "../interpret/cursor.js";
import { Evaluation } from "../interpret/evaluation.js";
import { isObject, type Key, memberOf, type Members } from "../json.js";
import type { Faults } from "../keywords/keyword.js";
import { type SchemaNode, TARGET } from "../load/node.js";
import { NATIVE } from "../marks.js";
import type { PreparedSchema } from "../prepared-schema.js";
import { entriesOf } from "./members.js";
import { hasCodec, hasItems, hasMembers, leadingTo } from "./mode.js";

/** What became of a JSON value. */
export interface Revived {
  /** With all within it revived, but before any of the user's codecs is applied to the value itself. */
  wire: unknown;
  decoded: unknown;
  /** Those of its members or items that may have changed. */
  children?: Map<Key, Revived>;
}

/** Turns JSON that fits a schema into the values that it stands for. Parts with nothing to revive are shared. */
export class Revival {
  private readonly relevant: Set<SchemaNode>;

  constructor(private readonly prepared: PreparedSchema) {
    this.relevant = leadingTo(prepared.bundle.root, hasCodec);
  }

  /** What a user's codec throws is added to `faults`. */
  revive(root: Cursor, faults: Faults): Revived {
    return this.reviveAt([this.prepared.bundle.root], root, faults, new Evaluation(this.prepared));
  }

  private reviveAt(nodes: SchemaNode[], cursor: Cursor, faults: Faults, evaluation: Evaluation): Revived {
    const { value } = cursor;
    const revived: Revived = { wire: value, decoded: value };
    if (value === undefined || faults.isFull || !nodes.some((node) => this.relevant.has(node)))
      return revived;
    const parts = inForce(nodes, cursor, evaluation);
    const faultsBefore = faults.count;

    const reviveChild = (key: Key, child: unknown): unknown => {
      const schemas = parts.flatMap((part) => this.prepared.schemasOfChild(part, key));
      if (!schemas.some((schema) => this.relevant.has(schema))) return child;
      const result = this.reviveAt(schemas, childCursor(cursor, key, child), faults, evaluation);
      (revived.children ??= new Map()).set(key, result);
      return result.decoded;
    };
    const leadsOn = (part: SchemaNode) => this.relevant.has(part) && (hasMembers(part) || hasItems(part));
    if (Array.isArray(value) && parts.some(leadsOn))
      revived.wire = Array.from(value, (item, at) => reviveChild(at, item));
    else if (isObject(value) && parts.some(leadsOn)) {
      const copy: Members = (revived.wire = {});
      for (const [name, member] of entriesOf(value, parts)) setOwn(copy, name, reviveChild(name, member));
    }
    if (faults.count > faultsBefore) return revived;

    const { native, codecs } = this.prepared.vocabulary;
    const marked = value === null ? undefined : parts.find((part) => part[NATIVE]);
    if (marked) revived.wire = native(marked[NATIVE] as string).decode(revived.wire as never);
    revived.decoded = revived.wire;
    // A wire type's own codec lies further in, and comes first.
    const positions = new Set([...parts].reverse().flatMap((part) => part["~codecs"] ?? []));
    try {
      for (const position of positions) revived.decoded = codecs[position]!.decode(revived.decoded);
    } catch (error) {
      const reason = String((error as Error | undefined)?.message ?? error) || "cannot be decoded";
      const message = parts.find((part) => part["~message"] !== undefined)?.["~message"];
      faults.add({ keyword: "decode", node: parts[0]!, cursor, reason: () => reason, message });
    }
    return revived;
  }
}

/**
 * The nodes, and those below them that hold for the same value. Of a union that is the first branch that fits:
 * the build has made sure that any other would revive the value alike.
 */
function inForce(nodes: SchemaNode[], cursor: Cursor, evaluation: Evaluation): SchemaNode[] {
  const parts = new Set(nodes);
  const add = (node: SchemaNode | undefined) => node && parts.add(node);
  const fits = (branch: SchemaNode) => evaluation.fits(branch, cursor);
  for (const part of parts) {
    add(part[TARGET]);
    part.allOf?.forEach(add);
    add(part.anyOf?.find(fits));
    add(part.oneOf?.find(fits));
    if (part.if) add(fits(part.if) ? part.then : part.else);
    for (const name in part.dependentSchemas)
      if (isObject(cursor.value) && memberOf(cursor.value, name) !== undefined)
        add(part.dependentSchemas[name]);
  }
  return [...parts];
}
