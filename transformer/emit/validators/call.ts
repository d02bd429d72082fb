// From a call that wants a validator, directly or through an `InjectValidator`, to its schema and code.
import type { SchemaObject } from "../../../runtime/schema/schema.js";
import { ROOT_NAME } from "../../../runtime/validate/marks.js";
import type { Call } from "../../compiler/calls.js";
import type { Copy, Type } from "../../compiler/port.js";
import { type Options, withOptions } from "../../config/options.js";
import { atLevels } from "../../config/warnings.js";
import { Code, DiagnosticError, fail } from "../../diagnostics.js";
import type { Fragment, Vertex } from "../../graph/graph.js";
import type { Mapper } from "../../mapper/mapper.js";
import { codecsOf } from "./codecs.js";
import { declared, type FilePlan } from "../file-plan.js";
import type { Planner, Product } from "../plan.js";
import { missingRules } from "./rules.js";
import { includesUndefined, SELF_CONTAINED, typed } from "../typed-calls.js";
import { unknownFormats } from "./unknown-formats.js";
import { boundValidator, compileValidator } from "./validator.js";
import type { ValidatorCallOptions } from "./options.js";

export interface ValidatorCall {
  call: Call;
  label: string;
  type: Type;
  root(mapper: Mapper): Fragment;
  options: ValidatorCallOptions;
  /** The same options in the program's branded copy, where a codec's wire type has its tags. */
  optionsIn(copy: Copy): ValidatorCallOptions | undefined;
  /** The second type argument, which names the members that a context leaves out. */
  absent?: Type;
  /** The type of the values that the validator gives, if it is known. Rules are held against it. */
  result?: Type;
  /** Whether to write a function that stands for `validatorOf`, and not the schema to pass to it. */
  isBound: boolean;
  /** For a tool's result, which need not be one that could be decoded, and has no rules to run. */
  encodesOnly?: boolean;
  /** Takes the place of the project's options. */
  base?: Options;
}

export function validatorProduct(planner: Planner, plan: FilePlan, site: ValidatorCall): Product {
  const { compiler, schemas } = planner;
  const { call, label, type, root, options: given } = site;
  const place = compiler.placeOf(call);
  const [decode, additionalProperties] = ["decode", "additionalProperties"].map((it) => given.flag(it));
  const codecs = codecsOf(site.call, given, site.optionsIn);
  if (codecs?.length && !decode) fail(Code.badOption, 'The option "codecs" needs decode: true.');

  const fixed = { ...SELF_CONTAINED, additionalProperties, warnings: given.constant("warnings") };
  const options = {
    ...typed(withOptions(site.base ?? planner.options, fixed, "this call")),
    decode,
    codecs,
    hooks: !site.encodesOnly,
  };
  // The call's own context is applied at run time, in place of the project's.
  if (!given.mayBe("context", undefined)) options.context = undefined;
  let rootVertex: Vertex | undefined;
  const outcome = schemas.one({
    label,
    place,
    options,
    root(mapper) {
      const fragment = root(mapper);
      rootVertex = mapper.graph.targetOf(fragment);
      return fragment;
    },
  });

  function write(schema: SchemaObject): string {
    const missing = given.shows("rules")
      ? missingRules(compiler, outcome.rules ?? [], given.typeOf("rules"))
      : [];
    if (missing.length > 0) throw new DiagnosticError(missing);
    const compiled = compileValidator(compiler, {
      ...site,
      schema: withRootName(schema, rootVertex),
      built: { decode, additionalProperties },
      codecs,
      acceptsUndefined: includesUndefined(compiler, type),
      result: site.result ?? (decode ? type : undefined),
    });
    const formats = given.shows("formats") ? unknownFormats(compiler, schema, label, given.type) : [];
    for (const warning of atLevels(formats, options.warnings)) plan.diagnostics.push({ ...warning, place });
    return declared(
      compiler,
      plan,
      "validator",
      site.isBound ? boundValidator(plan, compiled) : compiled.code,
    );
  }
  return { options, outcome, write };
}

/** Standard JSON Schema needs a name for a root that holds itself, which the schema knows only as `#`. */
function withRootName(schema: SchemaObject, vertex: Vertex | undefined): SchemaObject {
  if (!JSON.stringify(schema).includes('"$ref":"#"')) return schema;
  const name = vertex?.chosenName?.() ?? vertex?.name?.();
  return name === undefined ? schema : { ...schema, [ROOT_NAME]: name };
}
