// Random functions over tagged types, and arguments for them. Nothing here asks a compiler or a schema what is valid.

export const DECLARATIONS = `
/** @maximum 90 */
type Lat = number;
/** @minimum 100 */
type Big = number;
/** @asType integer */
type Whole = number;
type Small = Annotated<number, { maximum: 5 }>;
/** @pattern ^c- */
type Code = string;
/** @maxLength 2 */
type Short = string;
/** @minItems 2 */
type Several = Lat[];
/** @maxItems 1 */
type Few = number[];
/** @uniqueItems */
type Distinct = Big[];
type Filled = Annotated<number[], { minItems: 1 }>;
/** @maxProperties 1 */
type Sparse = Record<string, number>;
/** @minProperties 1 */
type Table = Record<string, Lat>;
interface Low {
  /** @maximum 5 */
  x: number;
  y?: number;
}
interface High { x: Big; y?: number }
interface Free { x: number; y?: number }
type Even = {
  /** @multipleOf 2 */
  x: number;
  y?: Lat;
};
/** @minProperties 2 */
interface Full { x: number; y?: number }
/** @required ["y"] */
interface Listed { x: Lat; y?: number }
interface Demanding {
  x: number;
  /** @required */
  y?: number;
}
const last = <T,>(_a: T, b: T): T => b;
const pair = <T,>(a: T, b: T): [T, T] => [a, b];
const orElse = <T,>(value: T | undefined, fallback: T) => value ?? fallback;
const box = <T,>(value: T) => ({ value });
const apply = <T,>(value: T, change: (value: T) => T): T => change(value);
const update = <T,>(base: T, patch: Partial<T>): T => ({ ...base, ...patch });
const withDefault = <T,>(fallback: T) => (value: T | undefined) => value ?? fallback;
function setX(point: { x: number }, x: number) { point.x = x; }
const append = (list: number[], item: number) => list.push(item);
const merge = <A, B>(a: A, b: B) => ({ ...a, ...b });
`;

