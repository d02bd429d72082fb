// The value of a YAML document and the places in it, from the flat list of events that js-yaml parses it into.
import {
  CORE_SCHEMA,
  type DocumentEvent,
  type Event,
  EVENT_ID,
  getScalarValue,
  NOT_RESOLVED,
  type PopEvent,
  SCALAR_STYLE,
  type ScalarEvent,
} from "js-yaml";
import { fromPointer } from "../../../runtime/validate/json.js";
import { memoize, remember } from "../../memoize.js";
import { isRounded } from "./digits.js";
import { duplicateKey, type Offsets, type Parsed, TextFault, type WrittenNumber } from "./document.js";

/** The values that a document's aliases may stand for. Nine nested lists of nine would be 387 million. */
const MAX_REPEATED_VALUES = 5_000_000;

const MERGE_KEY = Symbol("<<");

/** A node is known by the index of its first event. The event before the root opens the document. */
export const ROOT = 1;

type NodeEvent = Exclude<Event, DocumentEvent | PopEvent>;

interface Child {
  key?: number;
  value: number;
}

export class YamlDocument implements Parsed {
  readonly value: unknown;
  /** For each node, the index after its last event. */
  private readonly ends: Int32Array;
  private readonly aliasTargets = new Map<number, number>();
  private readonly anchoredValues = new Map<number, unknown>();

  /** `text` is what was parsed, with the spaces that `parseYaml` added. `unpadded` gives an offset without them. */
  constructor(
    private readonly text: string,
    private readonly events: readonly Event[],
    private readonly unpadded: (offset: number) => number,
  ) {
    this.ends = new Int32Array(events.length);
    if (this.index(ROOT, new Map()) - events.length > MAX_REPEATED_VALUES)
      throw this.fault(
        `has aliases that repeat more than ${MAX_REPEATED_VALUES.toLocaleString("en")} values`,
        ROOT,
      );
    this.value = this.valueAt(ROOT);
  }

  /** A value that an alias or a merge key brings in is found where it is written. */
  locate(pointers: readonly string[]): Offsets[] {
    const [membersOf, itemsOf] = [memoize(this.membersOf.bind(this)), memoize(this.childrenOf.bind(this))];
    const stepDown = (parent: Child, step: string): Child => {
      const node = this.targetOf(parent.value);
      if (this.eventOf(node).type === EVENT_ID.MAPPING) return membersOf(node).get(step) ?? parent;
      return { value: itemsOf(node)[Number(step)] ?? parent.value };
    };
    return pointers.map((pointer) => {
      const { key, value } = fromPointer(pointer).reduce(stepDown, { value: ROOT });
      return { value: this.offsetOf(value), name: key && this.offsetOf(key) };
    });
  }

  *numbers(): Generator<WrittenNumber> {
    const keys = new Set<number>();
    for (const [node, event] of this.events.entries()) {
      if (event.type === EVENT_ID.MAPPING)
        for (const key of this.childrenOf(node).filter((_, at) => at % 2 === 0)) keys.add(key);
      if (event.type !== EVENT_ID.SCALAR || (keys.delete(node) && event.anchorStart < 0)) continue;
      if (typeof this.valueAt(node) !== "number") continue;
      yield { text: this.textOf(event), offset: this.offsetOf(node) };
    }
  }

  /** Notes where nodes end and aliases lead, and gives the number of values that a node stands for. */
  private index(node: number, anchors: Map<string, { node: number; size?: number }>): number {
    const event = this.eventOf(node);
    const name = event.anchorStart < 0 ? undefined : this.text.slice(event.anchorStart, event.anchorEnd);
    this.ends[node] = node + 1;
    if (event.type === EVENT_ID.ALIAS) {
      const target = anchors.get(name!);
      if (!target) throw this.fault("has an alias without an anchor before it", node);
      if (!target.size) throw this.notJson("a value that contains itself", node);
      this.aliasTargets.set(node, target.node);
      return target.size;
    }
    const anchor: { node: number; size?: number } = { node };
    if (name !== undefined) anchors.set(name, anchor);
    let size = 1;
    if (event.type !== EVENT_ID.SCALAR) {
      let child = node + 1;
      for (; this.events[child]!.type !== EVENT_ID.POP; child = this.ends[child]!)
        size += this.index(child, anchors);
      this.ends[node] = child + 1;
    }
    return (anchor.size = size);
  }

  private valueAt(written: number): unknown {
    const node = this.targetOf(written);
    if (this.eventOf(node).anchorStart < 0) return this.build(node);
    return remember(this.anchoredValues, node, () => this.build(node));
  }

