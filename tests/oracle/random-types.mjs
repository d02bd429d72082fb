import fc from "fast-check";

/** Declared in both worlds. */
const SHARED = `
enum Level { Low = 3, High = 5 }
enum Mode { On = "on", Off = "off" }
interface Box<T> { value: T; spare?: T[] }
interface Crate<T> extends Box<T | null> { label: Code }
interface Tree<T> { leaf: T; children: Tree<T>[] }
type Nested<T> = T | Nested<T>[];
type Maybe<T> = T | null;
type Pair<A, B = A> = [A, B];
type Either<L, R> = { kind: "left"; left: L } | { kind: "right"; right: R };
type DeepPartial<T> = T extends (infer U)[] ? DeepPartial<U>[] : T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
type Frozen<T> = { readonly [K in keyof T]: Frozen<T[K]> };
type Simplify<T> = { [K in keyof T]: T[K] } & {};
type Merge<A, B> = Simplify<Omit<A, keyof B> & B>;
type Listed<T> = { [K in keyof T]: T[K][] };
type Flags<T> = { [K in keyof T]: boolean };
type Prefixed<T> = { [K in keyof T as \`x\${K & string}\`]: T[K] };
type Item<T> = T extends (infer U)[] ? U : T;
type Opaque<T> = ReturnType<() => T>;
type Extended<T> = Opaque<T> & { c?: null };
type First<T> = T extends [infer Head, ...unknown[]] ? Head : T;
type Values<T> = Exclude<T[keyof T], undefined>;
`;

/** What we are given: constraints that the compiler cannot see. */
export const TAGGED = `${SHARED}
/** @pattern ^c- */
type Code = string;
/**
 * @asType integer
 * @minimum 0
 * @maximum 2
 */
type Small = number;
`;

/** What the compiler is given: the same constraints as types, so that it can judge our tags too. */
export const SPELLED = `${SHARED}
type Code = \`c-\${string}\`;
type Small = 0 | 1 | 2;
`;

const leaf = fc.constantFrom(
  ...[
    "string",
    "number",
    "boolean",
    "null",
    "true",
    '"a"',
    '"b"',
    '"a" | "b"',
    "1",
    "-1.5",
    "Level",
    "Level.Low",
  ],
  ...[
    "Code",
    "Code",
    "Small",
    "Small",
    "`${number}px`",
    "`id-${string}`",
    "`${string}-${number}`",
    "Uppercase<string>",
  ],
);

const wrap = (inner, ...templates) =>
  fc
    .tuple(fc.constantFrom(...templates), inner, inner)
    .map(([text, a, b]) => text.replaceAll("$A", () => `(${a})`).replaceAll("$B", () => `(${b})`));

/** No alias can be followed through a function's type, so the tagged ones are taken out. */
const opaque = (inner, ...templates) =>
  wrap(
    inner.map((text) => text.replace(/Code|Small/g, "string")),
    ...templates,
  );

const { type } = fc.letrec((tie) => {
  const depthIdentifier = "type";
  const member = fc.tuple(fc.constantFrom("a", "b", "c", "kind"), fc.boolean(), tie("type"));
  const literal = fc
    .uniqueArray(member, { minLength: 1, maxLength: 3, selector: ([name]) => name })
    .map(
      (members) =>
        `{ ${members.map(([name, optional, inner]) => `${name}${optional ? "?" : ""}: ${inner}`).join("; ")} }`,
    );
  return {
    object: fc.oneof(
      { maxDepth: 3, depthIdentifier, withCrossShrink: true },
      { arbitrary: literal, weight: 4 },
      wrap(tie("type"), "Box<$A>", "Crate<$A>", "Tree<$A>", 'Record<"a" | "b", $A>'),
      wrap(
        tie("object"),
        "Partial<$A>",
        "Required<$A>",
        "Readonly<$A>",
        "Simplify<$A>",
        "Listed<$A>",
        "Flags<$A>",
        "Prefixed<$A>",
      ),
      opaque(tie("object"), "Opaque<$A>", "Extended<$A>", "Awaited<Promise<$A>>"),
      wrap(
        tie("object"),
        "$A & $B",
        "Merge<$A, $B>",
        'Omit<$A & { z: 1 }, "a">',
        'Pick<$A & { a?: $B }, "a">',
      ),
    ),
    type: fc.oneof(
      { maxDepth: 3, depthIdentifier, withCrossShrink: true },
      { arbitrary: leaf, weight: 4 },
      { arbitrary: tie("object"), weight: 4 },
      wrap(tie("type"), "$A | $B", "$A | $B | null", "Maybe<$A>", "Either<$A, $B>", "Nested<$A>"),
      wrap(
        tie("type"),
        "$A[]",
        "readonly $A[]",
        "[$A, $B]",
        "[$A, $B?]",
        "[$A, ...$B[]]",
        "Pair<$A>",
        "[...Pair<$A, $B>, null]",
      ),
      wrap(tie("type"), "Record<string, $A>", "Record<number, $A>", "{ [key: `x${string}`]: $A; a: $B }"),
      wrap(
        tie("type"),
        "DeepPartial<$A>",
        "Frozen<$A>",
        "Item<$A>",
        "NonNullable<$A>",
        "Exclude<$A, string>",
        "Extract<$A, object>",
      ),
      wrap(tie("object"), "Values<$A>", "$A | $B", "($A | $B) & { z?: 1 }", "First<[$A, $B]>"),
      opaque(tie("type"), "Opaque<$A>", "Opaque<$A> | $B", "Parameters<(a: $A, b?: $B) => void>"),
    ),
  };
});

/** The source text of a random type. */
export const randomType = type;
