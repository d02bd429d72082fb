import type { Compiler, Node, Type } from "../compiler/port.js";
import { type Fragment, isNever, overlay } from "../graph/graph.js";
import { chain, toMember, toParameter, type TypeStep } from "./brands/steps.js";
import { derivedArraySchema } from "./derived-arrays.js";
import { nativeMark } from "./fastify-replies.js";
import { keyRule } from "./indexes.js";
import { arraySchema } from "./lists.js";
import type { Mapper } from "./mapper.js";
import { noJsonForm } from "./problems.js";
import { basesOf, lookUp } from "./trails/lookup.js";
import { type Trail, writtenCoreOf } from "./trails/trail.js";

type Builtin = "Date" | "URL" | "RegExp" | "Array" | "Set" | "Map" | "String" | "Number" | "Boolean" | Opaque;
type Opaque =
  | "A promise"
  | "A binary buffer"
  | "A file"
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
  ["forEach", /^(Readonly)?Array$/, "Array"],
  ["forEach", /^(Readonly)?Set$/, "Set"],
  ["forEach", /^(Readonly)?Map$/, "Map"],
  ["has", /^Weak(Set|Map)$/, "A weak collection"],
  ["charCodeAt", /^String$/, "String"],
  ["toFixed", /^Number$/, "Number"],
  ["valueOf", /^Boolean$/, "Boolean"],
  ["then", /^Promise(Like)?$/, "A promise"],
  ["byteLength", /Array$|^(Shared)?ArrayBuffer(View)?$|^DataView$/, "A binary buffer"],
  ["arrayBuffer", /^Blob$/, "A file"],
  ["next", /Iterator|Generator/, "An iterator or stream"],
  ["append", /^(URLSearchParams|Headers|FormData)$/, "A list of headers or form fields"],
  ["getReader", /^ReadableStream$/, "An iterator or stream"],
];
const MARK_NAMES = new Set(MARKS.map(([method]) => method));

export function builtinOf(mapper: Mapper, type: Type): Builtin | undefined {
  const { compiler } = mapper;
  for (const member of compiler.membersOf(type)) {
    if (!MARK_NAMES.has(member.name)) continue;
    const containers = member.declarations.map(compiler.containerOf);
    for (const { node, name = "" } of containers) {
      const mark = MARKS.find(([method, container]) => method === member.name && container.test(name));
      if (mark && isInPlatform(compiler, node)) return mark[2];
    }
    // A subclass is still a `Set` if it overrides `has`, but it has its own JSON form if it overrides `toJSON`.
    if (member.name === "toJSON") continue;
    const bases = containers.flatMap(({ node }) => basesAt(compiler, node));
    const inherited = bases.map((base) => builtinOf(mapper, base)).find(Boolean);
    if (inherited) return inherited;
  }
  return undefined;
}

function basesAt(compiler: Compiler, container: Node): readonly Type[] {
  const declaration =
    compiler.kindOfDeclaration(container) === "other" ? undefined : compiler.declarationOfNode(container);
  return declaration ? compiler.basesOf(compiler.declaredType(declaration)) : [];
}

/** Node's typings declare `URL`, `Blob` and streams when the DOM library is not loaded. */
export function isInPlatform(compiler: Compiler, node: Node): boolean {
  return compiler.originOf(node) === "library" || compiler.fileOf(node).fileName.includes("/@types/node/");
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
      return { type: "string", format: mapper.options.dateFormat, ...nativeMark(mapper, builtin) };
    case "URL":
      return { type: "string", format: "uri" };
    case "A file": {
      const isFile = mapper.compiler.membersOf(type).some(({ name }) => name === "lastModified");
      return mapper.options.decode ? { "~binary": isFile ? "File" : "Blob" } : noJsonForm(mapper, builtin);
    }
    case "A binary buffer":
      return noJsonForm(mapper, builtin);
  }
  const serialized = toJsonSchema(mapper, type, trail);
  if (serialized) return { ...serialized, ...(!hasToString(mapper, type) && nativeMark(mapper, "toJSON")) };
  if (!builtin) return liveObjectSchema(mapper, type);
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

