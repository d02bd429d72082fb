import { createValidator } from "../create.js";
import type { Parts } from "../engine.js";
import type { ValidatorOptions } from "../options.js";
import { reuse } from "../reuse.js";
import type { LooseValidator } from "../types.js";

/** What the build puts in the place of `validatorOf` at one call site. */
export function validatorFor(schema: object, parts: Parts): (options?: ValidatorOptions) => LooseValidator {
  return (options = {}) => reuse(schema, options, () => createValidator(schema, options, parts));
}
