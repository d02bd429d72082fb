import type { ValidatorOptions } from "../options.js";
import { applyContext } from "../parts/context.js";
import { standardFormats } from "../parts/formats.js";
import { idnFormats } from "../parts/idn.js";
import { openLibrary } from "../parts/library.js";
import { re2Matcher } from "../parts/re2.js";
import { PreparedSchema } from "../prepared-schema.js";
import { createVocabulary } from "../vocabulary.js";

/** Reads a schema of any draft, with all that it refers to. Throws if it is invalid. */
export function prepare(schema: unknown, options: ValidatorOptions = {}): PreparedSchema {
  const bundle = openLibrary(schema, options);
  if (options.context) applyContext(bundle, options.context);
  return new PreparedSchema(bundle, createVocabulary(options, { standardFormats, idnFormats, re2Matcher }));
}
