import { mapValues } from "../../runtime/targets/edit.js";
import {
  type TargetIssue,
  needsInlining,
  toTarget,
  toTargetBundle,
  toTargetSet,
} from "../../runtime/targets/index.js";
import type { SchemaObject } from "../../runtime/schema/schema.js";
import type { Compiler } from "../compiler/port.js";
import type { Options } from "../config/options.js";
import { atLevels } from "../config/warnings.js";
import { Code, type Diagnostic, DiagnosticError, fail, isError, type Place } from "../diagnostics.js";
import type { Fragment, Problem } from "../graph/graph.js";
import { spellLabels } from "../graph/labels.js";
import { Tracer } from "../mapper/brands/tracer.js";
import { labelsValues } from "../mapper/labels.js";
import { Mapper } from "../mapper/mapper.js";
import { isForFastifyReplies } from "../mapper/fastify-replies.js";
import { mentionsValidatorTags } from "../mapper/tags/validator-tags.js";
import { lazy, memoize, remember } from "../memoize.js";
import { Outlines } from "../writer/outline.js";
import type { LocatedProblem } from "../writer/reports.js";
import { type Dependency, writeSchema, writeSet, type Written } from "../writer/write.js";

export type { Dependency };

export interface Request<Root> {
  /** What messages call the type, and the start of their member paths. */
  label: string;
  /** Where messages point. */
  place: Place;
  options: Options;
  root(mapper: Mapper): Root;
}

export interface SchemaResult {
  /** Left out when there is an error. */
  value?: SchemaObject;
  diagnostics: Diagnostic[];
  dependencies(): Dependency[];
  /** Under `hooks`, each `@rule` that the type reaches. */
  rules?: RuleUse[];
}

export interface RuleUse {
  name: string;
  /** The first member path that leads to it. */
  path: string;
  /** The tag. A keyword of `Annotated` has no place. */
  place?: Place;
}

export const FINDINGS: Record<TargetIssue["kind"], { level: Diagnostic["severity"]; code: Code }> = {
  lossy: { level: "warning", code: Code.widened },
  widened: { level: "warning", code: Code.widened },
  refused: { level: "error", code: Code.refusedByTarget },
  oversized: { level: "warning", code: Code.overVendorLimit },
};

/** The way from a type to its finished schema, for one program: mapper, writer, `finish` hooks, target. */
export class Schemas {
  /** One for each way to read comments, so that a validator's tags cannot change how a plain schema is spelled. */
  private readonly tracers = new Map<string, Tracer>();
  private readonly hasValidatorTags = lazy(() => mentionsValidatorTags(this.compiler));
  private readonly stages = new Map<string, { mapper: Mapper; outlines: Outlines }>();

  constructor(readonly compiler: Compiler) {}

  /** Whether a module has searched the program, so that any new file may change a schema. */
  get readsWholeProgram(): boolean {
    return [...this.stages.values()].some(({ mapper }) => mapper.hooks.readsWholeProgram);
  }

  one(request: Request<Fragment>): SchemaResult {
    const { label, options } = request;
    const refs = needsInlining(options.target) && options.refs !== "external" ? "inline" : options.refs;
    return this.run(
      request,
      (outlines, root) => writeSchema(outlines, root, label, { ...options, refs }),
      (schema, finish) => {
        const { schema: value, findings } = toTarget(finish(schema, label), options);
        return { value, findings: findings.map((finding) => ({ ...finding, path: label + finding.path })) };
      },
    );
  }

  set(request: Request<ReadonlyMap<string, Fragment>>): SchemaResult {
    const { options } = request;
    return this.run(
      request,
      (outlines, roots) => writeSet(outlines, roots, options),
      (written, finish) => {
        const { schemas: value, findings } = toTargetSet(mapValues(written, finish), options);
        return { value, findings };
      },
    );
  }

  /** One document that defines all of the types. Its root refers to the type, if there is only one. */
  bundle(request: Request<ReadonlyMap<string, Fragment>>): SchemaResult {
    const { options } = request;
    let main: string | undefined;
    return this.run(
      request,
      (outlines, roots) => {
        if (roots.size === 1) [main] = roots.keys();
        return writeSet(outlines, roots, options, "bundle");
      },
      (written, finish) => {
        const { schema: value, findings } = toTargetBundle(mapValues(written, finish), options, main);
        return { value, findings };
      },
    );
  }

