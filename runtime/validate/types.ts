import type { Guard, Json } from "../index.js";
import type { Standard } from "./standard/types.js";
import type { ValidationError } from "./validation-error.js";

export type CheckResult<Value> =
  { ok: true; value: Value; error?: undefined } | { ok: false; error: ValidationError; value?: undefined };

/** A validator whose options let through values that are not a `Value` as they stand. */
export interface LooseValidator<Value = unknown, Input = unknown> {
  /** Whether `check` would succeed. */
  readonly is: (value: unknown) => boolean;
  /** The value, converted if the options ask for it, or what is wrong with it. */
  readonly check: (value: unknown) => CheckResult<Value>;
  /** The value that `check` gives. Throws a `ValidationError` if there is none. */
  readonly assert: (value: unknown) => Value;
  /** Standard Schema and Standard JSON Schema. */
  readonly "~standard": Standard<Input, Value>;
}

export interface Validator<Value = unknown> extends LooseValidator<Value, Value> {
  /** Whether the value fits the schema. */
  readonly is: Guard<Value>;
}

/** A validator that takes JSON and gives back a `T`. */
export interface Decoder<T, Input = Encoded<T>, Output = Encoded<T>> extends LooseValidator<T, Input> {
  /**
   * The JSON form of a value, as plain data that has only the declared members. Throws a `ValidationError`
   * if that does not fit, or would lose something.
   */
  readonly encode: (value: T) => Output;
}

/** The compiler cannot see `@asType string`, under which a `bigint` is written as its digits. */
export type Encoded<T> = Json<T, number | string>;

/** Nor can it see which values have a codec, so with codecs only the names of an object's members are known. */
export type Coded<T, Value> = [T] extends [BuiltIn | Iterable<unknown>]
  ? Value
  : { [Key in keyof Json<T>]: Value };

/** Any JSON value, whose depths the compiler need not follow. */
export type AnyJson = string | number | boolean | null | object;

type Scalar = string | number | boolean | null | undefined;

/**
 * What a validator takes for the JSON type `T` when it converts. The compiler cannot see which members have
 * a default, so under `"optional"`, which stands for `defaults`, `nullAsAbsent` and `context`, any may be absent.
 */
export type Convertible<T, Way extends "lenient" | "optional"> = unknown extends T
  ? T
  : T extends Binary
    ? T
    : T extends Scalar
      ? T | ("lenient" extends Way ? OtherReading<T> : never)
      : T extends readonly (infer Item)[]
        ? | (Item[] extends T ? Convertible<Item, Way>[] : { [Index in keyof T]: Convertible<T[Index], Way> })
          | ("lenient" extends Way ? LoneItem<Item> : never)
        : "optional" extends Way
          ? { [Key in keyof T]?: Convertible<T[Key], Way> | null }
          : { [Key in keyof T]: Convertible<T[Key], Way> };

type OtherReading<T> = T extends undefined ? never : T extends string ? number | boolean : string;
type LoneItem<Item> = Item extends Scalar ? Item | OtherReading<Item> : never;

type Binary = { arrayBuffer(): unknown; size: number };
type BuiltIn =
  Scalar | bigint | Date | RegExp | Binary | { toJSON(): unknown } | ((...args: never[]) => unknown);

/** `T` with the members of these names optional, at any depth. */
export type Lacking<T, Names extends string> = [Names] extends [never]
  ? T
  : unknown extends T
    ? T
    : T extends BuiltIn
      ? T
      : T extends ReadonlyMap<infer Key, infer Value>
        ? Map<Key, Lacking<Value, Names>>
        : T extends ReadonlySet<infer Item>
          ? Set<Lacking<Item, Names>>
          : T extends readonly (infer Item)[]
            ? Item[] extends T
              ? Lacking<Item, Names>[]
              : { [Index in keyof T]: Lacking<T[Index], Names> }
            : { [Key in keyof T as Exclude<Key, Names>]: Lacking<T[Key], Names> } & {
                [Key in keyof T as Extract<Key, Names>]?: Lacking<T[Key], Names>;
              };
