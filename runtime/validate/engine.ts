import type { Compiled } from "./compiled.js";
import { CONVERTING, type Mode, modesOf, nameOf } from "./convert/mode.js";
import type { Revival } from "./convert/revival.js";
import { linksTo, type Program } from "./generate/links.js";
import { rootCursor } from "./interpret/cursor.js";
import { Evaluation } from "./interpret/evaluation.js";
import { MAX_FAULTS } from "./interpret/explanation.js";
import { reworded } from "./interpret/failure.js";
import { beyondLimits, explained, faultsToFind, interpret, type Outcome } from "./interpret/outcome.js";
import type { Members } from "./json.js";
import { Faults } from "./keywords/keyword.js";
import { localBundle } from "./load/local-bundle.js";
import type { SchemaNode } from "./load/node.js";
import type { BuildOptions, ValidatorOptions } from "./options.js";
import type { compile } from "./parts/compile.js";
import type { applyContext } from "./parts/context.js";
import type { Conversion, Leniency } from "./parts/conversion.js";
import type { decoding, Rules } from "./parts/decoding.js";
import type { publish } from "./parts/json-schema.js";
import type { openLibrary } from "./parts/library.js";
import type { respellRare } from "./parts/rare-spelling.js";
import type { otherTargets } from "./parts/targets.js";
import { PreparedSchema } from "./prepared-schema.js";
import { createVocabulary, type Vocabulary, type VocabularyParts } from "./vocabulary.js";

/** The exports of `parts/`. For a call of `validatorOf`, the build imports only those that it needs. */
export interface Parts extends VocabularyParts {
  applyContext?: typeof applyContext;
  compile?: typeof compile;
  Conversion?: typeof Conversion;
  decoding?: typeof decoding;
  Leniency?: typeof Leniency;
  openLibrary?: typeof openLibrary;
  otherTargets?: typeof otherTargets;
  publish?: typeof publish;
  respellRare?: typeof respellRare;
  Rules?: typeof Rules;
}

type Test = (value: unknown) => boolean;

/** Gives a value's result, or `undefined` if it is in doubt. */
type Build = (value: unknown) => unknown;

const ALWAYS_IN_DOUBT: Build = () => undefined;

/** Judges values: by generated code on the way to success, and by the interpreter where that is in doubt. */
export class Engine {
  /** Whether `judge` would succeed. */
  readonly accepts: Test;
  /** Whether a value fits as it is. */
  private fits: Test;
  private build: Build = ALWAYS_IN_DOUBT;
  private buildJson: Build = ALWAYS_IN_DOUBT;
  private program: Program | undefined;
  private readonly vocabulary: Vocabulary;
  private readonly modes: { parse: Mode; encode: Mode };
  private readonly limit: number;
  /** Whether the JSON that is checked may differ from what is given. */
  private readonly converts: boolean;
  /** Whether codecs or rules have a say after the schema. */
  private readonly runsUserCode: boolean;
  private lazilyPrepared: PreparedSchema | undefined;
  private revival: Revival | undefined;
  private rules: Rules | undefined;

  constructor(
    private readonly schema: unknown,
    private readonly options: ValidatorOptions & BuildOptions,
    private readonly parts: Parts,
    private readonly compiled: Compiled | undefined,
  ) {
    const { context, regex, listener } = options;
    refuseHiddenOptions(options, parts);
    this.vocabulary = createVocabulary(options, parts, compiled?.ownerships);
    this.converts = Boolean(CONVERTING.some((name) => options[name]) || (options.decode && compiled?.tidies));
    this.runsUserCode = Boolean(compiled?.rules?.length || compiled?.ownerships?.length);
    this.modes = modesOf(options, this.runsUserCode);
    this.limit = options.failEarly ? 1 : MAX_FAULTS;

    const built = compiled?.tests[context ?? "none"];
    // What the build has not vetted is refused now, and not when the first value comes.
    if (!built || regex) void this.prepared;
    this.fits = (value) => interpret(this.prepared, value, 0).ok;
    if (built && !listener) this.link(built);
    else if (!listener) this.compileOnFirstUse();

    const isPlain = !this.converts && !this.runsUserCode && !listener;
    if (isPlain && built) this.accepts = this.fits;
    else if (isPlain && !compiled?.acceptsUndefined) this.accepts = (value) => this.fits(value);
    else this.accepts = (value) => this.judge(value, 0).ok;
  }

  /** A validator from the build needs this only once a value is in doubt. */
  get prepared(): PreparedSchema {
    if (this.lazilyPrepared) return this.lazilyPrepared;
    const { schema, options, parts } = this;
    const bundle = parts.openLibrary?.(schema, options) ?? localBundle(schema as never);
    if (options.context) parts.applyContext!(bundle, options.context);
    this.lazilyPrepared = new PreparedSchema(bundle, this.vocabulary);
    if (this.program) this.lazilyPrepared.useTestsOf(this.program);
    return this.lazilyPrepared;
  }

  /** With a `limit` of 0, a failed outcome does not say why. */
  judge(given: unknown, limit: number = this.limit): Outcome {
    const { once } = this.vocabulary;
    return once.isUsed ? once.during(() => this.parse(given, limit)) : this.parse(given, limit);
  }

  encode(given: unknown): Outcome {
    const { once } = this.vocabulary;
    return once.isUsed ? once.during(() => this.toJson(given)) : this.toJson(given);
  }

