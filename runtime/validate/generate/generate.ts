import { KEYWORDS } from "../../schema/keywords.js";
import { isNever, type JsonType, literalsOf, typesOf } from "../../schema/schema.js";
import { type Mode, nameOf } from "../convert/mode.js";
import { otherVersion, VERSION } from "../version.js";
import { Analysis } from "./analysis.js";
import { Builder, type BuilderWriter } from "./builder.js";
import { and, demand, FALSE, not, or, quoted, TRUE } from "./code.js";
import { MAX_DEPTH } from "../interpret/cursor.js";
import { hasType } from "../json.js";
import { assertionCode } from "../keywords/assertions.js";
import { combinatorsCode, evaluatedByCombinatorsCode } from "../keywords/combinators.js";
import { containsCode, evaluatedItemsCode, itemsCode } from "../keywords/items.js";
import type { HelperName } from "../keywords/keyword.js";
import {
  dependentSchemasCode,
  evaluatedMembersCode,
  everyMemberCode,
  propertiesCode,
  requiredCode,
} from "../keywords/members.js";
import { typeCode } from "../keywords/type.js";
import { unevaluatedCode } from "../keywords/unevaluated.js";
import { type Bundle, nodesBelow, type SchemaNode } from "../load/node.js";
import { STANDARD_FORMATS } from "../strings/standard-formats.js";

/** The expressions by which generated code gets what it does not spell out itself. */
export interface Linker {
  helper(name: HelperName): string;
  matcher(pattern: string): string;
  format(name: string, type: "string" | "number"): string | undefined;
  native(name: string): string;
  /** The verdict on `v` when the check threw `e`, as it does on data that is too deep. */
  recovery: string;
}

/** Takes everything from a parameter `$`, which is a `Links`. */
const RUN_TIME_LINKER: Linker = {
  helper: (name) => `$.helpers.${name}`,
  matcher: (pattern) => `$.matcher(${quoted(pattern)})`,
  format: (name, type) =>
    // A format of the user's own is for strings, whatever it is called.
    type === "string" || STANDARD_FORMATS.get(name)?.type === type
      ? `$.format(${quoted(name)},"${type}")`
      : undefined,
  native: (name) => `$.native(${quoted(name)})`,
  recovery: "$.recover(v,e)",
};

/**
 * Turns a schema into the body of a function, on one line, that returns `(value) => boolean`.
 * Each subschema is written once, so the text grows in step with the schema.
 */
export function generate(bundle: Bundle, linker: Linker, acceptsUndefined: boolean = false): string {
  const generator = new Generator(bundle, linker);
  return generator.returning(generator.testCode(acceptsUndefined));
}

/** The same for a `ProgramMaker`, whose program has a builder for each of the modes. */
export function generateProgram(bundle: Bundle, modes: Mode[], acceptsUndefined: boolean = false): string {
  const generator = new Generator(bundle, RUN_TIME_LINKER);
  const test = generator.testCode(acceptsUndefined);
  const builders = modes
    .filter(nameOf)
    .map((mode) => `${quoted(nameOf(mode))}:${generator.builderCode(mode)}`);
  const refusal = `if($.version!==${quoted(VERSION)})throw new Error(${quoted(otherVersion(`version ${VERSION}`))});`;
  return refusal + generator.returning(`{test:${test},builders:{${builders}},${generator.nodeTestsCode()}}`);
}

/** After how many calls in one check verdicts are remembered. Most checks end sooner, and pay nothing. */
const CALLS_BEFORE_MEMO = { repeatedWork: 200, recursion: 1_000_000 };

/** `calls` and `memo` belong to one check. A format may start another check in the middle of it. */
const MEMO =
  "let calls,memo;" +
  'function recall(f,v,d){if(typeof v!=="object")return f(v,d);' +
  "var k=(memo||(memo=new Map)).get(f),x;if(!k)memo.set(f,k=new Map);" +
  "if((x=k.get(v))===void 0)k.set(v,x=f(v,d));return x}";

/** Whether a node looks into the members or items of a value. Counts and `uniqueItems` are checked in place. */
function looksInto(node: SchemaNode, type: "object" | "array"): boolean {
  return Object.keys(node).some((name) => {
    const { about, holds } = KEYWORDS.get(name) ?? {};
    return about === type && holds !== "number" && holds !== "flag" && node[name] !== undefined;
  });
}

/** An expression longer than this becomes a function, so that no text is repeated or nested for long. */
const LONGEST_INLINE = 160;

class Generator implements BuilderWriter {
  readonly analysis: Analysis;
  private readonly targets: Set<SchemaNode>;
  private readonly constants = new Map<string, string>();
  /** By body, so that equal subschemas share one function. */
  private readonly functions = new Map<string, string>();
  private readonly declarations: string[] = [];
  private readonly names = new Map<SchemaNode, string>();
  private readonly collectors = new Map<SchemaNode, string>();
  /** A queue, since a chain of references can be longer than the stack is deep. */
  private readonly pending: (() => void)[] = [];
  private readonly parameters: string;
  private nameCount = 0;
  private usesMemo = false;

