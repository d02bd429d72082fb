import { injected, type InjectSchema, type Json, type Options, type Schema } from "../index.js";
import { ALL_PARTS } from "./all-parts.js";
import { createValidator } from "./create.js";
import { checkOptions, type Codec, type Loader, type Rule, type ValidatorOptions } from "./options.js";
import { validatorFor } from "./parts/validator.js";
import type {
  AnyJson,
  Coded,
  Convertible,
  Decoder,
  Encoded,
  Lacking,
  LooseValidator,
  Validator,
} from "./types.js";

/** Any JSON Schema. One that `schemaOf` made brings its type along. */
type AnySchema<T> = { readonly "~type"?: T } | object | boolean;

// The overloads tell options apart by what they let through, since a call that writes `T` infers nothing.
type NotLenient = { lenient?: false };
type NoneOptional = { defaults?: false; nullAsAbsent?: false; context?: undefined };
/** Under these options an accepted value is a `Json<T>` as it stands. */
type Exact = NotLenient & NoneOptional;
type Converting<Value, Way extends "lenient" | "optional"> = LooseValidator<Value, Convertible<Value, Way>>;

type TypeOptions = ValidatorOptions & {
  /** `true` lets objects carry undeclared members. It must be constant. */
  additionalProperties?: boolean;
  /** What the build's warnings about this call count as. It must be constant. */
  warnings?: Options["warnings"];
  /** The function for each name in the type's `@rule` tags. */
  rules?: Record<string, Rule>;
};
type JsonOptions = TypeOptions & { decode?: false; codecs?: undefined };
type DecodeOptions = TypeOptions & {
  /** Gives back a `T`, with its `Date`, `URL`, `RegExp`, `bigint`, `Set` and `Map` values. */
  decode: true;
};
type NoCodecs = { codecs?: undefined };
type CodecOptions = DecodeOptions & {
  /** How further types are decoded. The `[]` makes the compiler keep their order, which the build reads. */
  codecs: readonly Codec[] | [];
};

type AsyncOptions = Omit<ValidatorOptions, "load"> & {
  load?: Loader<ReturnType<Loader> | PromiseLike<unknown>>;
};

/** Self-contained and built once, whatever the project's options are. A wrapper may hand on any other. */
type OwnSchema<T> =
  | Schema<T>
  | InjectSchema<
      T,
      {
        target: "draft-2020-12";
        refs: "auto";
        refPrefix: "";
        unions: "anyOf";
        schemaKeyword: true;
        hoist: true;
      }
    >;

/**
 * The type of a parameter that receives the schema of `T` and its generated code, to hand on to `validatorOf`.
 * `Fixed` is the type of the options that it will be given.
 */
export type InjectValidator<
  T,
  Fixed extends TypeOptions & { decode?: boolean; codecs?: readonly Codec[] } = Record<never, never>,
> = InjectSchema<T> & {
  /** For the compiler alone: there is no such key at run time. */
  readonly "~validator": Fixed;
};

/** A validator for a JSON Schema. Throws if the schema is invalid, or refers to one that cannot be found. */
export function validator<T>(schema: AnySchema<T>, options?: ValidatorOptions & Exact): Validator<Json<T>>;
export function validator<T>(
  schema: AnySchema<T>,
  options: ValidatorOptions & NoneOptional,
): Converting<Json<T>, "lenient">;
export function validator<T>(
  schema: AnySchema<T>,
  options: ValidatorOptions & NotLenient,
): Converting<Json<T>, "optional">;
export function validator<T>(
  schema: AnySchema<T>,
  options?: ValidatorOptions,
): Converting<Json<T>, "lenient" | "optional">;
export function validator(schema: unknown, options: ValidatorOptions = {}): LooseValidator {
  return createValidator(schema, options, ALL_PARTS);
}

/**
 * A validator for the type `T`, whose schema and code the build supplies. Equal options give the same validator.
 * Under `context`, `Absent` names the members that are left out, and makes them optional in the result.
 */
export function validatorOf<T>(options?: JsonOptions & Exact, schema?: OwnSchema<T>): Validator<Json<T>>;
export function validatorOf<T>(
  options: JsonOptions & NoneOptional,
  schema?: OwnSchema<T>,
): Converting<Json<T>, "lenient">;
export function validatorOf<T, Absent extends string = never>(
  options: JsonOptions & NotLenient,
  schema?: OwnSchema<T>,
): Converting<Lacking<Json<T>, Absent>, "optional">;
export function validatorOf<T>(options: DecodeOptions & Exact & NoCodecs, schema?: OwnSchema<T>): Decoder<T>;
export function validatorOf<T, Absent extends string = never>(
  options: DecodeOptions & NoCodecs,
  schema?: OwnSchema<T>,
): Decoder<Lacking<T, Absent>, Convertible<Encoded<T>, "lenient" | "optional">>;
export function validatorOf<T>(
  options: CodecOptions & NoneOptional,
  schema?: OwnSchema<T>,
): Decoder<T, Coded<T, unknown>, Coded<T, AnyJson>>;
export function validatorOf<T, Absent extends string = never>(
  options: CodecOptions,
  schema?: OwnSchema<T>,
): Decoder<Lacking<T, Absent>, Partial<Coded<T, unknown>>, Coded<Lacking<T, Absent>, AnyJson>>;
export function validatorOf<T, Absent extends string = never>(
  options?: JsonOptions,
  schema?: OwnSchema<T>,
): Converting<Lacking<Json<T>, Absent>, "lenient" | "optional">;
export function validatorOf(options?: ValidatorOptions, schema?: object): LooseValidator {
  return validatorFor(injected(schema), ALL_PARTS)(options);
}

/** Says how a `Value` is written in JSON, for the option `codecs`. The tags of `Wire` are checked before `decode` runs. */
export function codec<Value, Wire>(given: Codec<Value, Wire>): Codec<Value, Wire> {
  return given;
}

/** As `validator`, with a `load` that may be asynchronous. */
export function loadValidator<T>(
  schema: AnySchema<T>,
  options?: AsyncOptions & Exact,
): Promise<Validator<Json<T>>>;
export function loadValidator<T>(
  schema: AnySchema<T>,
  options?: AsyncOptions,
): Promise<Converting<Json<T>, "lenient" | "optional">>;
export async function loadValidator(
  schema: AnySchema<unknown>,
  options: AsyncOptions = {},
): Promise<LooseValidator> {
  checkOptions(options);
  const loaded = new Map<string, unknown>();
  // Each attempt stops at the first document that has not arrived yet.
  const load: Loader = (uri, from) => {
    if (!loaded.has(uri)) throw new NotLoaded(uri, from);
    return loaded.get(uri) as ReturnType<Loader>;
  };
  for (;;) {
    try {
      return validator(schema, { ...options, load });
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      loaded.set(error.uri, await options.load?.(error.uri, error.from));
    }
  }
}

class NotLoaded {
  constructor(
    readonly uri: string,
    readonly from: Parameters<Loader>[1],
  ) {}
}