  /** The schema for a target, of what goes in or of what comes out. */
  publish(target: string, isInput: boolean): Record<string, unknown> {
    const { options, parts, prepared } = this;
    if (options.jsonSchema === false)
      throw new Error("This validator was made with jsonSchema: false, so it has no JSON Schema to give.");
    if (!parts.publish) throw hiddenOption("jsonSchema");
    const conversion = isInput && options.defaults && this.conversion(this.modes.parse);
    const isFilled = conversion
      ? (member: SchemaNode) => conversion.defaultOf(member, rootCursor({}), "") !== undefined
      : undefined;
    return parts.publish(prepared.bundle, target, { isFilled, strips: isInput && options.strip }, parts);
  }

  private link(make: Compiled["tests"]["none"]): void {
    const { vocabulary, parts, modes, options } = this;
    this.fits = (value) => interpret(this.prepared, value, 0).ok;
    this.build = ALWAYS_IN_DOUBT;
    if (!make) return;
    const program = (this.program = make(linksTo(vocabulary, parts.Leniency, this.fits)));
    this.lazilyPrepared?.useTestsOf(program);
    const { test, builders } = program;
    const build = builders[nameOf(modes.parse)] ?? ALWAYS_IN_DOUBT;
    this.fits = test;
    const isKept = nameOf(modes.parse) === "" || keepsWhatFits(options);
    this.build = isKept ? (value) => (test(value) ? value : build(value)) : build;
    this.buildJson = builders[nameOf(modes.encode)] ?? ALWAYS_IN_DOUBT;
  }

  private compileOnFirstUse(): void {
    const compile = () => this.link(this.parts.compile?.(this.prepared.bundle, [this.modes.parse]));
    this.fits = (value) => (compile(), this.fits(value));
    this.build = (value) => (compile(), this.build(value));
  }

  private parse(given: unknown, limit: number): Outcome {
    const built = this.build(given);
    if (built !== undefined && !this.runsUserCode) return { ok: true, value: built };
    if (given === undefined && this.compiled?.acceptsUndefined) return { ok: true, value: given };
    return this.worded(() => (built === undefined ? this.decide(given, limit) : this.finish(built, limit)));
  }

  private decide(given: unknown, limit: number): Outcome {
    const { options, prepared } = this;
    const isKept = !this.converts || (keepsWhatFits(options) && this.fits(given));
    const json = isKept
      ? given
      : this.conversion(this.modes.parse).convert(prepared.bundle.root, rootCursor(given));
    // Generated code has just failed on this very value, and would only fail again.
    const isSuspect = !this.converts && limit > 0;
    const outcome = isSuspect ? interpret(prepared, json, limit, options.listener) : this.verify(json, limit);
    return outcome.ok && (options.decode || this.runsUserCode) ? this.finish(json, limit) : outcome;
  }

  /** Decodes JSON that fits the schema, and runs the rules on it. */
  private finish(json: unknown, limit: number): Outcome {
    const { options, parts, prepared } = this;
    const root = rootCursor(json);
    const undecodable = new Faults(faultsToFind(limit));
    if (options.decode) this.revival ??= new parts.decoding!.Revival(prepared);
    const revived = this.revival?.revive(root, undecodable);
    if (this.compiled?.rules?.length) this.rules ??= new parts.Rules!(prepared, options.rules!);
    const faults =
      undecodable.count > 0 ? undecodable.list : this.rules?.faultsOf(root, revived, undecodable.limit);
    if (faults?.length) return explained(faults, new Evaluation(prepared), limit);
    return { ok: true, value: revived ? revived.decoded : json };
  }

  private toJson(given: unknown): Outcome {
    const built = this.buildJson(given);
    if (built !== undefined) return { ok: true, value: built };
    if (given === undefined && this.compiled?.acceptsUndefined) return { ok: true, value: given };
    return this.worded(() => {
      const json = this.conversion(this.modes.encode).convert(this.prepared.bundle.root, rootCursor(given));
      const outcome = this.verify(json, this.limit);
      for (const failure of outcome.ok ? [] : outcome.failures.filter((it) => !it.isWorded)) {
        const left = failure.path.reduce((outer, key) => (outer as Members)[key], json);
        failure.reason = this.parts.decoding!.whyNotEncoded(left) ?? failure.reason;
      }
      return outcome;
    });
  }

  private conversion(mode: Mode): Conversion {
    return new this.parts.Conversion!(this.prepared, mode, this.parts.Leniency);
  }

  private verify(value: unknown, limit: number): Outcome {
    const { listener } = this.options;
    if (!listener && this.fits(value)) return { ok: true, value };
    if (!listener && limit === 0) return { ok: false, failures: [], isCut: false };
    return interpret(this.prepared, value, limit, listener);
  }

  /** Runs the interpreter, and puts what it finds into the user's words. */
  private worded(run: () => Outcome): Outcome {
    const { messages } = this.options;
    let outcome: Outcome;
    try {
      outcome = run();
    } catch (error) {
      outcome = beyondLimits(error);
    }
    return outcome.ok || !messages ? outcome : { ...outcome, failures: reworded(outcome.failures, messages) };
  }
}

/** Whether the options only mend values, so that one which fits is given back itself. */
function keepsWhatFits({ lenient, nullAsAbsent, defaults, strip, decode }: Mode): boolean {
  return Boolean(lenient || nullAsAbsent) && !(defaults || strip || decode);
}

function refuseHiddenOptions(options: ValidatorOptions, parts: Parts): void {
  const converting = CONVERTING.find((name) => options[name]);
  if (converting && !parts.Conversion) throw hiddenOption(converting);
  if (options.lenient && !parts.Leniency) throw hiddenOption("lenient");
  if (options.regex === "re2" && !parts.re2Matcher) throw hiddenOption("regex");
  if (options.context && !parts.applyContext) throw hiddenOption("context");
}

function hiddenOption(name: string): Error {
  return new TypeError(
    `The type of these options does not show "${name}" as it is, so the build left that feature out. ` +
      `Write the option in the call of validatorOf.`,
  );
}
