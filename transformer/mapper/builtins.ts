import type { Member, Type } from "../compiler/port.js";
import { type Fragment, isNever, overlay } from "../graph/graph.js";
import { chain, toMember, toParameter, toResult } from "./brands/steps.js";
import { derivedArraySchema } from "./derived-arrays.js";
import { keyRule } from "./indexes.js";
import { arraySchema } from "./lists.js";
import type { Mapper } from "./mapper.js";
import { noJsonForm } from "./problems.js";
import { nativeMark } from "./scalars.js";
import { basesOf, lookUp } from "./trails/lookup.js";
import { type Trail, writtenCoreOf } from "./trails/trail.js";

type Builtin = "Date" | "URL" | "RegExp" | "Array" | "Set" | "Map" | "String" | "Number" | "Boolean" | Opaque;
type Opaque =
  | "A promise"
  | "A binary buffer"
  | "A weak collection"
  | "An iterator or stream"
  | "A list of headers or form fields";

/**
 * A built-in is known by a method that its own interface declares. That finds its subclasses, branded
 * forms and mapped copies too, and never a user's type that shares its name.
 */
const MARKS: readonly [method: string, container: RegExp, builtin: Builtin][] = [
  ["toJSON", /^Date$/, "Date"],
  ["toJSON", /^URL$/, "URL"],
  ["exec", /^RegExp$/, "RegExp"],
  ["join", /^(Readonly)?Array$/, "Array"],
  ["has", /^(Readonly)?Set$/, "Set"],
  ["has", /^(Readonly)?Map$/, "Map"],
  ["has", /^Weak(Set|Map)$/, "A weak collection"],
  ["charCodeAt", /^String$/, "String"],
  ["toFixed", /^Number$/, "Number"],
  ["valueOf", /^Boolean$/, "Boolean"],
  ["then", /^Promise(Like)?$/, "A promise"],
  ["byteLength", /Array$|^(Shared)?ArrayBuffer(View)?$|^DataView$/, "A binary buffer"],
  ["arrayBuffer", /^Blob$/, "A binary buffer"],
  ["next", /Iterator|Generator/, "An iterator or stream"],
  ["append", /^(URLSearchParams|Headers|FormData)$/, "A list of headers or form fields"],
  ["getReader", /^ReadableStream$/, "An iterator or stream"],
];
const MARK_NAMES = new Set(MARKS.map(([method]) => method));

export function builtinOf({ compiler }: Mapper, type: Type): Builtin | undefined {
  for (const member of compiler.membersOf(type)) {
    if (!MARK_NAMES.has(member.name)) continue;
    for (const node of member.declarations) {
      const { name = "" } = compiler.containerOf(node);
      const mark = MARKS.find(([method, container]) => method === member.name && container.test(name));
      if (!mark) continue;
      // Node's typings declare `URL`, `Blob` and streams when the DOM library is not loaded.
      if (compiler.originOf(node) === "library" || compiler.fileOf(node).fileName.includes("/@types/node/"))
        return mark[2];
    }
  }
  return undefined;
}

export function isBuiltin(mapper: Mapper, type: Type, ...wanted: Builtin[]): boolean {
  const builtin = mapper.compiler.isKind(type, "object", "intersection") && builtinOf(mapper, type);
  return wanted.some((it) => it === builtin);
}

/** The schema of a type that is not written to JSON member by member; `undefined` for every other. */
export function builtinSchema(mapper: Mapper, type: Type, trail: Trail): Fragment | undefined {
  const builtin = builtinOf(mapper, type);
  switch (builtin) {
    case "Date":
      return { type: "string", format: mapper.options.dateFormat };
    case "URL":
      return { type: "string", format: "uri" };
    case "A binary buffer":
      return noJsonForm(mapper, builtin);
  }
  const serialized = toJsonSchema(mapper, type, trail);
  if (serialized || !builtin) return serialized;
  switch (builtin) {
    case "RegExp":
      return { type: "string", format: "regex" };
    case "String":
    case "Number":
    case "Boolean":
      return { type: builtin.toLowerCase() as Lowercase<typeof builtin> };
    case "Array":
      return derivedArraySchema(mapper, type, trail);
    case "Set":
    case "Map":
      return { ...collectionSchema(mapper, type, trail, builtin), ...nativeMark(mapper, builtin) };
    default:
      return noJsonForm(mapper, builtin);
  }
}

const named = (members: readonly Member[], name: string) => members.find((member) => member.name === name);

function toJsonSchema(mapper: Mapper, type: Type, trail: Trail): Fragment | undefined {
  const { compiler, trails } = mapper;
  const member = named(compiler.membersOf(type), "toJSON");
  const result = member && !member.optional ? compiler.signatureOf(member.type)?.result : undefined;
  // `JSON.stringify` calls it once, so a type that returns itself is written by its members.
  if (!member || !result || compiler.unionMembers(result).includes(type)) return undefined;
  const written = member.kind === "method" ? lookUp(trails, trail, "toJSON", "indexed")?.trail : undefined;
  return mapper.schemaOf(
    result,
    trails.trailAt({ type, trail }, result, written, chain(toMember("toJSON"), toResult)),
  );
}

function collectionSchema(mapper: Mapper, type: Type, trail: Trail, builtin: "Set" | "Map"): Fragment {
  const { compiler, trails } = mapper;
  const forEach = named(compiler.membersOf(type), "forEach");
  const [callback] = (forEach && compiler.signatureOf(forEach.type)?.parameters) ?? [];
  const [value, key] = (callback && compiler.signatureOf(callback)?.parameters) ?? [];
  if (!value || !key) return noJsonForm(mapper, `A ${builtin} whose methods a mapped type has changed`);

  const owner = { type, trail };
  const written = collectionArguments(mapper, trail) ?? [];
  const toArgument = (at: number) => chain(toMember("forEach"), toParameter(0), toParameter(at));
  if (builtin === "Set")
    return { ...arraySchema(mapper, owner, value, written[0], toArgument(0)), uniqueItems: true };
  const propertyNames = keyRule(mapper, key, trails.trailAt(owner, key, written[0], toArgument(1)));
  const values = mapper.schemaOfOptional(value, trails.trailAt(owner, value, written[1], toArgument(0)));
  return overlay(
    { ...(propertyNames && { propertyNames }), additionalProperties: isNever(values) ? false : values },
    { type: "object" },
  );
}

/** The written type arguments of the `Set` or `Map` that a type is or extends. */
function collectionArguments(mapper: Mapper, trail: Trail): readonly Trail[] | undefined {
  const core = writtenCoreOf(trail);
  if (core.kind !== "instance") return undefined;
  if (core.declaration.origin === "library") return core.typeArguments;
  return basesOf(mapper.trails, core)
    .map((base) => collectionArguments(mapper, base))
    .find(Boolean);
}
