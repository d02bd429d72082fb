import type { Compiler, Shape, Type } from "../compiler/port.js";
import { type Fragment, NEVER } from "../graph/graph.js";
import { oneOfValues, unionOf } from "../graph/unions.js";
import { lossOf } from "./brands/warnings.js";
import { nativeMark } from "./fastify-replies.js";
import type { Mapper } from "./mapper.js";
import { patternOf } from "./patterns.js";
import { noJsonForm, unbound, unresolved, widened } from "./problems.js";
import { checkKeywords, readAnnotated } from "./tags/annotated.js";
import { isHiddenEnumMember } from "./trails/hidden.js";

export type ScalarShape = Exclude<Shape, { kind: "array" | "tuple" | "object" | "union" | "intersection" }>;

/** The schema of a type that has no other types inside it. */
export function scalarSchema(mapper: Mapper, type: Type, shape: ScalarShape): Fragment {
  switch (shape.kind) {
    case "any":
    case "unknown":
      return {};
    case "never":
      return NEVER;
    case "null":
    case "string":
    case "number":
      return { type: shape.kind };
    case "bigint":
      return { type: "integer", ...nativeMark(mapper, "bigint") };
    case "nonPrimitive":
      return { anyOf: [{ type: "object" }, { type: "array" }] };
    case "literal":
      return isHiddenEnumMember(mapper.trails, type) ? NEVER : literal(mapper, shape.value);
    case "enum":
      if (shape.values) return unionOf(shape.values.map((value) => literal(mapper, value)));
      return widened(
        mapper,
        { type: "number" },
        "An enum member is computed at run time, so any number is accepted. Give it a constant value.",
      );
    case "template":
    case "casing":
      return template(mapper, type);
    case "unbound":
      return unbound(mapper, type);
    case "unresolved":
      return unresolved(mapper);
    case "undefined":
      return noJsonForm(mapper, "A lone undefined or void");
    case "symbol":
    case "function":
      return noJsonForm(mapper, `A ${shape.kind}`);
  }
}

/** The schema of a null, a literal or a template that only the branded copy has. */
export function extraSchema(mapper: Mapper, copy: Compiler, type: Type): Fragment {
  const shape = copy.shapeOf(type);
  if (shape.kind === "literal") return literal(mapper, shape.value);
  return shape.kind === "null" ? { type: "null" } : { type: "string", pattern: patternOf(copy, type).source };
}

function literal(mapper: Mapper, value: string | number | boolean | bigint): Fragment {
  if (typeof value === "bigint") {
    if (Number.isSafeInteger(Number(value))) return { type: "integer", const: Number(value) };
    return widened(
      mapper,
      { type: "integer" },
      `JSON numbers cannot hold ${value} exactly, so any integer is accepted.`,
    );
  }
  if (typeof value === "number" && !Number.isFinite(value)) return noJsonForm(mapper, `The number ${value}`);
  return oneOfValues([value === 0 ? 0 : value]);
}

function template(mapper: Mapper, type: Type): Fragment {
  const { compiler } = mapper;
  const parts = withInnerTypes(compiler, type);
  if (parts.some((part) => compiler.shapeOf(part).kind === "unbound")) return unbound(mapper, type);
  const { source, exact } = patternOf(compiler, type);
  const isConstrained = (keywords: Type) =>
    checkKeywords(readAnnotated(compiler, keywords).keywords).constraints.length > 0;
  const losesKeywords = parts.flatMap(compiler.annotationsOf).some(isConstrained);
  const schema = mapper.graph.report(
    { type: "string", pattern: source },
    losesKeywords ? [lossOf("inTemplate")] : [],
  );
  return exact
    ? schema
    : widened(
        mapper,
        schema,
        `No pattern says exactly ${compiler.print(type)}, so a wider one is used. Narrow it with @pattern.`,
      );
}

/** A template with its placeholders, and all that they are made of. */
function withInnerTypes(compiler: Compiler, type: Type): Type[] {
  const shape = compiler.shapeOf(type);
  const inner =
    shape.kind === "template"
      ? shape.holes
      : shape.kind === "casing"
        ? [shape.of]
        : "parts" in shape
          ? shape.parts
          : [];
  return [type, ...inner.flatMap((part) => withInnerTypes(compiler, part))];
}
