// The compiler keeps `string & Customer` as a type, since that is how brands are spelled. No value has it.
import type { Member, Type } from "../compiler/port.js";
import type { Mapper } from "./mapper.js";
import { isPrimitive } from "./trails/select.js";

/** The members of a union, less the intersections of a primitive or a list with what it can never be. */
export function withoutImpossible(mapper: Mapper, members: readonly Type[]): readonly Type[] {
  const { compiler } = mapper;
  const isIntersection = (member: Type) => compiler.isKind(member, "intersection");
  if (!members.some(isIntersection)) return members;
  const isObject = (piece: Type) => compiler.shapeOf(piece).kind === "object";
  const objects = new Set(
    members
      .map(compiler.intersectionParts)
      .filter((it) => it.every(isObject))
      .flat(),
  );
  return members.filter((member) => !isIntersection(member) || !isImpossible(mapper, member, objects));
}

/** `objects` are the object types that the same union also has on their own, which shows that they are not brands. */
function isImpossible({ compiler }: Mapper, type: Type, objects: ReadonlySet<Type>): boolean {
  const pieces = compiler.intersectionParts(type);
  const primitive = pieces.find((piece) => isPrimitive(compiler, piece));
  const list = pieces.find((piece) => compiler.isKind(piece, "array", "tuple"));
  const base = primitive ?? list;
  if (!base || (primitive && list)) return base !== undefined;

  return pieces.some((object) => {
    if (!compiler.isKind(object, "object") || compiler.isAssignable(base, object)) return false;
    const needed = compiler
      .membersOf(object)
      .filter((it) => !it.optional && !compiler.hasProperty(base, it.name));
    const isRecord = compiler.indexesOf(object).some(({ key }) => compiler.shapeOf(key).kind === "string");
    if (isRecord || objects.has(object)) return isRecord || needed.length > 0;
    // JSON drops what an array has beside its elements, and a named `string & { of: User }` is meant as a brand.
    const data = needed.filter((member) => !isPhantom(member));
    return base === primitive && data.length > 0 && !(needed.length === 1 && compiler.aliasOf(type));
  });

  function isPhantom({ name, type: value }: Member): boolean {
    const values = compiler.unionMembers(value);
    const holdsNoData =
      values.length < 2 &&
      values.every((it) => compiler.isKind(it, "literal", "undefined", "symbol", "unknown", "any"));
    return holdsNoData || (name !== "_id" && BRAND_NAME.test(name));
  }
}

const BRAND_NAME = /^[^A-Za-z]|brand|flavou?r|nominal|opaque|phantom|tag$/i;