/** The platform's own sources of events, such as a signal, an element or a socket, are no data. A subclass may be. */
function liveObjectSchema(mapper: Mapper, type: Type): Fragment | undefined {
  const { compiler } = mapper;
  const declaration = compiler.declarationOf(type);
  if (!declaration?.nodes.some((node) => isInPlatform(compiler, node))) return undefined;
  const hasEvents = compiler.hasProperty(type, "dispatchEvent") || compiler.hasProperty(type, "emit");
  return hasEvents ? noJsonForm(mapper, declaration.name) : undefined;
}

const toJsonResult: TypeStep = (compiler, method) =>
  compiler.unionMembers(method).flatMap((it) => compiler.toJsonResultOf(it) ?? []);

function hasToString({ compiler }: Mapper, type: Type): boolean {
  return compiler.membersOf(type).some(({ name }) => name === "toString");
}

function toJsonSchema(mapper: Mapper, type: Type, trail: Trail): Fragment | undefined {
  const { compiler, trails } = mapper;
  const member = compiler.membersOf(type).find(({ name }) => name === "toJSON");
  const result = member && !member.optional ? compiler.toJsonResultOf(member.type) : undefined;
  // `JSON.stringify` calls it once, so a type that returns itself is written by its members.
  if (!member || !result || compiler.unionMembers(result).includes(type)) return undefined;
  const hasOneSignature = member.kind === "method" && member.declarations.length === 1;
  const declared = hasOneSignature ? lookUp(trails, trail, "toJSON", "indexed")?.trail : undefined;
  // A generic method's own type parameter says nothing of its result.
  const written = declared && trails.isKnownAs(declared, "unbound") ? undefined : declared;
  return mapper.schemaOf(
    result,
    trails.trailAt({ type, trail }, result, written, chain(toMember("toJSON"), toJsonResult)),
  );
}

/** The methods whose parameters show what a collection holds, with the positions that lead to it. */
const PARAMETERS_WITH = {
  element: { forEach: [0, 0], add: [0], has: [0], delete: [0] },
  key: { forEach: [0, 1], set: [0], has: [0], get: [0], delete: [0] },
  value: { forEach: [0, 0], set: [1] },
};

/** A `Set`'s elements, or a `Map`'s keys or values. An override may take wider types, so inherited methods go first. */
export function contentOf(
  { compiler }: Mapper,
  collection: Type,
  part: "element" | "key" | "value",
): { type: Type; step: TypeStep } | undefined {
  const members = compiler.membersOf(collection);
  const found = Object.entries(PARAMETERS_WITH[part]).flatMap(([method, positions]) => {
    const step = chain(toMember(method), ...positions.map(toParameter));
    const declarations = members.find(({ name }) => name === method)?.declarations ?? [];
    return { step, isInherited: declarations.every((node) => isInPlatform(compiler, node)) };
  });
  for (const { step } of found.sort((a, b) => Number(b.isInherited) - Number(a.isInherited))) {
    const [type] = step(compiler, collection);
    if (type) return { type, step };
  }
  return undefined;
}

function collectionSchema(mapper: Mapper, type: Type, trail: Trail, builtin: "Set" | "Map"): Fragment {
  const { trails } = mapper;
  const value = contentOf(mapper, type, builtin === "Set" ? "element" : "value");
  const key = builtin === "Set" ? value : contentOf(mapper, type, "key");
  if (!value || !key) return noJsonForm(mapper, `A ${builtin} whose methods a mapped type has changed`);

  const owner = { type, trail };
  const written = collectionArguments(mapper, trail) ?? [];
  if (builtin === "Set")
    return { ...arraySchema(mapper, owner, value.type, written[0], value.step), uniqueItems: true };
  const propertyNames = keyRule(mapper, key.type, trails.trailAt(owner, key.type, written[0], key.step));
  const values = mapper.schemaOfOptional(
    value.type,
    trails.trailAt(owner, value.type, written[1], value.step),
  );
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