  private build(node: number): unknown {
    const event = this.eventOf(node);
    if (event.type === EVENT_ID.SCALAR) return this.scalarOf(event, node);
    if (event.type === EVENT_ID.SEQUENCE) return this.childrenOf(node).map((item) => this.valueAt(item));
    return Object.fromEntries(
      Array.from(this.membersOf(node), ([name, { value }]) => [name, this.valueAt(value)]),
    );
  }

  /** A date, and a scalar with a tag that JSON has no type for, stay strings. */
  private scalarOf(event: ScalarEvent, node: number): unknown {
    const text = this.textOf(event);
    if (event.tagStart >= 0) {
      const name = this.text.slice(event.tagStart, event.tagEnd).replace(/^!!/, "tag:yaml.org,2002:");
      const tagged = CORE_SCHEMA.lookupScalarTag(name.replace(/^!<|>$/g, ""))?.resolve(text, true, name);
      return tagged === undefined || tagged === NOT_RESOLVED ? text : this.finite(tagged, node);
    }
    if (event.style !== SCALAR_STYLE.PLAIN) return text;
    // js-yaml takes a number that overflows for a string.
    if (/^[-+]?[\d.]/.test(text) && Math.abs(Number(text)) === Infinity) return Number(text);
    return this.finite(CORE_SCHEMA.resolveImplicitScalarTag(text).value, node);
  }

  private finite(value: unknown, node: number): unknown {
    if (typeof value === "number" && !Number.isFinite(value))
      throw this.notJson("a number that is not finite", node);
    return value;
  }

  private textOf(event: ScalarEvent): string {
    const isBlock = event.style === SCALAR_STYLE.LITERAL_BLOCK || event.style === SCALAR_STYLE.FOLDED_BLOCK;
    if (!isBlock || event.valueStart < 0) return getScalarValue(this.text, event);
    const addedSpace = new RegExp(` (?=[\\]}])(?<=(?:^|\\n) {${Math.max(event.indent, 0) + 1},})`, "g");
    const text = this.text.slice(event.valueStart, event.valueEnd).replace(addedSpace, "");
    return getScalarValue(text, { ...event, valueStart: 0, valueEnd: text.length });
  }

  /** A mapping's own members, and then those that its merge keys add. */
  private membersOf(node: number): Map<string, Child> {
    const members = new Map<string, Child>();
    const merged: number[] = [];
    const children = this.childrenOf(node);
    for (let at = 0; at < children.length; at += 2) {
      const [key, value] = [children[at]!, children[at + 1]!];
      const name = this.nameOf(key);
      if (name === MERGE_KEY) merged.push(this.targetOf(value));
      else if (members.has(name)) throw duplicateKey(name, this.offsetOf(key));
      else members.set(name, { key, value });
    }
    const sourcesIn = (it: number) =>
      this.eventOf(it).type === EVENT_ID.SEQUENCE ? this.childrenOf(it) : it;
    for (const written of merged.flatMap(sourcesIn)) {
      const source = this.targetOf(written);
      if (this.eventOf(source).type !== EVENT_ID.MAPPING)
        throw this.fault("merges what is not a mapping", written);
      for (const [name, member] of this.membersOf(source)) if (!members.has(name)) members.set(name, member);
    }
    return members;
  }

  private nameOf(key: number): string | typeof MERGE_KEY {
    const event = this.eventOf(this.targetOf(key));
    if (event.type !== EVENT_ID.SCALAR) throw this.notJson("a key that is a list or a mapping", key);
    const [text, value] = [this.textOf(event), this.valueAt(key)];
    if (text === "<<" && event.style === SCALAR_STYLE.PLAIN) return MERGE_KEY;
    return typeof value === "number" && isRounded(text) ? text : String(value ?? "");
  }

  /** In a mapping, keys and values take turns. */
  private childrenOf(node: number): number[] {
    const children: number[] = [];
    for (let child = node + 1; child < this.ends[node]! - 1; child = this.ends[child]!) children.push(child);
    return children;
  }

  private targetOf(node: number): number {
    return this.aliasTargets.get(node) ?? node;
  }

  private eventOf(node: number): NodeEvent {
    return this.events[node] as NodeEvent;
  }

  /** An empty scalar has no place of its own, and gets that of the node before it. */
  private offsetOf(node: number): number {
    const event = this.events[node]!;
    if (event.type === EVENT_ID.DOCUMENT) return 0;
    if (event.type === EVENT_ID.ALIAS) return this.unpadded(event.anchorStart - "*".length);
    if ("start" in event) return this.unpadded(event.start);
    if (event.type === EVENT_ID.POP || event.valueStart < 0) return this.offsetOf(node - 1);
    const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    return this.unpadded(event.valueStart - Number(isQuoted));
  }

  private notJson(what: string, node: number): TextFault {
    return this.fault(`has ${what}, which JSON cannot hold`, node);
  }

  private fault(reason: string, node: number): TextFault {
    return new TextFault(reason, this.offsetOf(node));
  }
}