  constructor(
    private readonly bundle: Bundle,
    private readonly linker: Linker,
  ) {
    this.analysis = new Analysis(bundle.root);
    this.targets = new Set(bundle.targets.values());
    this.parameters = this.analysis.mayNestTooDeep ? "v,d" : "v";
  }

  testCode(acceptsUndefined: boolean): string {
    const call = this.rootCall(this.functionOf(this.bundle.root));
    return this.entry("v", acceptsUndefined ? `v===void 0||${call}` : call, this.linker.recovery);
  }

  builderCode(mode: Mode): string {
    const { root } = this.bundle;
    const builder = new Builder(root, mode, this);
    const name = builder.functionOf(root) ?? this.define(`return ${builder.walk(root)}`);
    return this.entry("v", this.rootCall(name), "$.giveUp(e)");
  }

  nodeTestsCode(): string {
    const tests = nodesBelow(this.bundle.root).flatMap((node, at) =>
      this.names.has(node) ? [`${at}:${this.names.get(node)}`] : [],
    );
    return `nodeTests:{${tests}},run:${this.entry("f,v,d", "f(v,d)", "$.giveUp(e)")}`;
  }

  /** All that has been written, and then a statement that returns the expression. */
  returning(expression: string): string {
    const constants = [...this.constants].map(([expression, name]) => `${name}=${expression}`);
    return [
      constants.length > 0 ? `const ${constants};` : "",
      this.usesMemo ? MEMO : "",
      ...this.declarations,
      `return ${expression}`,
    ].join("");
  }

  private rootCall(name: string): string {
    return `${name}(v${this.analysis.mayNestTooDeep ? ",0" : ""})`;
  }

  /** A function that is called from outside. It gives `onError` if `result` throws `e`. */
  private entry(parameters: string, result: string, onError: string): string {
    for (const write of this.pending) write();
    this.pending.length = 0;
    const attempt = `try{return ${result}}catch(e){return ${onError}}`;
    const body = this.usesMemo
      ? `var i=calls,m=memo;calls=memo=0;${attempt}finally{calls=i;memo=m}`
      : attempt;
    return `function(${parameters}){${body}}`;
  }

  test(node: SchemaNode, variable: string): string {
    if (isNever(node)) return FALSE;
    if (!this.needsFunction(node)) {
      const inline = and([this.valueCode(node, variable), combinatorsCode(node, variable, this)]);
      if (inline.length <= LONGEST_INLINE) return inline;
    }
    return this.call(this.functionOf(node), variable);
  }

  testChild(node: SchemaNode, expression: string, presence?: "required" | "optional"): string {
    let test = this.test(node, "x");
    const mayPassUndefined = presence && this.analysis.admits(node, undefined);
    if (presence === "required" && mayPassUndefined) test = and(["x!==void 0", test]);
    if (presence === "optional") test = or(["x===void 0", test]);
    if (test === TRUE || test === FALSE) return test;
    // One use of the value needs no variable. A test with quotes or brackets within is not looked into.
    const once = /^((?:typeof |[\w.]+\())?x((?:,d\+1)?\)|===(?:"\w*"|\w+))$/.exec(test);
    return once ? (once[1] ?? "") + expression + once[2] : `(x=${expression},${test})`;
  }

  collect(node: SchemaNode): string {
    let name = this.collectors.get(node);
    if (name === undefined) {
      this.collectors.set(node, (name = `f${this.nameCount++}`));
      const head = `function ${name}(s,${this.parameters})`;
      this.pending.push(() => this.declarations.push(`${head}{var x,i,k;${this.evaluatedCode(node, true)}}`));
    }
    return `${name}(s,${this.parameters});`;
  }

  constant(expression: string): string {
    if (!this.constants.has(expression)) this.constants.set(expression, `c${this.constants.size}`);
    return this.constants.get(expression)!;
  }

  define(body: string): string {
    let name = this.functions.get(body);
    if (name === undefined) this.functions.set(body, (name = this.declare(`f${this.nameCount++}`, body)));
    return name;
  }

  defineFor(node: SchemaNode, body: () => string): string {
    if (!this.targets.has(node)) return this.define(body());
    const name = `f${this.nameCount++}`;
    this.pending.push(() => this.declare(name, body()));
    return name;
  }

  call(name: string, variable: string): string {
    return `${name}(${variable}${this.analysis.mayNestTooDeep ? `,${depthOf(variable)}` : ""})`;
  }

  levelsLeft(variable: string): string {
    return this.analysis.mayNestTooDeep ? `${MAX_DEPTH - 1}-(${depthOf(variable)})` : `${MAX_DEPTH - 1}`;
  }

