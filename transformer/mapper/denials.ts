// A guard or a validator gives its values a type, so under `typed` a schema may accept nothing that the type denies.
import {
  asObject,
  literalsOf,
  pathStep,
  setOwn,
  type Subschema,
  typesOf,
} from "../../runtime/schema/schema.js";
import { DEFINED } from "../../runtime/validate/marks.js";
import type { Member, Node, Type } from "../compiler/port.js";
import { Code, type Place } from "../diagnostics.js";
import { type Fragment, type Graph, isNever, NEVER, type Problem } from "../graph/graph.js";
import { jsonTypeOf } from "../graph/unions.js";
import type { Mapper } from "./mapper.js";
import type { Constraint } from "./tags/doc.js";

const denial = (message: string, place?: Place): Problem => ({
  level: "error",
  code: Code.deniedValue,
  message,
  place,
});

export function admits({ compiler }: Mapper, types: Iterable<Type>, kind: "null" | "undefined"): boolean {
  const kinds = [...types].flatMap(compiler.unionMembers).map((type) => compiler.shapeOf(type).kind);
  return kinds.some((it) => it === kind || it === "any" || it === "unknown");
}

/** The fault of a `@nullable` on types that have no null. */
export function deniedNull(mapper: Mapper, types: Iterable<Type>, tagged?: Node): Problem[] {
  if (!mapper.options.typed || admits(mapper, types, "null")) return [];
  const message = `@nullable would let a null through, which the type denies. Write "| null" in the type, in place of the tag.`;
  return [denial(message, tagged && mapper.compiler.placeOf(tagged))];
}

/** The keywords that can take the place of what a type says. All others only narrow it. */
const REPLACING = ["asType", "type", "items", "additionalProperties"];

/** `changed` is `usual` under a constraint. */
export function vetConstraint(
  mapper: Mapper,
  usual: Fragment,
  changed: Fragment,
  { keyword, value, place }: Constraint,
): Fragment {
  if (!REPLACING.includes(keyword)) return changed;
  const cause = keyword === "asType" ? `@asType ${value}` : `The keyword "${keyword}"`;
  return vetReplacement(mapper, () => usual, changed, cause, place);
}

/** Reports a schema that stands for a type and accepts other values. `decode` revives those, or has its own error. */
export function vetReplacement(
  { graph, options }: Mapper,
  usual: () => Fragment,
  changed: Fragment,
  cause: string,
  place?: Place,
): Fragment {
  if (!options.typed || options.decode) return changed;
  if (!graph.peek(() => widens(graph, usual(), changed, new Set()))) return changed;
  const message =
    `${cause} would let values through that the type denies. Give the member the type that it has in JSON, ` +
    `or use validatorOf with decode: true, which makes a bigint from its digits and any other type with a codec.`;
  return graph.report(changed, [denial(message, place)]);
}

/** Whether `changed` takes values of a shape that `usual` does not. Bounds and patterns are no part of a type. */
function widens(graph: Graph, usual: Subschema, changed: Subschema, seen: Set<string>): boolean {
  const [before, after] = [JSON.stringify(usual), JSON.stringify(changed)];
  if (before === after || seen.has(before + after)) return false;
  seen.add(before + after);

  const covers = (old: Fragment, fresh: Fragment): boolean => {
    if (old.type === undefined) return !old["~problems"];
    if (old.type !== fresh.type && !(old.type === "number" && fresh.type === "integer")) return false;
    const literals = literalsOf(old);
    if (literals) return literalsOf(fresh)?.every((value) => literals.includes(value)) ?? false;
    if (old.required?.some((name) => !fresh.required?.includes(name))) return false;
    return childPairs(old, fresh).every(([was, is = true]) => !was || !widens(graph, was, is, seen));
  };
  const olds = casesOf(graph, usual);
  return casesOf(graph, changed).some((fresh) => !olds.some((old) => covers(old, fresh)));
}

function childPairs(old: Fragment, fresh: Fragment): [Subschema | undefined, Subschema | undefined][] {
  const members = new Map(Object.entries(fresh.properties ?? {}));
  return [
    [old.items, fresh.items],
    [old.additionalProperties, fresh.additionalProperties],
    ...(old.prefixItems ?? []).map((item, at) => [item, fresh.prefixItems?.[at] ?? fresh.items]),
    ...Object.entries(old.properties ?? {}).map(([name, member]) => [
      member,
      members.get(name) ?? fresh.additionalProperties,
    ]),
  ] as [Subschema | undefined, Subschema | undefined][];
}

