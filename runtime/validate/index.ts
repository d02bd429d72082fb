export type {
  Codec,
  CustomFormat,
  Loader,
  Matcher,
  Rule,
  ValidationEvent,
  ValidationFault,
  ValidatorOptions,
} from "./options.js";
export type { Standard, StandardIssue, StandardResult } from "./standard/types.js";
export type {
  AnyJson,
  CheckResult,
  Coded,
  Convertible,
  Decoder,
  Encoded,
  Lacking,
  LooseValidator,
  Validator,
} from "./types.js";
export { ValidationError, type ValidationErrorJson } from "./validation-error.js";
export { codec, type InjectValidator, loadValidator, validator, validatorOf } from "./validator.js";
