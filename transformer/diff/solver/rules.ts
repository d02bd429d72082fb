// What a subschema asks of the values of one type, and the ways in which such a value can fail it.
import { mapValues } from "../../../runtime/targets/edit.js";
import { type JsonValue, typeOfValue, type ValueType } from "../../../runtime/schema/schema.js";
import { conjunctsOf, type SchemaNode, TARGET } from "../../../runtime/validate/load/node.js";
import type { NodeInterpreter } from "../interpreter.js";
import {
  allOf,
  ANYTHING,
  asksForInteger,
  having,
  KEYWORDS_OF,
  lacking,
  nodeOf,
  not,
  perNode,
} from "../nodes.js";
import { clash, mayBe, tagsOf } from "./tags.js";

/** A demand on the same value: to fit a node, to fail it, or to fit one of several. */
export type Demand =
  | { kind: "fit" | "fail"; node: SchemaNode }
  /** A `condition` is met by most values, so it is split into its options only when one breaks it. */
  | { kind: "union" | "condition"; node: SchemaNode; options: readonly SchemaNode[] };

/** One way to fail a node's own keywords. `node` accepts the values that fail in this way. */
export interface Violation {
  keyword: string;
  /** The member that is missing. */
  missing?: string;
  node: SchemaNode;
}

/** Marks `{ not: x }` where `x` holds one keyword that has no opposite. The makers of values read these. */
export const DENIED: unique symbol = Symbol("denied");
export type Denial = SchemaNode & { not: SchemaNode; [DENIED]: string };

const OPPOSITE_BOUNDS: Record<string, [keyword: string, offset: number]> = {
  minimum: ["exclusiveMaximum", 0],
  maximum: ["exclusiveMinimum", 0],
  exclusiveMinimum: ["maximum", 0],
  exclusiveMaximum: ["minimum", 0],
  minLength: ["maxLength", -1],
  maxLength: ["minLength", 1],
  minItems: ["maxItems", -1],
  maxItems: ["minItems", 1],
  minProperties: ["maxProperties", -1],
  maxProperties: ["minProperties", 1],
};

const NUMBER_FORMATS: Record<string, SchemaNode> = {
  int32: nodeOf({ type: "integer", minimum: -(2 ** 31), maximum: 2 ** 31 - 1 }),
  int64: nodeOf({ type: "integer" }),
  float: ANYTHING,
  double: ANYTHING,
};

/** Reads nodes for the values of one type. Nodes whose `type` excludes it must not be given. */
export class Rules {
  constructor(
    readonly type: ValueType,
    private readonly interpreter: NodeInterpreter,
  ) {}

  /** Whether the node restricts such values by itself, and not only through its rules. */
  hasOwnKeywords(node: SchemaNode): boolean {
    if (node.const !== undefined || node.enum) return true;
    if (this.type === "number" && asksForInteger(node)) return true;
    return KEYWORDS_OF[this.type].some((keyword) => node[keyword] !== undefined);
  }

  readonly rulesOf: (node: SchemaNode) => Demand[] = perNode((node) => [...this.findRules(node)]);

  readonly violationsOf: (node: SchemaNode) => Violation[] = perNode((node) => [
    ...this.findViolations(node),
  ]);

  /** A value fails the node exactly if it fits one of these. */
  readonly failuresOf: (node: SchemaNode) => SchemaNode[] = perNode((node) => [
    ...this.violationsOf(node).map((violation) => violation.node),
    ...this.rulesOf(node).map((rule) => (rule.kind === "fail" ? rule.node : not(rule.node))),
  ]);

  private *findRules(node: SchemaNode): Generator<Demand> {
    const fit = (part: SchemaNode): Demand => ({ kind: "fit", node: part });
    const choice = (kind: "union" | "condition", options: SchemaNode[]): Demand => ({
      kind,
      node: nodeOf({ anyOf: options }),
      options,
    });

    if (node[TARGET]) yield fit(node[TARGET]);
    yield* (node.allOf ?? []).map(fit);
    if (node.not) yield { kind: "fail", node: node.not };
    if (node.anyOf) yield choice("union", node.anyOf);
    if (node.oneOf) {
      yield choice("union", node.oneOf);
      const overlaps = this.overlapsAmong(node.oneOf);
      if (overlaps.length > 0) yield { kind: "fail", node: nodeOf({ anyOf: overlaps }) };
    }
    if (node.if) {
      const options = [allOf([node.if, node.then ?? ANYTHING]), allOf([not(node.if), node.else ?? ANYTHING])];
      yield choice(node.then && node.else ? "union" : "condition", options);
    }

    if (this.type === "number" && this.interpreter.typeOfFormat(node.format) === "number")
      yield fit(NUMBER_FORMATS[node.format!]!);
    if (this.type === "object") {
      const dependents = mapValues(node.dependentRequired ?? {}, (required) => nodeOf({ required }));
      for (const [name, part] of [dependents, node.dependentSchemas ?? {}].flatMap(Object.entries))
        yield choice("condition", [lacking(name), allOf([having(name, ANYTHING), part])]);
    }
    const rest = restAsPlainKeywords(node, this.type);
    if (rest) yield fit(rest);
  }

