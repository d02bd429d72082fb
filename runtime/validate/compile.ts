import { _, Ajv2020, type KeywordCxt } from "ajv/dist/2020.js";
import { keepKeywords } from "../targets/edit.js";
import {
  forEachSubschema,
  isAnnotation,
  literalsOf,
  mapSubschemas,
  type SchemaObject,
} from "../targets/schema.js";
import { assertionOf } from "./assertions.js";
import { Evaluation } from "./evaluation.js";
import { isContainer } from "./json.js";
import { acceptsNothing, TARGET, type SchemaNode } from "./node.js";
import { MAX_DEPTH, rootCursor } from "./cursor.js";
import type { PreparedSchema } from "./prepared-schema.js";
import { closedTo, shortlistOf } from "./shortcuts.js";

type Test = (value: unknown) => boolean;

/** What a reference leads to. It is compiled when data first reaches it. */
interface Unit {
  test: Test;
}

/** Deeper data is left to an `Evaluation`, which counts every level and not just those at references. */
const COMPILED_DEPTH = MAX_DEPTH / 2;

/** From here on verdicts are remembered, lest unions within a recursive schema take exponential time. */
const REMEMBERED_DEPTH = 8;

/** A definition of up to so many subschemas is written out at each use, since a call costs as much as they do. */
const INLINED_SIZE = 48;

/** ajv gets these wrong for some values, or takes quadratic time. */
const OUR_ASSERTIONS = new Set(["multipleOf", "uniqueItems", "format"]);

/** Has ajv compile a prepared. The test throws a `RangeError` or `TooDeep` for data that is too deep for it. */
export function compile(prepared: PreparedSchema): Test {
  const ajv = createAjv(prepared);
  const units = new Map<SchemaNode, Unit>();
  const run = { depth: 0 };
  let verdicts: Map<Unit, Map<unknown, boolean>> | undefined;

  const placeOf = (value: unknown) => rootCursor(value, COMPILED_DEPTH);
  const interpreted = (node: SchemaNode) => (value: unknown) =>
    new Evaluation(prepared).fits(node, placeOf(value));

  function unitOf(node: SchemaNode): Unit {
    const unit: Unit = units.get(node) ?? { test: (value) => (unit.test = compileNode(node))(value) };
    units.set(node, unit);
    return unit;
  }

  function compileNode(node: SchemaNode): Test {
    try {
      return ajv.compile(forAjv(node));
    } catch (error) {
      // The platform forbids generated code, or the node has so many members that the code nests too deeply.
      if (error instanceof EvalError || error instanceof RangeError) return interpreted(node);
      throw error;
    }
  }

  function forAjv(node: SchemaNode): SchemaObject {
    if (isBeyondAjv(node)) return { passes: [interpreted(node)] };
    const passes: Test[] = [];
    const target = node[TARGET];
    const isInlined = target && isSmall(target);
    const follows = target && !isInlined ? [unitOf(target)] : [];

    const leftToAjv = keepKeywords(node, (keyword) => {
      const test = ownTest(node, keyword);
      const union = keyword === "anyOf" || keyword === "oneOf" ? taggedUnion(node, keyword) : undefined;
      if (test) passes.push(test);
      if (union) follows.push(union);
      return !test && !union && !isAnnotation(keyword) && keyword !== "$ref" && keyword !== "format";
    });
    const schema = mapSubschemas(
      leftToAjv,
      (child) => !acceptsNothing(child as SchemaNode) && forAjv(child as SchemaNode),
    );
    if (isInlined) schema.allOf = [forAjv(target), ...(schema.allOf ?? [])];
    if (passes.length > 0) schema.passes = passes;
    if (follows.length > 0) schema.follows = follows;
    return schema;
  }

  function ownTest(node: SchemaNode, keyword: string): Test | undefined {
    if (keyword === "additionalProperties" && isWideAndClosed(node))
      return closedTo(Object.keys(node.properties!));
    const hasOddLiterals = (keyword === "const" || keyword === "enum") && !isPlainList(node, keyword);
    if (!OUR_ASSERTIONS.has(keyword) && !hasOddLiterals) return undefined;
    const assertion = assertionOf(keyword, node[keyword], prepared);
    return assertion && ((value) => assertion.holds(value, placeOf(value)));
  }

  /** Tries only the branches that the tag allows, so the others are not even compiled. */
  function taggedUnion(node: SchemaNode, keyword: "anyOf" | "oneOf"): Unit | undefined {
    const shortlist = shortlistOf(node[keyword]!, unitOf);
    if (!shortlist) return undefined;
    if (keyword === "anyOf") return { test: (value) => shortlist(value).some((unit) => unit.test(value)) };
    return { test: (value) => shortlist(value).filter((unit) => unit.test(value)).length === 1 };
  }

  function remembered(unit: Unit, value: unknown): boolean {
    if (!isContainer(value)) return unit.test(value);
    if (run.depth > COMPILED_DEPTH) throw new RangeError("Too deep for compiled code");
    let known = (verdicts ??= new Map()).get(unit);
    if (!known) verdicts.set(unit, (known = new Map()));
    if (!known.has(value)) known.set(value, unit.test(value));
    return known.get(value)!;
  }

  const held = ({ gen }: KeywordCxt, ref: unknown) => gen.scopeValue("keyword", { ref });
  ajv.addKeyword({
    keyword: "follows",
    // Written out in place, so that each call has one callee, which the JIT can then inline.
    code(it) {
      const { gen, data } = it;
      const [depth, levels] = [_`${held(it, run)}.depth`, it.it.dataLevel];
      for (const unit of (it.schema as Unit[]).map((each) => held(it, each))) {
        const isShallow = _`(${depth} += ${levels}) < ${REMEMBERED_DEPTH}`;
        const slowly = _`${held(it, remembered)}(${unit}, ${data})`;
        const fits = gen.const("fits", _`${isShallow} ? ${unit}.test(${data}) : ${slowly}`);
        gen.code(_`${depth} -= ${levels}`);
        it.pass(fits);
      }
    },
  });
  ajv.addKeyword({
    keyword: "passes",
    code: (it) => it.schema.forEach((test: Test) => it.pass(_`${held(it, test)}(${it.data})`)),
  });

  const root = unitOf(prepared.bundle.root);
  return (value) => {
    // Put back and not reset, since a format may call the validator that is calling it.
    const { depth } = run;
    try {
      return root.test(value);
    } finally {
      run.depth = depth;
      verdicts = undefined;
    }
  };
}