  helper(name: HelperName): string {
    return this.constant(this.linker.helper(name));
  }

  matcher(pattern: string): string {
    return this.constant(this.linker.matcher(pattern));
  }

  format(name: string, type: "string" | "number"): string | undefined {
    const expression = this.linker.format(name, type);
    return expression && this.constant(expression);
  }

  native(name: string): string {
    return this.constant(this.linker.native(name));
  }

  private declare(name: string, body: string): string {
    const variables = ["x", "i", "k", "m"].filter(
      (it) => body.includes(`${it}=`) || body.includes(`(${it} `),
    );
    const declared = variables.length > 0 ? `var ${variables};` : "";
    this.declarations.push(`function ${name}(${this.parameters}){${declared}${body}}`);
    return name;
  }

  private needsFunction(node: SchemaNode): boolean {
    return (
      this.names.has(node) ||
      this.targets.has(node) ||
      looksInto(node, "object") ||
      looksInto(node, "array") ||
      this.analysis.repeatsWork(node)
    );
  }

  private functionOf(node: SchemaNode): string {
    const name = this.names.get(node) ?? this.defineFor(node, () => this.bodyOf(node));
    this.names.set(node, name);
    return name;
  }

  private bodyOf(node: SchemaNode): string {
    const body = this.checkOf(node);
    const cause = this.analysis.repeatsWork(node) ? "repeatedWork" : "recursion";
    if (cause === "recursion" && !this.analysis.recursive.has(node)) return body;
    this.usesMemo = true;
    const [name, all] = [this.define(body), this.parameters];
    return `return ++calls<${CALLS_BEFORE_MEMO[cause]}?${name}(${all}):recall(${name},${all})`;
  }

  private checkOf(node: SchemaNode): string {
    const { unevaluatedProperties, unevaluatedItems } = node;
    const unevaluated = (rest: SchemaNode | undefined, isArray: boolean) =>
      rest ? unevaluatedCode(rest, isArray, this.evaluatedCode(node, false), this) : "";
    const onType = (type: "object" | "array", code: () => string) => {
      if (!looksInto(node, type) || (node.type !== undefined && !typesOf(node).includes(type))) return "";
      const last = MAX_DEPTH - 1;
      const limit = this.analysis.mayNestTooDeep
        ? `if(d>=${last})${this.helper("refuseDeeper")}(v,d-${last});`
        : "";
      return node.type === type ? limit + code() : `if(${typeCode(type, "v", this)}){${limit}${code()}}`;
    };
    const value = this.valueCode(node, "v");
    const members = onType(
      "object",
      () =>
        propertiesCode(node, this) +
        requiredCode(node) +
        everyMemberCode(node, this) +
        dependentSchemasCode(node, this) +
        unevaluated(unevaluatedProperties, false),
    );
    const items = onType(
      "array",
      () => itemsCode(node, this) + containsCode(node, this) + unevaluated(unevaluatedItems, true),
    );
    const combined = combinatorsCode(node, "v", this);
    return members || items
      ? `${demand(value)}${members}${items}return ${combined}`
      : `return ${and([value, combined])}`;
  }

  valueCode(node: SchemaNode, variable: string): string {
    const conditions = (type: JsonType) =>
      type === "null" || type === "boolean"
        ? TRUE
        : and(assertionCode(node, type === "integer" ? "number" : type, variable, this));
    const isOfType = (type: JsonType) => typeCode(type, variable, this);
    const general = assertionCode(node, undefined, variable, this);

    const types = typesOf(node);
    const isTypeImplied =
      literalsOf(node)?.every((value) => hasType(value, types)) &&
      types.every((it) => conditions(it) === TRUE);
    if (isTypeImplied) return and(general);
    if (types.length > 0)
      return and([or(types.map((it) => and([isOfType(it), conditions(it)]))), ...general]);
    const byType = (["string", "number", "array", "object"] as const).map((type) => {
      const asked = conditions(type);
      return asked === TRUE ? TRUE : or([not(isOfType(type)), asked]);
    });
    return and([...byType, ...general]);
  }

  /** Fills the set `s`. Seen from outside, a node's own `unevaluated*` keyword has evaluated all the rest. */
  private evaluatedCode(node: SchemaNode, isFromOutside: boolean): string {
    const all = (rest: SchemaNode | undefined) => (isFromOutside ? rest : undefined);
    const own = {
      ...node,
      items: node.items ?? all(node.unevaluatedItems),
      additionalProperties: node.additionalProperties ?? all(node.unevaluatedProperties),
    };
    return (
      `if(Array.isArray(v)){${evaluatedItemsCode(own, this)}}else{${evaluatedMembersCode(own, this)}}` +
      evaluatedByCombinatorsCode(node, this)
    );
  }
}

/** `v` is the function's own value. Any other variable holds a member or an item of it. */
function depthOf(variable: string): string {
  return variable === "v" ? "d" : "d+1";
}