  private run<Root, Result>(
    { label, place, options, root }: Request<Root>,
    write: (outlines: Outlines, root: Root) => Written<Result>,
    respell: (
      result: Result,
      finish: (schema: SchemaObject, name: string) => SchemaObject,
    ) => { value: SchemaObject; findings: TargetIssue[] },
  ): SchemaResult {
    const diagnostics: Diagnostic[] = [];
    const rules: RuleUse[] = [];
    const report = ({ problem: { level, code, message, place: related, rule }, path }: LocatedProblem) => {
      if (rule !== undefined) return void rules.push({ name: rule, path, place: related });
      const severity = level === "relaxable" ? (options.mode === "relaxed" ? "warning" : "error") : level;
      const diagnostic = { severity, code, message: `${path}: ${message}`, place, related };
      diagnostics.push(...atLevels([diagnostic], options.warnings));
    };
    try {
      if (!this.compiler.adapter.strictNullChecks) fail(Code.needsStrictNullChecks, NEEDS_STRICT_NULL_CHECKS);
      const { mapper, outlines } = this.stagesFor(options);
      const { reports, result, dependencies } = write(outlines, root(mapper));
      reports.forEach(report);
      if (diagnostics.some(isError)) return { diagnostics, dependencies };

      const withLabelsSpelled = (schema: SchemaObject) =>
        labelsValues(options) ? spellLabels(schema) : schema;
      const writeAside = (fragment: Fragment) => {
        const aside = writeSchema(outlines, fragment, label, {
          refs: "inline",
          refPrefix: "",
          mode: options.mode,
        });
        aside.reports.forEach(report);
        return withLabelsSpelled(aside.result());
      };
      const { value, findings } = respell(result(), (schema, name) => {
        const warnings: Problem[] = [];
        const finished = mapper.hooks.finish(withLabelsSpelled(schema), name, writeAside, warnings);
        for (const problem of warnings) report({ problem, path: name });
        return finished;
      });
      for (const { kind, message, path } of findings)
        report({ problem: { ...FINDINGS[kind], message }, path });
      return { value: diagnostics.some(isError) ? undefined : value, diagnostics, dependencies, rules };
    } catch (error) {
      const thrown = diagnosticsOf(error, label).map((diagnostic) => ({ ...diagnostic, place }));
      return { diagnostics: [...diagnostics, ...thrown], dependencies: () => [] };
    }
  }

  private tracerFor({ hooks, extraTags }: Options): Tracer {
    const reading = { validatorTags: Boolean(hooks) && this.hasValidatorTags(), extraTags };
    return remember(this.tracers, JSON.stringify(reading), () => new Tracer(this.compiler, reading));
  }

  /** Calls share their mapped types as long as they agree on the options that mapping reads. */
  private readonly stagesFor = memoize((options: Options) => {
    const {
      target,
      refs,
      refPrefix,
      id,
      schemaKeyword,
      unions,
      mode,
      hoist,
      modules,
      warnings,
      ...forMapping
    } = options;
    const readOfTarget = [isForFastifyReplies(options), target === "editor"];
    return remember(
      this.stages,
      JSON.stringify([forMapping, readOfTarget, modules.map(this.compiler.idOf)]),
      () => {
        const mapper = new Mapper(this.tracerFor(options), options);
        return { mapper, outlines: new Outlines(mapper.graph, options.context) };
      },
    );
  });
}

const NEEDS_STRICT_NULL_CHECKS =
  'Without "strictNullChecks" the compiler forgets null and undefined, so no schema could say what the types say. ' +
  'Set "strict" or "strictNullChecks" to true in tsconfig.json.';

function diagnosticsOf(error: unknown, label: string): readonly Diagnostic[] {
  if (error instanceof DiagnosticError) return error.diagnostics;
  if ((error as Error | undefined)?.name !== "RangeError") throw error;
  const message = `${label} is too deep or too large to follow (${(error as Error).message}). Look for a type that is defined by itself.`;
  return [{ severity: "error", code: Code.tooLarge, message }];
}
