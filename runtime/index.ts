/// <reference lib="es2015.collection" preserve="true" />
import type { Guard } from "./guard.js";

export type { Checked, Guard } from "./guard.js";

/** A JSON Schema object that remembers the type it was made from. */
export type Schema<T = unknown> = {
  [keyword: string]: unknown;
  $schema?: string;
  $id?: string;
  /** For the compiler alone: there is no such key at run time. */
  readonly "~type"?: T;
} & RootOf<T>;

/** Tool definitions in the LLM SDKs insist on a literal `type: "object"`. */
type RootOf<T, Whole = T> = [T] extends [NotPlainObject]
  ? unknown
  : [T] extends [object]
    ? (T extends unknown ? ([Whole] extends [T] ? true : false) : never) extends true
      ? ObjectRoot
      : unknown
    : unknown;

type ObjectRoot = { type: "object"; properties?: Record<string, object>; required?: string[] };
type Scalar = string | number | boolean | null | undefined;
type Callable = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);
type Serializable = { toJSON(...args: never[]): unknown };
/** A `Blob` or a `File`, which a form sends as it is. */
type Binary = { arrayBuffer(): unknown; size: number };
type NotPlainObject = Scalar | bigint | readonly unknown[] | ReadonlySet<unknown> | RegExp | Serializable;

/** `T` as JSON holds it: a `Date` is a string, a `Set` an array, and methods are gone. A `bigint` is a `Big`. */
export type Json<T, Big = number> = unknown extends T
  ? T
  : T extends Scalar | Binary
    ? T
    : T extends bigint
      ? Big
      : T extends RegExp
        ? string
        : T extends Serializable
          ? Json<ToJsonResult<Overloads<T["toJSON"]>>, Big>
          : T extends Callable | symbol
            ? never
            : JsonContainer<T, Big>;

/** The parameters and the result of each of a method's last four overloads. TypeScript 4 may find the last alone. */
type Overloads<Method> = Method extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
}
  ? [[A1, R1], [A2, R2], [A3, R3], [A4, R4]]
  : [[], [], [], [never, Method extends (...args: never[]) => infer Last ? Last : never]];

/** `JSON.stringify` passes the member's key, which an overload that declares no such parameter ignores. */
type ToJsonResult<List extends unknown[][]> = ResultOfCall<
  List,
  [string],
  ResultOfCall<List, [], List[3][1]>
>;

/** Older compilers fill the places of missing overloads with `unknown`. */
type ResultOfCall<List, Arguments, Otherwise> = List extends [[infer Parameters, infer Result], ...infer Rest]
  ? [Arguments, unknown extends Result ? false : true] extends [Parameters, true]
    ? Result
    : ResultOfCall<Rest, Arguments, Otherwise>
  : Otherwise;

type JsonContainer<T, Big> =
  T extends ReadonlyMap<infer Key, infer Value>
    ? JsonRecord<Key & (string | number), Json<Value, Big>>
    : T extends ReadonlySet<infer Item>
      ? Json<Item, Big>[]
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? Json<Item, Big>[] // Spelled as an array so that recursive types stay lazy.
          : { [Index in keyof T]: Json<T[Index], Big> }
        : { [Key in keyof T as DataKey<Key, T[Key]>]: Json<T[Key], Big> };

type JsonRecord<Key extends string | number, Value> = string extends Key
  ? Record<string, Value>
  : { [Name in Key]?: Value };

type DataKey<Key, Value> = Key extends symbol
  ? never
  : unknown extends Value
    ? Key
    : [Value] extends [undefined]
      ? Key
      : [Value] extends [Callable | undefined]
        ? never
        : Key;

declare const schemaOfKeywords: unique symbol;

/** The mark that `Annotated` leaves on a type. Exported so that declaration files can name it. */
export interface Annotation<Keywords> {
  // The inner mark tells the keywords from whatever a mapped type may put in their place.
  readonly [schemaOfKeywords]?: Keywords & Annotation<never>;
}

/** `T` with schema keywords attached, for the places that a doc comment cannot reach. */
export type Annotated<T, Keywords extends object> = unknown extends T
  ? T
  : T extends null | undefined
    ? T
    : T & Annotation<Keywords>;

/** The type of a parameter that receives the schema of `T` wherever a caller leaves it out. */
export type InjectSchema<T, Fixed extends Options = Options> = Schema<T> & {
  /** For the compiler alone: there is no such key at run time. */
  readonly "~inject"?: [T, Fixed];
};

