import fc from "fast-check";

/**
 * Declared in all three programs. No required member holds `undefined`: JSON has to leave it out, and the
 * compiler would not take that.
 */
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
type Snake<S> = S extends \`\${infer C}\${infer R}\` ? \`\${C}_\${Snake<R>}\` : S;
type Snaked<T> = { [K in keyof T as Snake<K>]: T[K] };
type Chosen<T> = { [K in keyof T & string]: Exclude<T[K], undefined> };
type At<T, P> = P extends \`\${infer H}.\${infer R}\` ? (H extends keyof T ? At<T[H], R> : never) : P extends keyof T ? T[P] : never;
type Unboxed<T> = T extends Box<infer V> ? V : T;
type LeftOf<T> = T extends Either<infer L, unknown> & { kind: "left" } ? L : null;
type ByName<K, A, B> = K extends \`\${infer _}Id\` ? A : B;
type IfText<T, A, B> = T extends string ? A : B;
interface Cell<T> { value: T }
type Cells<T> = T extends unknown ? Cell<T> : never;
type Variants<T> = { [K in keyof T]-?: { kind: K; value: Exclude<T[K], undefined> } }[keyof T];
type Reversed<T> = T extends [infer Head, ...infer Tail] ? [...Reversed<Tail>, Head] : [];
type Picks<A extends { a?: unknown; z: 1 }, B extends { a?: unknown }> = Pick<A, "a" | "z"> | Pick<B, "a">;
type Halves<A, B> = (Partial<A> | Simplify<B>) & { z?: 1 };
interface Holder<T> { held: Opaque<T>; items: Item<T>[] }
const wrap = <T,>(value: T) => ({ value });
const paged = <T,>(all: T[]) => wrap(all);
const copied = <T,>(box: Box<T>, row: Row) => ({ a: box.value, b: row.code, c: [row.small] });
const spread = <T extends object>(given: T) => ({ ...given, z: 1 as const });
const row = {} as Row;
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
interface Row {
  /** @pattern ^c- */
  code: string;
  /** @maximum 1 */
  small: Small;
}
`;

/** What the second judge is given: each tag as the `Annotated` that it stands for. */
export const ANNOTATED = `${SHARED}
type Code = Annotated<string, { pattern: "^c-" }>;
type Small = Annotated<number, { asType: "integer"; minimum: 0; maximum: 2 }>;
interface Row { code: Code; small: Annotated<number, { asType: "integer"; minimum: 0; maximum: 1 }> }
`;

/** What the compiler is given: the same constraints as types, so that it can judge our tags too. */
export const SPELLED = `${SHARED}
type Code = \`c-\${string}\`;
type Small = 0 | 1 | 2;
interface Row { code: Code; small: 0 | 1 }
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
    'Row["code"]',
    "typeof row.small",
  ],
);

const wrap = (inner, ...templates) =>
  fc
    .tuple(fc.constantFrom(...templates), inner, inner)
    .map(([text, a, b]) => text.replaceAll("$A", () => `(${a})`).replaceAll("$B", () => `(${b})`));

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
      wrap(
        tie("type"),
        "Simplify<{ a: $A } & Record<string, null | 1>>",
        "Box<$A>",
        "Crate<$A>",
        "Tree<$A>",
        'Record<"a" | "b", $A>',
      ),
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
      wrap(
        tie("object"),
        "Opaque<$A>",
        "Extended<$A>",
        "Awaited<Promise<$A>>",
        "Snaked<$A>",
        "Chosen<$A>",
        "ReturnType<typeof spread<$A>>",
      ),
      wrap(
        tie("type"),
        "Row",
        "Holder<$A>",
        "ReturnType<typeof wrap<$A>>",
        "ReturnType<typeof paged<$A>>",
        "ReturnType<typeof copied<$A>>",
      ),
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
        "Exclude<Item<$A>, undefined>",
        "NonNullable<$A>",
        "Exclude<$A, string>",
        "Extract<$A, object>",
      ),
      wrap(tie("object"), "Values<$A>", "$A | $B", "($A | $B) & { z?: 1 }", "First<[$A, $B]>"),
      // Instances of one generic that look alike, and may differ in their tags alone.
      wrap(
        tie("type"),
        "(Partial<{ a: $A; b: 1 }> | Partial<{ a: $B }>) & { z?: 1 }",
        '(Omit<{ a: $A; b: 1 }, "c"> | Omit<{ a: $B }, "c">) & { z?: 1 }',
        '(Record<"a" | "b", $A> | Record<"a", $B>) & { z?: 1 }',
        "Picks<{ a: $A; z: 1 }, { a: $B }>",
        "Halves<{ a: $A; b: 1 }, { a: $B }>",
      ),
      wrap(tie("type"), "Opaque<$A>", "Opaque<$A> | $B", "Parameters<(a: $A, b?: $B) => void>"),
      wrap(
        tie("type"),
        'At<{ a: { b: $A; c: $B } }, "a.b">',
        "Unboxed<Box<$A> | $B>",
        "LeftOf<Either<$A, $B>>",
        'ByName<"userId", $A, $B>',
        "IfText<$A, $B, Small>",
        "Cells<$A>",
        "Reversed<[$A, $B]>",
        "Variants<{ a: $A; b?: $B }>",
      ),
    ),
  };
});

/** The source text of a random type. */
export const randomType = type;