/** Each prepared has an instance of its own, since ajv keeps all that it has ever compiled. */
function createAjv(prepared: PreparedSchema): Ajv2020 {
  const regExp = (pattern: string) => {
    const matcher = prepared.matcher(pattern);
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
    code: { optimize: false, regExp: Object.assign(regExp, { code: "matcher" }) },
  });
  // The class turns these on, at a cost to every check. No schema that needs them gets this far.
  ajv.opts.unevaluated = ajv.opts.dynamicRef = false;
  return ajv;
}

/** ajv miscounts what was evaluated or contained, and takes what objects inherit for their members. */
function isBeyondAjv(node: SchemaNode): boolean {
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

/** Counts through references, so nothing recursive is small. */
function isSmall(node: SchemaNode): boolean {
  const parts = [node];
  for (const part of parts) {
    if (part[TARGET]) parts.push(part[TARGET]);
    forEachSubschema(part, (child) => void parts.push(child as SchemaNode));
    if (parts.length > INLINED_SIZE) return false;
  }
  return true;
}

/** ajv compares a name with up to eight others, and past that looks each one up. */
function isWideAndClosed({ properties = {}, patternProperties, additionalProperties }: SchemaNode): boolean {
  return !patternProperties && acceptsNothing(additionalProperties!) && Object.keys(properties).length > 8;
}

/** ajv's comparison of objects calls their `valueOf`, which data can replace, and it refuses an empty list. */
function isPlainList(node: SchemaNode, keyword: "const" | "enum"): boolean {
  const literals = literalsOf({ [keyword]: node[keyword] })!;
  return literals.length > 0 && !literals.some(isContainer);
}
