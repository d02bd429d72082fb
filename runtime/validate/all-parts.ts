import type { Parts } from "./engine.js";
import { compile } from "./parts/compile.js";
import { applyContext } from "./parts/context.js";
import { Conversion, Leniency } from "./parts/conversion.js";
import { decoding, Rules } from "./parts/decoding.js";
import { standardFormats } from "./parts/formats.js";
import { idnFormats } from "./parts/idn.js";
import { publish } from "./parts/json-schema.js";
import { openLibrary } from "./parts/library.js";
import { respellRare } from "./parts/rare-spelling.js";
import { re2Matcher } from "./parts/re2.js";
import { otherTargets } from "./parts/targets.js";

/** For a schema and options that the build has not seen. */
export const ALL_PARTS: Required<Parts> = {
  applyContext,
  compile,
  Conversion,
  decoding,
  idnFormats,
  Leniency,
  openLibrary,
  otherTargets,
  publish,
  re2Matcher,
  respellRare,
  Rules,
  standardFormats,
};
