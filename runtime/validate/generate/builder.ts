// Generated code that checks a value and builds its result in one pass. It gives `undefined` at the first
// doubt, and the interpreter then decides. So it may give up on anything, but must never disagree with
// `Conversion` and `Revival`.
import { isConstraint } from "../../schema/keywords.js";
import { isNever, typesOf } from "../../schema/schema.js";
import { TIDYING } from "../convert/conversion.js";
import { asksFor } from "../convert/leniency.js";
import { convertedBy, hasCodec, hasItems, hasMembers, leadingTo, type Mode } from "../convert/mode.js";
import { MAX_DEPTH } from "../interpret/cursor.js";
import { isAssertion } from "../keywords/assertions.js";
import type { CodeWriter } from "../keywords/keyword.js";
import { typeCode } from "../keywords/type.js";
import { admitsTypeOf, childrenOf, partsOf, type SchemaNode, TARGET } from "../load/node.js";
import { NATIVE } from "../marks.js";
import type { Analysis } from "./analysis.js";
import { itemsCode, membersCode } from "./build-containers.js";
import { unionCode } from "./build-unions.js";
import { GIVE_UP, giveUpUnless, literal, or, TRUE } from "./code.js";

/** What a builder asks of the generator, beside what a keyword may. */
export interface BuilderWriter extends CodeWriter {
  readonly analysis: Analysis;
  /** `type`, and the keywords that need no subschema. */
  valueCode(node: SchemaNode, variable: string): string;
  /** As `define`, but the body of what a reference leads to is written later, since it may refer to itself. */
  defineFor(node: SchemaNode, body: () => string): string;
}

/** A value that holds one object in many places can take exponential time, which the interpreter avoids. */
const MOST_CALLS = 1_000_000;

/** The keywords that each form of node may have beside `type` and assertions. */
const FORMS = {
  members: ["properties", "required", "additionalProperties", "propertyNames"],
  items: ["prefixItems", "items"],
  reference: ["$ref"],
  anyOf: ["anyOf"],
  oneOf: ["oneOf"],
  scalar: [],
} satisfies Record<string, string[]>;

const SAMPLES = { number: 1, boolean: true, null: null, string: "" };

export class Builder {
  readonly converted: Set<SchemaNode>;
  readonly revived: Set<SchemaNode>;
  private readonly walkers = new Map<SchemaNode, string>();
  private readonly readers = new Map<SchemaNode, string>();

  constructor(
    root: SchemaNode,
    readonly mode: Mode,
    readonly writer: BuilderWriter,
  ) {
    this.converted = convertedBy(mode, root);
    this.revived = mode.revive ? leadingTo(root, hasCodec) : new Set();
  }

  changes(node: SchemaNode): boolean {
    return this.converted.has(node) || this.revived.has(node);
  }

  /** The function for the root, a member or an item. There is none where a test is enough. */
  functionOf(node: SchemaNode): string | undefined {
    const isRead = this.mode.lenient && !isNever(node) && this.writer.test(node, "v") !== TRUE;
    if (!isRead) return this.changes(node) ? this.walkerOf(node) : undefined;
    if (!this.readers.has(node)) this.readers.set(node, this.writer.define(this.readerBody(node)));
    return this.readers.get(node);
  }

  /** A statement that replaces a member or an item, which is in a variable, with its result. */
  step(node: SchemaNode, variable: string): string {
    const name = this.functionOf(node);
    if (!name) return giveUpUnless(this.writer.test(node, variable));
    return giveUpUnless(`(${variable}=${this.writer.call(name, variable)})!==void 0`);
  }

  /** An expression for the result of `v`, which is not read as another type. It mirrors `Conversion.walk`. */
  walk(node: SchemaNode): string {
    const { writer } = this;
    return this.changes(node)
      ? writer.call(this.walkerOf(node), "v")
      : `(${writer.test(node, "v")}?v:void 0)`;
  }

  /** Whether `v` is a value that one of a node's codecs decodes to. */
  isOwned(node: SchemaNode): string {
    const owners = partsOf(node).filter(hasCodec);
    const codecs = owners.map((part) =>
      part["~codecs"] ? this.codec(part["~codecs"].at(-1)!) : this.writer.native(part[NATIVE] as string),
    );
    return or([...new Set(codecs)].map((codec) => `${codec}.owns(v)`));
  }

  private codec(position: number): string {
    return this.writer.constant(`$.codecs[${Number(position)}]`);
  }

  private walkerOf(node: SchemaNode): string {
    if (!this.walkers.has(node))
      this.walkers.set(
        node,
        this.writer.defineFor(node, () => this.walkerBody(node)),
      );
    return this.walkers.get(node)!;
  }

