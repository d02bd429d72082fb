/**
 * The compiler's verdict on a JSON value, given as its own literal type. To assignability it adds the two
 * stated exceptions: no undeclared property, and an object type takes objects alone.
 */
export function judge(ts, checker, value, valueType, type) {
  if (!checker.isTypeAssignableTo(valueType, type)) return false;
  if (type.isUnion()) return type.types.some((member) => judge(ts, checker, value, valueType, member));
  const parts = type.isIntersection() ? type.types : [type];
  if (!parts.every(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive))) return true;
  const fits = (key, inner) =>
    judge(ts, checker, value[key], checker.getTypeOfSymbol(checker.getPropertyOfType(valueType, key)), inner);
  const declared = (key) => {
    const symbol = checker.getPropertiesOfType(type).find(({ name }) => name === key);
    return symbol && checker.getTypeOfSymbol(symbol);
  };

  if (parts.some((part) => checker.isArrayLikeType(part))) {
    const rest = checker.isTupleType(type)
      ? checker.getTypeArguments(type).at(-1)
      : type.getNumberIndexType();
    return Object.keys(value).every((key) => fits(key, declared(key) ?? rest));
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  const indexes = checker.getIndexInfosOfType(type);
  if (type.getProperties().length + indexes.length === 0) return true;

  const applies = (key, { keyType }) =>
    keyType.flags & ts.TypeFlags.Number
      ? `${+key}` === key
      : checker.isTypeAssignableTo(checker.getStringLiteralType(key), keyType);
  return Object.keys(value).every((key) => {
    const types = declared(key)
      ? [declared(key)]
      : indexes.filter((index) => applies(key, index)).map((index) => index.type);
    return types.length > 0 && types.every((inner) => fits(key, inner));
  });
}

/** Whether a type has a primitive or a list in an intersection with an object: a brand, which a schema drops. */
export function hasBrand(ts, checker, type, seen = new Set()) {
  if (seen.has(type) || checker.isTypeAssignableTo(type, checker.getNeverType())) return false;
  seen.add(type);
  const isObject = (part) => part.flags & ts.TypeFlags.Object && !checker.isArrayLikeType(part);
  if (type.isIntersection() && type.types.some(isObject) && !type.types.every(isObject)) return true;
  // A mapped type turns a brand into an object with the methods of its primitive.
  // `getProperty` would not do: it finds `valueOf` on every object.
  if (isObject(type) && type.getProperties().some(({ name }) => /^(charAt|toFixed|valueOf|join)$/.test(name)))
    return true;
  const inner = type.isUnion()
    ? type.types
    : (type.isIntersection() ? type.types : [type]).every(isObject)
      ? type.getProperties().map((symbol) => checker.getTypeOfSymbol(symbol))
      : [];
  const indexed = checker.getIndexInfosOfType(type).map((index) => index.type);
  return [...inner, ...indexed].some((part) => hasBrand(ts, checker, part, seen));
}

/** How many of the intersections that are written in a type node the compiler takes for `never`. */
export function emptyIntersectionsIn(ts, checker, node) {
  const isEmpty =
    ts.isIntersectionTypeNode(node) &&
    checker.isTypeAssignableTo(checker.getTypeFromTypeNode(node), checker.getNeverType());
  let count = Number(isEmpty);
  node.forEachChild((child) => void (count += emptyIntersectionsIn(ts, checker, child)));
  return count;
}