/** `random()` is in [0, 1). With `isOpen`, a function may give objects more members than the compiler knows of. */
export function randomFunction(random, isOpen) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const oneOf =
    (...values) =>
    () =>
      pick(values);
  const [lat, big, any] = [oneOf(-1, 0.5, 90), oneOf(100, 170.5, 999), oneOf(-7, 0, 2.5, 91, 500)];
  const listOf =
    (make, ...lengths) =>
    () =>
      Array.from({ length: pick(lengths) }, make);
  const recordOf =
    (make, ...sizes) =>
    () =>
      Object.fromEntries(listOf(make, ...sizes)().map((value) => [pick([..."abcd"]), value]));
  const pointOf =
    (x, y, chanceOfY = 0.5) =>
    () => ({ x: x(), ...(random() < chanceOfY && { y: y() }) });

  /** For each sort of value, its types with a maker of their valid values. */
  const TYPES = {
    number: { Lat: lat, Big: big, Whole: oneOf(-3, 7, 200), Small: oneOf(-1, 5), number: any },
    text: { Code: oneOf("c-", "c-100"), Short: oneOf("", "ab"), string: oneOf("", "plain text") },
    list: {
      Several: listOf(lat, 2, 3),
      Few: listOf(any, 0, 1),
      Distinct: oneOf([], [100], [100, 999]),
      Filled: listOf(any, 1, 2),
      "Lat[]": listOf(lat, 0, 2),
      "number[]": listOf(any, 0, 3),
    },
    record: { Sparse: recordOf(any, 0, 1), Table: recordOf(lat, 1, 3) },
    point: {
      Low: pointOf(oneOf(-1, 5), any),
      High: pointOf(big, any),
      Free: pointOf(any, any),
      Even: pointOf(oneOf(0, 200), lat),
      Full: pointOf(any, any, 1),
      Listed: pointOf(lat, any, 1),
      Demanding: pointOf(any, any, 1),
    },
  };

  const parameters = [];
  const statements = [];

  function parameter(type, make, spell = (name) => `${name}: ${type}`) {
    const name = `p${parameters.length}`;
    parameters.push({ text: spell(name), make });
    return name;
  }

  const given = (sort) => parameter(...pick(Object.entries(TYPES[sort])));
  const flag = () => parameter("boolean", oneOf(true, false));

  function optional(sort, fallback) {
    const [type, make] = pick(Object.entries(TYPES[sort]));
    const maybe = () => (random() < 0.5 ? make() : undefined);
    if (!fallback) return parameter(`${type} | undefined`, maybe);
    return parameter(
      type,
      () => ({ it: maybe() }),
      (name) => `{ it: ${name} = ${fallback} }: { it?: ${type} }`,
    );
  }

  let variables = 0;

  /** Declares a variable, and changes it. Its first value is made before anything that the change needs. */
  function variable(keyword, first, change) {
    const name = `v${variables++}`;
    statements.push(`${keyword} ${name} = ${first};`);
    statements.push(`if (${flag()}) { ${change(name)}; }`);
    return name;
  }

  const LITERALS = {
    number: ["0", "3", "120", "500.5"],
    text: ['""', '"c-1"', '"other"'],
    list: ["[]", "[]", "[1]", "[100, 100]"],
    record: ["({})"],
    point: ["({ x: 2, y: 0 })", "({ x: 501, y: 501 })", ...(isOpen ? ["({ x: 4 })"] : [])],
  };

  /** An expression whose type is one of the sort's own, so that any other of the sort can be assigned to it. */
  function wide(sort, depth) {
    if (depth <= 0 || random() < 0.2) return given(sort);
    const [same, other] = [() => wide(sort, depth - 1), () => value(sort, depth - 1)];
    const number = () => value("number", depth - 1);
    const list = () => wide("list", depth - 1);
    const general = [
      () => `(${optional(sort)} ?? ${other()})`,
      () => `(${optional(sort)} || ${other()})`,
      () => `(${flag()} ? ${same()} : ${other()})`,
      () => `(${flag()} ? ${other()} : ${same()})`,
      () => `(() => { if (${flag()}) return ${other()}; return ${same()}; })()`,
      () => `[${same()}, ${other()}][${flag()} ? 0 : 1]!`,
      () => `last(${same()}, ${other()})`,
      () => `pair(${same()}, ${other()})[1]`,
      () => `orElse(${optional(sort)}, ${other()})`,
      () => `withDefault(${given(sort)})(${other()})`,
      () => `box(${same()}).value`,
      () => `apply(${given(sort)}, () => ${other()})`,
      () => optional(sort, pick(LITERALS[sort])),
      () => variable("let", same(), (name) => `${name} = ${other()}`),
      () => `${variable("const", `{ it: ${same()} }`, (name) => `${name}.it = ${other()}`)}.it`,
    ];
    const special = {
      number: [
        () => `${given("list")}.reduce((a, b) => a + b)`,
        () => `${given("list")}.reduce((a, b) => a + b, ${number()})`,
        () => `${given("list")}.reduce((a, b) => (a > b ? a : b))`,
        () => `${wide("point", depth - 1)}.x`,
        () => variable("let", same(), (name) => pick([`${name}++`, `${name} *= 100.5`])),
      ],
      text: [() => variable("let", same(), (name) => `${name} = "more " + ${name}`)],
      list: [
        () => `[${wide("number", depth - 1)}, ${number()}]`,
        () => `[...${list()}, ...${list()}]`,
        () => `${given("list")}.concat(${number()})`,
        () => `${given("list")}.filter(() => ${flag()})`,
        () => `${given("list")}.map(() => ${wide("number", depth - 1)})`,
        () =>
          variable("const", given("list"), (name) => pick([`${name}.push(${number()})`, `${name}.pop()`])),
        () => variable("const", given("list"), (name) => `append(${name}, ${number()})`),
        () =>
          `(() => { const all = []; all.push(${wide("number", depth - 1)}, ${number()}); return all; })()`,
      ],
      record: [
        () => `({ ...${given("record")}, ...${given("record")} })`,
        () => `merge(${given("record")}, ${given("record")})`,
        () =>
          variable("const", given("record"), (name) => pick([`${name}.z = ${number()}`, `delete ${name}.a`])),
      ],
      point: [
        () => `({ ...${same()} })`,
        () => `update(${given("point")}, { x: ${number()} })`,
        () => `({ ...${given("point")}, [${parameter('"x" | "y"', oneOf("x", "y"))}]: ${number()} })`,
        () => variable("const", given("point"), (name) => `setX(${name}, ${number()})`),
        () =>
          `${variable("const", `[${given("point")}]`, (name) => `const [first] = ${name}; first!.x = ${number()}`)}[0]!`,
        () => `merge(${given("point")}, ${given("point")})`,
        () => `Object.assign({}, ${given("point")}, ${given("point")})`,
        () =>
          variable("const", `{ ...${given("point")} }`, (name) =>
            pick([`${name}.x = ${number()}`, `delete ${name}.y`]),
          ),
      ],
    }[sort];
    return pick(random() < 0.6 ? general : special)();
  }

  const value = (sort, depth) => (random() < 0.3 ? pick(LITERALS[sort]) : wide(sort, depth));

  const sort = pick(["number", "number", "text", "list", "list", "record", "point", "point"]);
  const depth = pick([1, 1, 2]);
  const [first, second] = [() => wide(sort, depth), () => value(sort, depth - 1)];
  const ending = pick([
    () => `return ${first()};`,
    () => `return { it: ${first()}, beside: ${given("number")} };`,
    () => `return [${first()}, ${second()}];`,
    () => `if (${flag()}) return ${first()}; return ${second()};`,
    () => `if (${flag()}) return { it: ${first()} }; return { it: ${second()} };`,
  ])();
  return {
    text: `(${parameters.map(({ text }) => text).join(", ")}) => { ${[...statements, ending].join(" ")} }`,
    makeArguments: () => parameters.map(({ make }) => structuredClone(make())),
  };
}
