import { compiledOf } from "./compiled.js";
import { Engine, type Parts } from "./engine.js";
import { toError } from "./interpret/failure.js";
import { type BuildOptions, checkOptions, type ValidatorOptions } from "./options.js";
import type { Outcome } from "./interpret/outcome.js";
import { standardOf } from "./standard/props.js";
import type { CheckResult, LooseValidator } from "./types.js";

export function createValidator(
  schema: unknown,
  options: ValidatorOptions & BuildOptions,
  parts: Parts,
): LooseValidator {
  checkOptions(options);
  const engine = new Engine(schema, { ...options }, parts, compiledOf(schema, options));

  function check(value: unknown): CheckResult<unknown> {
    const outcome = engine.judge(value);
    return outcome.ok ? outcome : { ok: false, error: toError(outcome.failures, outcome.isCut) };
  }

  const assert = (value: unknown) => valueOf(engine.judge(value));
  const made = {
    is: engine.accepts,
    check,
    assert,
    ...(options.decode && { encode: (value: unknown) => valueOf(engine.encode(value)) }),
    "~standard": standardOf(engine),
  };
  // tRPC prefers `assert` to Standard Schema and ignores the converted value, unless it finds a `parse`.
  return Object.defineProperty(made, "parse", { value: assert });
}

export function valueOf(outcome: Outcome): unknown {
  if (outcome.ok) return outcome.value;
  const error = toError(outcome.failures, outcome.isCut);
  Error.captureStackTrace?.(error, valueOf);
  throw error;
}
