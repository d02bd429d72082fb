import { compile } from "./compile.js";
import { Conversion } from "./conversion.js";
import { metaSchemaAt, type Dialect } from "./dialects.js";
import { Evaluation } from "./evaluation.js";
import { distinct, type Failure } from "./failure.js";
import { isObject, toPointer } from "./json.js";
import { Library, type Vetting } from "./library.js";
import { SITE } from "./node.js";
import type { ValidatorOptions } from "./options.js";
import { rootCursor, TooDeep } from "./cursor.js";
import { PreparedSchema } from "./prepared-schema.js";
import { MAX_FAULTS, Explanation } from "./explanation.js";

export type Outcome = { ok: true; value: unknown } | { ok: false; failures: Failure[]; isCut: boolean };

/** Judges values: by compiled code where that is enough, and by an evaluation where more must be known. */
export class Engine {
  readonly prepared: PreparedSchema;
  private readonly converts: boolean;
  private compiled: ((value: unknown) => boolean) | undefined;

  constructor(
    schema: unknown,
    private readonly options: ValidatorOptions,
    vetting: Vetting = vet,
  ) {
    this.prepared = new PreparedSchema(new Library(schema, options, vetting), options);
    this.converts = Boolean(options.lenient || options.defaults || options.nullAsAbsent);
  }

  accepts(value: unknown): boolean {
    if (this.converts || this.options.listener) return this.judge(value, 0).ok;
    return this.quickVerdict(value) ?? this.evaluate(value, 0).ok;
  }

  /** With a `limit` of 0, a failed outcome does not say why. */
  judge(given: unknown, limit: number = this.options.failEarly ? 1 : MAX_FAULTS): Outcome {
    if (!this.options.defaults && this.quickVerdict(given)) return { ok: true, value: given };
    if (!this.converts) return this.evaluate(given, limit);
    try {
      const value = new Conversion(this.prepared, this.options).convert(
        this.prepared.bundle.root,
        rootCursor(given),
      );
      return this.quickVerdict(value) ? { ok: true, value } : this.evaluate(value, limit);
    } catch (error) {
      return this.beyondLimits(error);
    }
  }

  evaluate(value: unknown, limit: number): Outcome {
    const { root } = this.prepared.bundle;
    const { listener, failEarly } = this.options;
    const evaluation = new Evaluation(this.prepared, listener);
    try {
      // One more than is reported, to know whether there are more.
      const faults = evaluation.faults(root, rootCursor(value), limit > 1 ? limit + 1 : 1);
      if (faults.length === 0) return { ok: true, value };
      const report = new Explanation(listener ? new Evaluation(this.prepared) : evaluation, limit);
      return { ok: false, failures: distinct(report.explain(faults)), isCut: report.isCut && !failEarly };
    } catch (error) {
      return this.beyondLimits(error);
    }
  }

  /** `undefined` where only an evaluation will do. */
  private quickVerdict(value: unknown): boolean | undefined {
    if (this.options.listener) return undefined;
    try {
      return (this.compiled ??= compile(this.prepared))(value);
    } catch (error) {
      if (error instanceof TooDeep || error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private beyondLimits(error: unknown): Outcome {
    if (!(error instanceof TooDeep) && !isStackOverflow(error)) throw error;
    const { path, message: reason } =
      error instanceof TooDeep
        ? error
        : { path: [], message: "is too long or nested too deeply to be checked" };
    const schemaPointer = this.prepared.bundle.root[SITE].location;
    return { ok: false, failures: [{ keyword: "depth", reason, path, schemaPointer }], isCut: false };
  }
}

/** A pattern can exhaust the stack on a long string, and so can data within the limit if little was left. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|too much recursion/i.test(error.message);
}

const metaEngines = new Map<string, Engine>();

/** Holds a schema against the meta-schema of its draft. */
export function vet(schema: unknown, { uri, draft }: Dialect, location: string): void {
  let meta = metaEngines.get(uri);
  if (!meta) metaEngines.set(uri, (meta = new Engine(metaSchemaAt(uri), { formats: false }, () => {})));
  const outcome = meta.evaluate(schema, MAX_FAULTS);
  if (outcome.ok) return;
  const lines = outcome.failures
    .flatMap(closestLeaves)
    .map(({ path, reason }) => `${location}${toPointer(path)}: ${reason}`);
  const isNamed = !isObject(schema) || "$schema" in schema || !location.endsWith("#");
  const hint = isNamed ? "" : `\nIt was read as ${draft}. "$schema" or the option "draft" can name another.`;
  throw new Error(`Invalid schema at ${lines.join("\n  and at ")}${hint}`);
}

function closestLeaves(failure: Failure): Failure[] {
  return failure.branches?.[0]?.flatMap(closestLeaves) ?? [failure];
}
