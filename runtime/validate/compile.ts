import { _, Ajv2020, type KeywordCxt } from "ajv/dist/2020.js";
import { isAnnotation, literalsOf, mapSubschemas, type SchemaObject } from "../targets/schema.js";
import { Evaluation } from "./evaluation.js";
import { isContainer } from "./json.js";
import { TARGET, type Node } from "./node.js";
import { MAX_DEPTH, rootPlace } from "./place.js";
import type { Program } from "./program.js";

type Test = (value: unknown) => boolean;

/** What a reference leads to. It is compiled when data first reaches it. */
interface Unit {
  test: Test;
}

/** Deeper data is left to an `Evaluation`, which counts every level and not just those at references. */
const COMPILED_DEPTH = MAX_DEPTH / 2;

/** From here on verdicts are remembered, lest unions within a recursive schema take exponential time. */
const REMEMBERED_DEPTH = 8;

/** ajv gets these wrong for some values, or takes quadratic time. */
const OUR_ASSERTIONS = new Set(["multipleOf", "uniqueItems", "format"]);

/** Has ajv compile a program. The test throws a `RangeError` or `TooDeep` for data that is too deep for it. */
export function compile(program: Program): Test {
  const ajv = createAjv(program);
  const units = new Map<Node, Unit>();
  let depth = 0;
  let verdicts: Map<Unit, Map<unknown, boolean>> | undefined;

  const placeOf = (value: unknown) => rootPlace(value, COMPILED_DEPTH);
  const interpreted = (node: Node) => (value: unknown) => new Evaluation(program).fits(node, placeOf(value));

  function unitOf(node: Node): Unit {
    const unit: Unit = units.get(node) ?? { test: (value) => (unit.test = compileNode(node))(value) };
    units.set(node, unit);
    return unit;
  }

  function compileNode(node: Node): Test {
    try {
      return ajv.compile(forAjv(node));
    } catch (error) {
      // The platform forbids generated code, or the node has so many members that the code nests too deeply.
      if (error instanceof EvalError || error instanceof RangeError) return interpreted(node);
      throw error;
    }
  }

  function forAjv(node: Node): SchemaObject {
    if (isBeyondAjv(node)) return { passes: [interpreted(node)] };
    const schema = mapSubschemas(node, (child) => forAjv(child as Node));
    const tests: Test[] = [];
    for (const keyword in node) {
      const hasOddLiterals = (keyword === "const" || keyword === "enum") && !isPlainList(node, keyword);
      if (OUR_ASSERTIONS.has(keyword) || hasOddLiterals) {
        const [, assertion] = program.assertionsOf(node).find(([name]) => name === keyword) ?? [];
        if (assertion) tests.push((value) => assertion.holds(value, placeOf(value)));
      } else if (!isAnnotation(keyword) && keyword !== "$ref") continue;
      delete schema[keyword];
    }
    if (tests.length > 0) schema.passes = tests;
    if (node[TARGET]) schema.follows = unitOf(node[TARGET]);
    return schema;
  }

  function follow(unit: Unit, value: unknown, levels: number): boolean {
    depth += levels;
    const fits = depth < REMEMBERED_DEPTH || !isContainer(value) ? unit.test(value) : remembered(unit, value);
    depth -= levels;
    return fits;
  }

  function remembered(unit: Unit, value: unknown): boolean {
    if (depth > COMPILED_DEPTH) throw new RangeError("Too deep for compiled code");
    let known = (verdicts ??= new Map()).get(unit);
    if (!known) verdicts.set(unit, (known = new Map()));
    if (!known.has(value)) known.set(value, unit.test(value));
    return known.get(value)!;
  }

  const held = ({ gen }: KeywordCxt, ref: unknown) => gen.scopeValue("keyword", { ref });
  ajv.addKeyword({
    keyword: "follows",
    code: (it) => it.pass(_`${held(it, follow)}(${held(it, it.schema)}, ${it.data}, ${it.it.dataLevel})`),
  });
  ajv.addKeyword({
    keyword: "passes",
    code: (it) => it.schema.forEach((test: Test) => it.pass(_`${held(it, test)}(${it.data})`)),
  });

  const root = unitOf(program.bundle.root);
  return (value) => {
    // Put back and not reset, since a format may call the validator that is calling it.
    const outerDepth = depth;
    try {
      return root.test(value);
    } finally {
      depth = outerDepth;
      verdicts = undefined;
    }
  };
}

/** Each program has an instance of its own, since ajv keeps all that it has ever compiled. */
function createAjv(program: Program): Ajv2020 {
  const regExp = (pattern: string) => {
    const matcher = program.matcher(pattern);
    // ajv tells patterns apart by their `toString`.
    return matcher instanceof RegExp
      ? matcher
      : { test: (text: string) => matcher.test(text), toString: () => pattern };
  };
  const ajv = new Ajv2020({
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    strict: false,
    strictNumbers: true,
    messages: false,
    logger: false,
    code: { regExp: Object.assign(regExp, { code: "matcher" }) },
  });
  // The class turns these on, at a cost to every check. No schema that needs them gets this far.
  ajv.opts.unevaluated = ajv.opts.dynamicRef = false;
  return ajv;
}

/** ajv miscounts what was evaluated or contained, and takes what objects inherit for their members. */
function isBeyondAjv(node: Node): boolean {
  if (node.unevaluatedItems || node.unevaluatedProperties || node.contains) return true;
  const { properties, dependentSchemas, dependentRequired = {}, patternProperties, required = [] } = node;
  const named = Object.keys({
    ...properties,
    ...patternProperties,
    ...dependentSchemas,
    ...dependentRequired,
  });
  return [named, required, ...Object.values(dependentRequired)]
    .flat()
    .some((name) => name in Object.prototype);
}

/** ajv's comparison of objects calls their `valueOf`, which data can replace, and it refuses an empty list. */
function isPlainList(node: Node, keyword: "const" | "enum"): boolean {
  const literals = literalsOf({ [keyword]: node[keyword] })!;
  return literals.length > 0 && !literals.some(isContainer);
}
