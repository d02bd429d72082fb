// What the build hands to a validator beside its schema.
import type { ProgramMaker } from "./generate/links.js";
import { COMPILED } from "./load/local-bundle.js";
import { LOST_RULES } from "./marks.js";
import type { BuildOptions } from "./options.js";
import { otherVersion, VERSION } from "./version.js";
import type { Ownership } from "./vocabulary.js";

export interface Compiled extends Pick<BuildOptions, "decode" | "additionalProperties"> {
  version: string;
  /** For each `context` that the call may give. There is none if a reference is resolved only at run time. */
  tests: { none?: ProgramMaker; read?: ProgramMaker; write?: ProgramMaker };
  acceptsUndefined?: boolean;
  /** Whether any string has `@trim` or the like. */
  tidies?: boolean;
  /** The names in the type's `@rule` tags. */
  rules?: string[];
  /** One for each codec. */
  ownerships?: Ownership[];
}

const WHERE = "a call of validatorOf<T>() that is given no schema, or in the options of an InjectValidator";

/** What the build added to a schema. Throws if that was made by another version, or for other options. */
export function compiledOf(schema: unknown, options: BuildOptions): Compiled | undefined {
  const { [COMPILED]: compiled, [LOST_RULES]: lost } = Object(schema) as {
    [COMPILED]?: Compiled;
    [LOST_RULES]?: string[];
  };
  if (compiled && compiled.version !== VERSION)
    throw new Error(otherVersion(compiled.version ? `version ${compiled.version}` : "an earlier version"));
  if (lost)
    throw new TypeError(`This type has the rule "${lost[0]}", so its wrapper must take an InjectValidator.`);

  const { codecs = [], rules } = options;
  const differs = {
    decode: Boolean(options.decode) !== Boolean(compiled?.decode),
    additionalProperties: options.additionalProperties && !compiled?.additionalProperties,
    codecs: codecs.length !== (compiled?.ownerships?.length ?? 0),
    rules: rules && !compiled,
  };
  for (const [name, isDifferent] of Object.entries(differs))
    if (isDifferent)
      throw new TypeError(
        `The option "${name}" changes the schema that the build makes, so it must be written in ${WHERE}.`,
      );
  for (const name of compiled?.rules ?? [])
    if (typeof rules?.[name] !== "function" || rules[name] === (Object.prototype as never)[name])
      throw new TypeError(
        `This type has the tag @rule ${name}, but the option "rules" has no such function.`,
      );
  return compiled;
}
