const SCALARS = [
  ...[null, true, false, 0, 1, 2, 3, 5, -1.5, 0.5],
  ...[
    "",
    "a",
    "b",
    "left",
    "c-",
    "c-1",
    "AB",
    "Ab",
    "id-7",
    "id",
    "3px",
    " 3px",
    "0x1Fpx",
    "1e3px",
    "px",
    "a-1",
    "a-b-1",
    "-1",
    "x--1",
  ],
];
const KEYS = ["a", "b", "c", "kind", "value", "xa", "x", "0", "1.5", "01", "z"];

/** Makes values that mostly fit a checker's type, and near misses of them. `random()` is in [0, 1). */
export function valueMaker(ts, checker, random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const few = (make) => Array.from({ length: Math.floor(random() * 3) }, make);
  const scalarType = (value) => {
    if (typeof value === "string") return checker.getStringLiteralType(value);
    if (typeof value === "number") return checker.getNumberLiteralType(value);
    return value === null ? checker.getNullType() : value ? checker.getTrueType() : checker.getFalseType();
  };
  const fitting = (type) => SCALARS.filter((value) => checker.isTypeAssignableTo(scalarType(value), type));

  function sample(type, depth) {
    if (checker.isTypeAssignableTo(type, checker.getUndefinedType())) return null;
    if (type.isUnion())
      return sample(pick(type.types.filter(({ flags }) => !(flags & ts.TypeFlags.Undefined))), depth);
    const isObject = (type.isIntersection() ? type.types : [type]).every(
      ({ flags }) => flags & ts.TypeFlags.Object,
    );
    if (!isObject) return pick(fitting(type)) ?? null;
    if (depth > 6) return [];
    if (checker.isTupleType(type)) {
      return checker.getTypeArguments(type).flatMap((element, at) => {
        const flags = type.target.elementFlags[at];
        if (flags & ts.ElementFlags.Rest) return few(() => sample(element, depth + 1));
        return flags & ts.ElementFlags.Optional && random() < 0.5 ? [] : [sample(element, depth + 1)];
      });
    }
    if (checker.isArrayLikeType(type))
      return depth > 3 ? [] : few(() => sample(type.getNumberIndexType(), depth + 1));
    const indexed = checker
      .getIndexInfosOfType(type)
      .flatMap((index) => few(() => [pick(KEYS), sample(index.type, depth + 1)]));
    const declared = type
      .getProperties()
      .filter((symbol) => !(symbol.flags & ts.SymbolFlags.Optional) || random() < 0.6)
      .map((symbol) => [symbol.name, sample(checker.getTypeOfSymbol(symbol), depth + 1)]);
    return Object.fromEntries([...indexed, ...declared]);
  }

  function mutate(value) {
    if (typeof value !== "object" || value === null || random() < 0.05) {
      const alike = SCALARS.filter((other) => typeof other === typeof value);
      return pick(random() < 0.6 && alike.length > 0 ? alike : [...SCALARS, [], {}]);
    }
    const entries = Object.entries(value);
    const [at, roll] = [Math.floor(random() * entries.length), random()];
    if (entries.length === 0 || roll < 0.12) entries.push([pick(KEYS), pick(SCALARS)]);
    else if (roll < 0.24) entries.splice(at, 1);
    else entries[at][1] = mutate(entries[at][1]);
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }

  return (type) => (random() < 0.45 ? sample(type, 0) : mutate(sample(type, 0)));
}