/** The options of a call. They are read at compile time, so they must be constant. */
export interface Options {
  /** The dialect to write. Default: `"draft-07"`. */
  target?:
    | "draft-07"
    | "draft-04"
    | "draft-06"
    | "draft-2019-09"
    | "draft-2020-12"
    | "openapi-3.0"
    | "openapi-3.1"
    | "editor"
    | "fastify"
    | "mcp"
    | "openai"
    | "anthropic"
    | "gemini";
  /** Which types become definitions. Default: `"auto"`, those that are recursive or used twice. */
  refs?: "auto" | "all" | "inline" | "external";
  /** Put before every definition's name and every external reference. */
  refPrefix?: string;
  /** The root's `$id`. */
  id?: string;
  /** `false` leaves `$schema` out. */
  schemaKeyword?: boolean;
  /** How a tagged union is spelled. Default: `"anyOf"`. */
  unions?: "anyOf" | "if" | "discriminator";
  /** `true` lets objects carry undeclared properties. */
  additionalProperties?: boolean;
  /** `"relaxed"` turns a type with no JSON form into anything, with a warning. */
  mode?: "strict" | "relaxed";
  /** The `format` of a `Date`. Default: `"date-time"`. */
  dateFormat?: string;
  /** `false` leaves descriptions out. */
  descriptions?: boolean;
  /** `false` leaves titles out. */
  titles?: boolean;
  /** `true` repeats each description as `markdownDescription`, which editors render. */
  markdownDescription?: boolean;
  /** `true` keeps tuple labels, the names and comments of enum members, and a constructor's `@param` text. */
  labels?: boolean;
  /** Which kinds of class member count. Default: `"json"`, the public fields. */
  preset?: "json" | "object" | "documentation";
  /** Overrides the preset, kind by kind. */
  members?: { fields?: boolean; getters?: boolean; methods?: boolean; static?: boolean; nonPublic?: boolean };
  /** `true` lets every member be null. */
  nullableByDefault?: boolean;
  /** `true` lets an array member be one bare item. */
  singleValueAsArray?: boolean;
  /** `"read"` drops `writeOnly` members, and `"write"` drops `readOnly` ones. */
  context?: "read" | "write";
  /** Names of tags or decorators that make a member required. */
  requiredWhen?: readonly string[];
  /** Names of your own tags, which are copied into the schema as keywords. */
  extraTags?: readonly string[];
  /** `true` builds the literal once per call site instead of on every evaluation. */
  hoist?: boolean;
  /** What warnings count as: one level for all, or a level for each code, as in `{ SO203: "error" }`. */
  warnings?: WarningLevel | { readonly [code: string]: WarningLevel | undefined };
  /** Built-in modules, by name or as `{ use, ...options }`. */
  modules?: readonly (BuiltInModule | { use: BuiltInModule; [option: string]: unknown })[];
}

type WarningLevel = "error" | "warning" | "off";
type BuiltInModule = "class-validator" | "class-transformer" | "nestjs-swagger" | NarrowingModule;
type NarrowingModule = "integers" | "plain-objects";

/** Options under which every accepted value is still a `Json<T>`. */
interface ShapeKeeping extends Options {
  target?: Exclude<Options["target"], "openai" | undefined>;
  mode?: "strict";
  preset?: "json";
  members?: never;
  nullableByDefault?: false;
  singleValueAsArray?: false;
  context?: never;
  modules?: readonly NarrowingModule[];
}

type ForTools = Options & { target: "mcp" | "openai" | "anthropic" };

/** The JSON Schema of `T`. The build replaces the call with an object literal. */
export function schemaOf<T>(options?: ShapeKeeping): Schema<T>;
export function schemaOf<T>(options: ForTools): Schema<unknown> & RootOf<T>;
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the transformer reads T
export function schemaOf<T>(options: Options): Schema<unknown>;
export function schemaOf(): never {
  throw notTransformed("schemaOf<T>()");
}

/** One named schema for each member of `Types`, and for every named object type that they reach. */
export function schemasOf<Types extends object>(
  options?: ShapeKeeping,
): { [Name in keyof Types]: Schema<Types[Name]> } & Record<string, Schema>;
export function schemasOf<Types extends object>(
  options: Options,
): { [Name in keyof Types]: Schema } & Record<string, Schema>;
export function schemasOf(): never {
  throw notTransformed("schemasOf<T>()");
}

/** A guard is no schema, so the options about spelling one do not apply. */
type Spelling = "target" | "refs" | "refPrefix" | "id" | "schemaKeyword" | "unions" | "hoist";

/** Tells whether a value is the JSON form of a `T`. The build replaces the call with a plain function. */
export function guardOf<T>(options?: Omit<ShapeKeeping, Spelling>): Guard<Json<T>>;
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the transformer reads T
export function guardOf<T>(options: Omit<Options, Spelling>): (value: unknown) => boolean;
export function guardOf(): never {
  throw notTransformed("guardOf<T>()");
}

/** Gives a function the schema that the build passed for its `InjectSchema` parameter. */
export function injected<Given extends object>(schema: Given | undefined): Given {
  if (schema === undefined)
    throw notTransformed("A call to validatorOf, or to another function with an InjectSchema parameter,");
  return schema;
}

function notTransformed(what: string): Error {
  return new Error(
    `${what} was not transformed at build time, so it has no schema.\n` +
      `Run "npx schema-of doctor": it says what this project's build, bundler or test runner lacks.\n` +
      `With the compiler alone, build with "npx schema-of build" in place of "tsc". Or, with ts-patch, add\n` +
      `  "plugins": [{ "transform": "schema-of/transformer" }]\n` +
      `to "compilerOptions" in tsconfig.json and build with "npx tspc".\n` +
      `Where no plugin runs (Metro, Angular, Deno), run "npx schema-of inline" and import the .gen file.`,
  );
}