/** The alternatives of a schema, each of one JSON type where it names any. */
function casesOf(graph: Graph, schema: Subschema): Fragment[] {
  const opened = graph.open(asObject(schema));
  if (isNever(opened)) return [];
  const branches = opened.anyOf ?? opened.oneOf;
  if (branches && !opened.type) return branches.flatMap((branch) => casesOf(graph, branch));
  const literals = literalsOf(opened);
  if (literals) return literals.map((value) => ({ type: jsonTypeOf(value), const: value }));
  const types = typesOf(opened);
  return types.length > 1
    ? types.map((type) => (type === "null" ? { type } : { ...opened, type }))
    : [opened];
}

/**
 * Holds an object's schema to the members of its type. One that the type requires must be required, and one that
 * the schema leaves out may not come in unchecked as an undeclared member.
 */
export function vetMembers(
  mapper: Mapper,
  object: Fragment,
  owner: Type,
  isOpenedByTag: () => boolean,
): Fragment {
  if (!mapper.options.typed) return object;
  const properties = { ...object.properties };
  const isOpen = () => object.additionalProperties !== false || isOpenedByTag();
  const problems: Problem[] = [];
  const defined: string[] = [];
  for (const member of mapper.compiler.membersOf(owner).filter((it) => isInResult(mapper, it))) {
    const { name, declarations, type } = member;
    const isDeclared = Object.hasOwn(properties, name);
    if (!admits(mapper, [type], "undefined")) {
      const cause = whyMissing(mapper, member, object);
      const place = cause && declarations[0] ? mapper.compiler.placeOf(declarations[0]) : undefined;
      if (cause) problems.push({ ...denial(cause, place), step: pathStep("properties", name) });
    } else if (isDeclared) {
      if (isExactlyOptional(mapper, member)) defined.push(name);
    } else if (!isAnything(mapper, type) && isOpen()) setOwn(properties, name, NEVER);
  }
  const vetted = {
    ...object,
    ...(Object.keys(properties).length > 0 && { properties }),
    ...(defined.length > 0 && { [DEFINED]: defined }),
  };
  return mapper.graph.report(vetted, problems);
}

/** `Json<T>` has the public members that hold data, and a decoded `T` has functions too. */
function isInResult(mapper: Mapper, { modifiers, type }: Member): boolean {
  const isHidden = modifiers.some((it) => it === "private" || it === "protected" || it === "static");
  return !isHidden && (Boolean(mapper.options.decode) || !mapper.isFunction(type));
}

function isAnything({ compiler }: Mapper, type: Type): boolean {
  const { kind } = compiler.shapeOf(type);
  return kind === "any" || kind === "unknown";
}

/** Under `exactOptionalPropertyTypes`, a `?` adds an `undefined` of its own kind, which no value may hold. */
function isExactlyOptional(mapper: Mapper, { optional, type }: Member): boolean {
  const { compiler } = mapper;
  return (
    optional && !isAnything(mapper, type) && !compiler.unionMembers(type).includes(compiler.undefinedType())
  );
}

/** For a member that the type requires: why a value could lack it, with the cure. */
function whyMissing(
  { graph, options }: Mapper,
  { name, kind }: Member,
  object: Fragment,
): string | undefined {
  const schema = Object.hasOwn(object.properties ?? {}, name) ? object.properties![name]! : undefined;
  const cure = `Make it optional, or check the type without it: Omit<…, ${JSON.stringify(name)}>.`;
  if (schema === undefined) {
    // `decode` has an error of its own for these.
    if (options.decode) return undefined;
    const cause =
      kind === "field" ? "@ignore, @hidden, an option or a module leaves it out" : `a ${kind} is not in JSON`;
    return `The type requires this member, but no value would have it, since ${cause}. ${cure}`;
  }
  if (!object.required?.includes(name))
    return `The type requires this member, but a module lets it be missing. ${cure}`;
  const mark = options.context === "read" ? "writeOnly" : "readOnly";
  if (!options.context || !(graph.peek(() => graph.open(schema)) ?? asObject(schema))[mark]) return undefined;
  return (
    `The type requires this member, but the project's context: "${options.context}" leaves it out. ` +
    `Write the option in the call, as in validatorOf<…, ${JSON.stringify(name)}>({ context: "${options.context}" }).`
  );
}
