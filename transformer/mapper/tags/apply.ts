import type { SchemaObject } from "../../../runtime/schema/schema.js";
import type { Type } from "../../compiler/port.js";
import { Code } from "../../diagnostics.js";
import { type Fragment, overlay, type Problem } from "../../graph/graph.js";
import { unionOf } from "../../graph/unions.js";
import { deniedNull, vetConstraint } from "../denials.js";
import type { Mapper } from "../mapper.js";
import { checkKeywords, readAnnotated, slipsInAnnotated } from "./annotated.js";
import { digitsOfBigint } from "./bigint-text.js";
import { constrain, fitOf, inOrder } from "./constrain.js";
import type { Constraint, Doc } from "./doc.js";
import { demandsForRules, isValidatorKeyword } from "./validator-tags.js";

/** What to do about a constraint that fits no part of its type. */
export type OnMisfit = "error" | "warning" | "skip";

/** Applies a doc's constraints and `@nullable`. By default misfits are skipped, as `schema` may be only part of the tagged type. */
export function applyConstraints(
  mapper: Mapper,
  schema: Fragment,
  doc: Doc,
  onMisfit: OnMisfit = "skip",
  types: Iterable<Type> = [],
): Fragment {
  const problems = [
    ...doc.problems,
    ...(doc.flags.has("nullable") ? deniedNull(mapper, types, doc.node) : []),
  ];
  const constraints = doc.constraints.flatMap((constraint) => {
    if (constraint.keyword === "format") return { ...constraint, replaces: mapper.impliesFormat(types) };
    if (constraint.keyword !== "containsType") return constraint;
    const declaration = mapper.compiler.resolveTypeName(constraint.value as string, doc.node);
    if (declaration)
      return { ...constraint, keyword: "contains", value: mapper.schemaOfDeclared(declaration) };
    const message = `@contains names "${constraint.value}", which is no type in scope. Import it, or correct the name.`;
    problems.push({ level: doc.faultLevel, code: Code.tagValue, message, place: constraint.place });
    return [];
  });
  constraints.push(...digitsOfBigint(mapper, constraints, types));
  const narrowed = narrow(mapper, schema, constraints, onMisfit);
  return mapper.graph.report(
    doc.flags.has("nullable") ? unionOf([narrowed, { type: "null" }]) : narrowed,
    problems,
  );
}

/** Lays annotations over a schema, less those that the options leave out. */
export function annotate({ options }: Mapper, schema: Fragment, ...layers: SchemaObject[]): Fragment {
  if (layers.length === 0) return schema;
  const annotations: SchemaObject = Object.assign({}, ...layers);
  if (!options.descriptions) delete annotations.description;
  else if (options.markdownDescription && annotations.description !== undefined)
    annotations.markdownDescription ??= annotations.description;
  if (options.target !== "editor") delete annotations.deprecationMessage;
  if (!options.titles) delete annotations.title;
  return Object.keys(annotations).length === 0 ? schema : overlay(schema, annotations);
}

/** Applies keywords that come as data, from `Annotated` or from a module. */
export function applyKeywords(
  mapper: Mapper,
  schema: Fragment,
  keywords: SchemaObject,
  onMisfit: OnMisfit,
  replacesFormat: boolean = true,
): Fragment {
  const { annotations, constraints, problems } = checkKeywords(keywords);
  for (const constraint of constraints)
    constraint.replaces = replacesFormat && constraint.keyword === "format";
  return mapper.graph.report(
    annotate(mapper, narrow(mapper, schema, constraints, onMisfit), annotations),
    problems,
  );
}

/** Applies the second argument of an `Annotated`. */
export function applyAnnotated(
  mapper: Mapper,
  schema: Fragment,
  keywordsType: Type,
  types: readonly Type[],
): Fragment {
  const { keywords, problems } = readAnnotated(mapper.compiler, keywordsType);
  if (problems.length > 0) return mapper.graph.report(schema, problems);
  const applied = applyKeywords(mapper, schema, keywords, "error", mapper.impliesFormat(types));
  const digits = digitsOfBigint(mapper, [{ keyword: "asType", value: keywords.asType }], types);
  return mapper.graph.report(
    narrow(mapper, applied, digits, "skip"),
    slipsInAnnotated(mapper.compiler, keywordsType),
  );
}

function narrow(
  mapper: Mapper,
  schema: Fragment,
  given: readonly Constraint[],
  onMisfit: OnMisfit,
): Fragment {
  const { graph, options } = mapper;
  const constraints = options.hooks ? given : given.filter(({ keyword }) => !isValidatorKeyword(keyword));
  if (constraints.length === 0) return schema;
  const work = () =>
    inOrder(constraints).reduce((current, constraint) => {
      const fitted = constrain(graph, current, constraint);
      if (fitted)
        return graph.report(vetConstraint(mapper, current, fitted, constraint), demandsForRules(constraint));
      if (onMisfit === "skip") return current;
      return graph.report(current, [misfit(constraint, constraint.isFromPeer ? "warning" : onMisfit)]);
    }, schema);
  return schema.$ref || schema.anyOf ? graph.defer(schema, work) : work();
}

function misfit({ keyword, value, place }: Constraint, level: "error" | "warning"): Problem {
  const name = place ? place.text.slice(place.start, place.end) : keyword === "~tidy" ? value : keyword;
  const kind = keyword === "asType" ? "number" : fitOf(keyword);
  const message =
    keyword === "expectedType"
      ? `${name} ${value} does not change a type, and is ignored. To say how the value is serialized, write @asType ${value}.`
      : keyword === "discriminator"
        ? `${name} needs a union of objects that each require a literal "${value}". Name such a member, or remove the tag.`
        : `${name} is for ${kind}s, and this type holds none. Remove it, or put it on the type of the elements.`;
  return { level, code: Code.tagMisfit, message, place };
}
