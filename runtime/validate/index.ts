export type { CustomFormat, Loader, Matcher, ValidationEvent, ValidatorOptions } from "./options.js";
export type { Standard } from "./standard/types.js";
export type { CheckResult, Convertible, Decoder, Lacking, LooseValidator, Validator } from "./types.js";
export { ValidationError } from "./validation-error.js";
export { loadValidator, validator, validatorOf } from "./validator.js";
