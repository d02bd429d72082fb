import { injected, type InjectSchema, type Json, type Schema } from "../index.js";
import { Engine } from "./engine.js";
import { toError } from "./failure.js";
import { checkOptions, type Loader, type ValidationEvent, type ValidatorOptions } from "./options.js";
import { reuse } from "./reuse.js";
import type { Standard } from "./standard-types.js";
import { standardOf } from "./standard.js";
import { ValidationError } from "./validation-error.js";

export { ValidationError };
export type { Loader, Standard, ValidationEvent, ValidatorOptions };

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
  readonly is: (value: unknown) => value is Value;
}

/** Any JSON Schema. One that `schemaOf` made brings its type along. */
type AnySchema<T> = { readonly "~type"?: T } | object | boolean;

/** Under these options an accepted value is a `Json<T>` as it stands. */
type Exact = { lenient?: false; defaults?: false; nullAsAbsent?: false; context?: undefined };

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

/** A validator for a JSON Schema. Throws if the schema is invalid, or refers to one that cannot be found. */
export function validator<T>(schema: AnySchema<T>, options?: ValidatorOptions & Exact): Validator<Json<T>>;
export function validator<T>(schema: AnySchema<T>, options?: ValidatorOptions): LooseValidator<Json<T>>;
export function validator(schema: unknown, options: ValidatorOptions = {}): LooseValidator {
  checkOptions(options);
  const engine = new Engine(schema, { ...options });

  function check(value: unknown): CheckResult<unknown> {
    const outcome = engine.judge(value);
    return outcome.ok ? outcome : { ok: false, error: toError(outcome.failures, outcome.isCut) };
  }

  function assert(value: unknown): unknown {
    const result = check(value);
    if (!result.ok) throw result.error;
    return result.value;
  }

  const made = {
    is: (value: unknown) => engine.accepts(value),
    check,
    assert,
    "~standard": standardOf(engine),
  };
  // tRPC prefers `assert` to Standard Schema and ignores the converted value, unless it finds a `parse`.
  return Object.defineProperty(made, "parse", { value: assert });
}

/** A validator for the type `T`, whose schema the build supplies. Equal options give the same validator. */
export function validatorOf<T>(options?: ValidatorOptions & Exact, schema?: OwnSchema<T>): Validator<Json<T>>;
export function validatorOf<T>(options?: ValidatorOptions, schema?: OwnSchema<T>): LooseValidator<Json<T>>;
export function validatorOf(options: ValidatorOptions = {}, schema?: object): LooseValidator {
  const given = injected(schema);
  return reuse(given, options, () => validator(given, options));
}

/** As `validator`, with a `load` that may be asynchronous. */
export function loadValidator<T>(
  schema: AnySchema<T>,
  options?: AsyncOptions & Exact,
): Promise<Validator<Json<T>>>;
export function loadValidator<T>(
  schema: AnySchema<T>,
  options?: AsyncOptions,
): Promise<LooseValidator<Json<T>>>;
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