  private walkerBody(node: SchemaNode): string {
    const { mode, writer } = this;
    const form = this.formOf(node);
    const inner = form && this.innerCode(node, form);
    if (inner === undefined) return GIVE_UP;

    // Assertions are about the JSON, which is at hand before anything is revived or after all is converted.
    const native = mode.revive ? (node[NATIVE] as string | undefined) : undefined;
    // What was just encoded can be decoded again, but for a bigint that is too large for a JSON number.
    const isMarkTested = native || (mode.encode && node[NATIVE] !== "bigint");
    const asserted = isMarkTested ? { ...node, [NATIVE]: undefined } : node;
    const keywords = Object.keys(node).filter((it) => isAssertion(it) && asserted[it] !== undefined);
    const isImplied = keywords.length === 0 && (form === "members" || form === "items");
    const assertions = isImplied ? "" : giveUpUnless(writer.valueCode(asserted, "v"));
    const holdsRevived = childrenOf(node).some((child) => this.revived.has(child));
    const survivesConversion = keywords.every((it) => it === "minItems" || it === "maxItems");
    if (holdsRevived && this.converted.has(node) && !survivesConversion) return GIVE_UP;
    if (holdsRevived && native && form !== "members" && form !== "items") return GIVE_UP;

    const limits =
      (writer.analysis.recursive.has(node) ? giveUpUnless(`++calls<${MOST_CALLS}`) : "") +
      (writer.analysis.mayNestTooDeep ? giveUpUnless(`d<${MAX_DEPTH - 2}`) : "");
    const checked = holdsRevived ? assertions + inner : inner + assertions;
    const result = native ? `v===null?v:${writer.native(native)}.decode(v)` : "v";
    return `${form === "scalar" ? "" : limits}${this.ownCode(node)}${checked}return ${result}`;
  }

  private formOf(node: SchemaNode): keyof typeof FORMS | undefined {
    const keywords = Object.keys(node).filter(
      (it) => node[it] !== undefined && isConstraint(it) && it !== "type" && !isAssertion(it),
    );
    const copies = (type: "object" | "array") => this.mode.encode && typesOf(node).includes(type);
    const [isObject, isList] = [hasMembers(node) || copies("object"), hasItems(node) || copies("array")];
    const inPlace = node[TARGET] ? "reference" : node.anyOf ? "anyOf" : node.oneOf ? "oneOf" : "scalar";
    const form = isObject ? "members" : isList ? "items" : inPlace;
    const allowed: string[] = FORMS[form];
    return !(isObject && isList) && keywords.every((it) => allowed.includes(it)) ? form : undefined;
  }

  /** Encodes or tidies `v` itself. */
  private ownCode(node: SchemaNode): string {
    const { mode, writer } = this;
    const tidying = (node["~tidy"] ?? []).map((step) => `.${TIDYING[step]}()`).join("");
    if (!mode.encode) return mode.decode && tidying ? `if(typeof v==="string")v=v${tidying};` : "";
    const codecs = [...(node["~codecs"] ?? [])].reverse().map((position) => this.codec(position));
    const steps = codecs.map((codec) => `if(${codec}.owns(v))v=${codec}.encode(v);`);
    if (node[NATIVE]) {
      const codec = writer.native(node[NATIVE] as string);
      const form = writer.constant(literal({ type: node.type, format: node.format }));
      steps.push(giveUpUnless(`v===null||${codec}.owns(v)&&(v=${codec}.encode(v,${form}))!==void 0`));
    }
    return steps.join("");
  }

  /** Statements that replace `v` with what its subschemas make of it. */
  private innerCode(node: SchemaNode, form: keyof typeof FORMS): string | undefined {
    const { writer } = this;
    const become = (expression: string) => giveUpUnless(`(v=${expression})!==void 0`);
    const onType = (type: "object" | "array", code: string | undefined) => {
      if (code === undefined || !typesOf(node).includes(type)) return undefined;
      const others = node.type === type ? GIVE_UP : `return ${writer.test(node, "v")}?v:void 0;`;
      return `if(!(${typeCode(type, "v", writer)}))${others}${code}`;
    };
    switch (form) {
      case "members":
        return onType("object", membersCode(node, this));
      case "items":
        return onType("array", itemsCode(node, this));
      case "reference":
        return become(this.walk(node[TARGET]!));
      case "anyOf":
      case "oneOf":
        return become(writer.call(writer.define(unionCode(node, form, this)), "v"));
      case "scalar":
        return "";
    }
  }

  /** Mirrors `Leniency.read`, for the readings that queries and forms need. */
  private readerBody(node: SchemaNode): string {
    const { writer } = this;
    const parts = partsOf(node);
    const leniency = (name: string) => writer.constant(`$.leniency.${name}`);
    const test = writer.call(writer.define(`return ${writer.test(node, "v")}`), "v");
    const result = this.walk(node);
    if (parts.some((part) => part["~codecs"] ?? part["~binary"]))
      return `if(${test}&&!${leniency("isBlank")}(v))return ${result}`;

    const unwrap = asksFor(node, "object") ? `v=${leniency("unwrapForm")}(v);` : "";
    const asItIs = `${unwrap}if((x=${result})!==void 0)return x;`;
    // A test cannot tell whether a string would fit once it is tidied.
    if (this.mode.decode && parts.some((part) => part["~tidy"])) return asItIs;
    const readings = Object.entries(SAMPLES)
      .filter(([, sample]) => admitsTypeOf(node, sample))
      .map(([type]) => `if((v=${leniency(`readings.${type}`)}(k))!==void 0&&${test})return ${result};`);
    const items = parts.flatMap((part) => [...(part.prefixItems ?? []), part.items ?? []].flat());
    if (asksFor(node, "array") && !items.some((item) => asksFor(item, "array")))
      readings.push(`if(typeof k==="string"&&/^[^\\s[{]/.test(k)){v=[k];return ${result}}`);
    if (readings.length === 0) return asItIs;
    return `${asItIs}${this.changes(node) ? giveUpUnless(`!${test}`) : ""}k=v;${readings.join("")}`;
  }
}