  /** Nodes that together accept the values that fit two branches. */
  private overlapsAmong(all: SchemaNode[]): SchemaNode[] {
    const branches = all.filter((branch) => mayBe(branch, this.type));
    return branches.flatMap((branch, at) => {
      const later = branches
        .slice(at + 1)
        .filter((other) => this.type !== "object" || !clash(tagsOf(branch), tagsOf(other)));
      return later.length > 0 ? allOf([branch, nodeOf({ anyOf: later })]) : [];
    });
  }

  private *findViolations(node: SchemaNode): Generator<Violation> {
    if (this.type === "number" && asksForInteger(node)) yield denial("type", { type: "integer" });
    if (node.const !== undefined) yield this.unlisted([node.const]);
    if (node.enum) yield this.unlisted(node.enum);
    for (const keyword of KEYWORDS_OF[this.type])
      if (node[keyword] !== undefined) yield* this.violationsOfKeyword(node, keyword);
  }

  private unlisted(all: JsonValue[]): Violation {
    const values = all.filter((value) => typeOfValue(value) === this.type);
    return this.type === "array" || this.type === "object"
      ? { keyword: "enum", node: allOf(values.map((value) => not(spelledOut(value)))) }
      : denial("enum", { enum: values });
  }

  private *violationsOfKeyword(node: SchemaNode, keyword: string): Generator<Violation> {
    const { properties = {}, patternProperties = {}, prefixItems = [], contains } = node;
    const opposite = OPPOSITE_BOUNDS[keyword];
    if (opposite) {
      yield { keyword, node: nodeOf({ [opposite[0]]: (node[keyword] as number) + opposite[1] }) };
      return;
    }
    switch (keyword) {
      case "required":
        for (const missing of node.required!) yield { keyword, missing, node: lacking(missing) };
        break;
      case "properties":
        for (const [name, member] of Object.entries(properties))
          yield { keyword, node: having(name, not(member)) };
        break;
      case "patternProperties":
        for (const [pattern, member] of Object.entries(patternProperties))
          yield denial(keyword, { patternProperties: { [pattern]: member } });
        break;
      case "additionalProperties":
        yield denial(keyword, {
          properties: mapValues(properties, () => ANYTHING),
          patternProperties: mapValues(patternProperties, () => ANYTHING),
          additionalProperties: node.additionalProperties,
        });
        break;
      case "prefixItems":
        for (const [at, item] of prefixItems.entries()) yield { keyword, node: having(at, not(item)) };
        break;
      case "items":
        yield denial(keyword, { prefixItems: prefixItems.map(() => ANYTHING), items: node.items });
        break;
      case "contains": {
        const { minContains = 1, maxContains } = node;
        if (minContains > 0)
          yield { keyword, node: nodeOf({ contains, minContains: 0, maxContains: minContains - 1 }) };
        if (maxContains !== undefined)
          yield { keyword: "maxContains", node: nodeOf({ contains, minContains: maxContains + 1 }) };
        break;
      }
      case "minContains":
      case "maxContains":
        break;
      case "unevaluatedItems":
      case "unevaluatedProperties":
        // The node as a whole stands in for the keyword, which means nothing apart from its neighbours.
        if (!restAsPlainKeywords(node, this.type)) yield denial(keyword, node);
        break;
      case "format":
        if (this.interpreter.typeOfFormat(node.format) === "string")
          yield denial(keyword, { format: node.format });
        break;
      default:
        if (node[keyword] !== false) yield denial(keyword, { [keyword]: node[keyword] });
    }
  }
}

function denial(keyword: string, denied: Partial<SchemaNode>): Violation {
  return { keyword, node: Object.assign(nodeOf({ not: nodeOf(denied) }), { [DENIED]: keyword }) };
}

/** Accepts one array or object alone, without listing it as a whole. */
function spelledOut(value: JsonValue): SchemaNode {
  const exactly = (part: JsonValue) => nodeOf({ const: part });
  if (Array.isArray(value))
    return nodeOf({ minItems: value.length, maxItems: value.length, prefixItems: value.map(exactly) });
  const properties = mapValues(value as Record<string, JsonValue>, exactly);
  return nodeOf({ properties, required: Object.keys(properties), additionalProperties: not(ANYTHING) });
}

/** The node's `unevaluated*` keyword as `items` or `additionalProperties`, if no branch decides its reach. */
function restAsPlainKeywords(node: SchemaNode, type: ValueType): SchemaNode | undefined {
  const keyword = type === "array" ? "unevaluatedItems" : "unevaluatedProperties";
  if (!node[keyword] || (type !== "array" && type !== "object")) return undefined;
  const parts = conjunctsOf(node);
  if (parts.some((part) => part.anyOf || part.oneOf || part.if || part.dependentSchemas)) return undefined;
  const takesAll = (part: SchemaNode) =>
    (type === "array" ? part.items : part.additionalProperties) || (part !== node && part[keyword]);
  if (parts.some(takesAll)) return ANYTHING;

  if (type === "array") {
    if (parts.some((part) => part.contains)) return undefined;
    const length = Math.max(...parts.map(({ prefixItems = [] }) => prefixItems.length));
    return nodeOf({ prefixItems: Array<SchemaNode>(length).fill(ANYTHING), items: node[keyword] });
  }
  const declared = (map: "properties" | "patternProperties") =>
    Object.fromEntries(parts.flatMap((part) => Object.keys(part[map] ?? {})).map((key) => [key, ANYTHING]));
  return nodeOf({
    properties: declared("properties"),
    patternProperties: declared("patternProperties"),
    additionalProperties: node[keyword],
  });
}
