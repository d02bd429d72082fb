import { rootCursor } from "./interpret/cursor.js";
import { MAX_FAULTS } from "./interpret/explanation.js";
import { linksTo, type TestMaker } from "./generate/links.js";
import { localBundle } from "./load/local-bundle.js";
import type { SchemaNode } from "./load/node.js";
import type { BuildOptions, ValidatorOptions } from "./options.js";
import { beyondLimits, interpret, type Outcome } from "./interpret/outcome.js";
import type { compile } from "./parts/compile.js";
import type { applyContext } from "./parts/context.js";
import type { Conversion } from "./parts/conversion.js";
import type { decoding } from "./parts/decoding.js";
import type { publish } from "./parts/json-schema.js";
import type { openLibrary } from "./parts/library.js";
import { PreparedSchema } from "./prepared-schema.js";
import { createVocabulary, type Vocabulary, type VocabularyParts } from "./vocabulary.js";

/** The files in `parts/`. For a call of `validatorOf`, the build imports only those that it needs. */
export interface Parts extends VocabularyParts {
  applyContext?: typeof applyContext;
  compile?: typeof compile;
  Conversion?: typeof Conversion;
  decoding?: typeof decoding;
  openLibrary?: typeof openLibrary;
  publish?: typeof publish;
}

/** What the build adds to the schema that it passes to `validatorOf`. */
export interface Compiled extends BuildOptions {
  /** For each `context` that the call may give. There is none if a reference is resolved only at run time. */
  tests: { none?: TestMaker; read?: TestMaker; write?: TestMaker };
  acceptsUndefined?: boolean;
}

type Test = (value: unknown) => boolean;

/** Judges values: by generated code where that is enough, and by the interpreter where more must be known. */
export class Engine {
  /** Whether `judge` would succeed. */
  readonly accepts: Test;
  /** Whether a value fits as it is. */
  private fits: Test;
  private readonly vocabulary: Vocabulary;
  private readonly converts: boolean;
  private readonly acceptsUndefined: boolean;
  private lazilyPrepared: PreparedSchema | undefined;
  private decode: ((json: unknown) => unknown) | undefined;

  constructor(
    private readonly schema: unknown,
    private readonly options: ValidatorOptions & BuildOptions,
    private readonly parts: Parts,
    compiled: Compiled | undefined,
  ) {
    const { lenient, defaults, nullAsAbsent, context, regex, listener } = options;
    this.converts = Boolean(lenient || defaults || nullAsAbsent);
    this.acceptsUndefined = compiled?.acceptsUndefined ?? false;
    if (this.converts && !parts.Conversion)
      throw hiddenOption(lenient ? "lenient" : defaults ? "defaults" : "nullAsAbsent");
    if (regex === "re2" && !parts.re2Matcher) throw hiddenOption("regex");
    if (context && !parts.applyContext) throw hiddenOption("context");
    this.vocabulary = createVocabulary(options, parts);

    const interpreted: Test = (value) => interpret(this.prepared, value, 0).ok;
    const link = (make: TestMaker | undefined) =>
      make?.(linksTo(this.vocabulary, interpreted)) ?? interpreted;
    const built = compiled?.tests[context ?? "none"];
    // What the build has not vetted is refused now, and not when the first value comes.
    if (!built || regex) void this.prepared;
    this.fits = built
      ? link(built)
      : (value) => (this.fits = link(parts.compile?.(this.prepared.bundle)))(value);

    const isPlain = !this.converts && !listener && !this.acceptsUndefined;
    if (built && isPlain) this.accepts = this.fits;
    else this.accepts = isPlain ? (value) => this.fits(value) : (value) => this.convert(value, 0).ok;
  }

  /** A validator from the build needs this only once a value fails. */
  get prepared(): PreparedSchema {
    if (this.lazilyPrepared) return this.lazilyPrepared;
    const { schema, options, parts } = this;
    const bundle = parts.openLibrary?.(schema, options) ?? localBundle(schema as never);
    if (options.context) parts.applyContext!(bundle, options.context);
    return (this.lazilyPrepared = new PreparedSchema(bundle, this.vocabulary));
  }

  judge(given: unknown): Outcome {
    const outcome = this.convert(given, this.limit);
    if (!outcome.ok || !this.options.decode) return outcome;
    return { ok: true, value: (this.decode ??= this.parts.decoding!.decoder(this.prepared))(outcome.value) };
  }

  encode(given: unknown): Outcome {
    if (given === undefined && this.acceptsUndefined) return { ok: true, value: given };
    try {
      return this.parts.decoding!.encode(this.prepared, given, (json) => this.verify(json, this.limit));
    } catch (error) {
      return beyondLimits(error);
    }
  }

  /** The schema for a target, of what goes in or of what comes out. */
  publish(target: string, isInput: boolean): Record<string, unknown> {
    const { options, parts, prepared } = this;
    if (options.jsonSchema === false)
      throw new Error("This validator was made with jsonSchema: false, so it has no JSON Schema to give.");
    if (!parts.publish) throw hiddenOption("jsonSchema");
    const conversion = isInput && options.defaults && new parts.Conversion!(prepared, options);
    const isFilled = conversion
      ? (member: SchemaNode) => conversion.defaultOf(member, rootCursor({}), "") !== undefined
      : undefined;
    return parts.publish(prepared.bundle, target, isFilled);
  }

  private get limit(): number {
    return this.options.failEarly ? 1 : MAX_FAULTS;
  }

  /** With a `limit` of 0, a failed outcome does not say why. */
  private convert(given: unknown, limit: number): Outcome {
    const { options } = this;
    if (given === undefined && this.acceptsUndefined) return { ok: true, value: given };
    if (!this.converts) return this.verify(given, limit);
    if (!options.defaults && !options.listener && this.fits(given)) return { ok: true, value: given };
    try {
      const conversion = new this.parts.Conversion!(this.prepared, options);
      return this.verify(conversion.convert(this.prepared.bundle.root, rootCursor(given)), limit);
    } catch (error) {
      return beyondLimits(error);
    }
  }

  private verify(value: unknown, limit: number): Outcome {
    const { listener } = this.options;
    if (!listener && this.fits(value)) return { ok: true, value };
    if (!listener && limit === 0) return { ok: false, failures: [], isCut: false };
    return interpret(this.prepared, value, limit, listener);
  }
}

function hiddenOption(name: string): Error {
  return new TypeError(
    `The type of these options does not show "${name}" as it is, so the build left that feature out. ` +
      `Write the option in the call of validatorOf.`,
  );
}
