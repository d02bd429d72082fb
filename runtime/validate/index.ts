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
export type { Standard } from "./standard/types.js";
export type {
  CheckResult,
  Convertible,
  Decoder,
  Encoded,
  Lacking,
  LooseValidator,
  Validator,
} from "./types.js";
export { ValidationError } from "./validation-error.js";
export { codec, type InjectValidator, loadValidator, validator, validatorOf } from "./validator.js";
