import { NATIVE, type Native, RETYPED, SERIALIZED } from "../../runtime/validate/marks.js";
import { typesOf } from "../../runtime/schema/schema.js";
import { isFromLibrary, type Type } from "../compiler/port.js";
import type { Fragment } from "../graph/graph.js";
import { builtinOf, contentOf, isBuiltin, isInPlatform } from "./builtins.js";
import type { Mapper } from "./mapper.js";

/** For a decoding validator, marks the schema of a type that is not plain JSON data. */
export function markNative(mapper: Mapper, type: Type, schema: Fragment): Fragment {
  const mark = mapper.graph.marksNatives ? markOf(mapper, type, schema) : undefined;
  return mark === undefined ? schema : { ...schema, [NATIVE]: mark };
}

function markOf(mapper: Mapper, type: Type, schema: Fragment): Native | string | undefined {
  const { compiler } = mapper;
  const kind = primitiveOf(mapper, type);
  if (kind === "bigint") return kind;
  if (kind === "string" || kind === "number" || kind === "boolean")
    return typesOf(schema).some((it) => ![kind, "null"].includes(it.replace("integer", "number")))
      ? RETYPED
      : undefined;
  if (kind !== "object" && kind !== "intersection") return undefined;

  const builtin = builtinOf(mapper, type);
  const needed = compiler
    .membersOf(type)
    .filter(
      (member) => !member.optional && !compiler.unionMembers(member.type).includes(compiler.undefinedType()),
    );
  if (builtin) {
    // The members that a brand adds exist for the compiler alone, but those of a subclass are real.
    const added = needed.find(
      (member) =>
        !member.declarations.some((it) => isInPlatform(compiler, it)) &&
        (mapper.isFunction(member.type) ||
          member.declarations.some((it) => compiler.containerOf(it).isClass)),
    );
    if (added) return `adds the member "${added.name}" to a built-in class`;
    if (builtin === "Map") return mapOf(mapper, type);
    return isBuiltin(mapper, type, "Date", "URL", "RegExp", "Set") ? builtin : undefined;
  }

  if (isFromLibrary(compiler.declarationOf(type), "Object")) return undefined;
  if (needed.some(({ name }) => name === "toJSON")) return SERIALIZED;
  const method = needed.find((member) => member.kind === "method" || mapper.isFunction(member.type));
  if (method) return `has the method "${method.name}"`;
  // A union of subtypes has each of them marked in turn.
  if (schema.type === undefined) return undefined;
  if (!typesOf(schema).includes("object")) return RETYPED;
  const lacking = needed.find(({ name }) => !Object.hasOwn(schema.properties ?? {}, name));
  return lacking && `has the member "${lacking.name}", which its JSON form lacks`;
}

/** The `typeof` of a literal, and otherwise the kind of the type without its brand. */
function primitiveOf({ compiler }: Mapper, type: Type) {
  const shapes = compiler.intersectionParts(type).map(compiler.shapeOf);
  const shape = shapes.find(({ kind }) => kind !== "object") ?? compiler.shapeOf(type);
  return shape.kind === "literal" ? typeof shape.value : shape.kind;
}

function mapOf(mapper: Mapper, map: Type): Native | string {
  const { compiler } = mapper;
  const key = contentOf(mapper, map, "key")?.type;
  const kinds = new Set(
    (key ? compiler.unionMembers(key) : [])
      .map((member) => primitiveOf(mapper, member))
      .map((kind) => (kind === "number" || kind === "enum" ? "number" : kind === "bigint" ? kind : "string")),
  );
  if (kinds.size > 1) return "is a Map with keys of several types, which JSON writes alike";
  return kinds.has("number") ? "Map of number keys" : kinds.has("bigint") ? "Map of bigint keys" : "Map";
}
