import type { SchemaObject } from "../../../runtime/schema/schema.js";
import type { HookContext, Module, TypeInfo } from "../../config/module.js";
import { Code, DiagnosticError, fail } from "../../diagnostics.js";
import type { Problem } from "../../graph/graph.js";
import type { TypeFacts } from "./type-facts.js";

export type Hook = Exclude<keyof Module, "name">;

/** One question put to the modules. */
export interface HookCall {
  hook: Hook;
  /** The hook's first argument. */
  about(): unknown;
  /** The answer of a hook that returns nothing. Without it, such a hook passes. */
  otherwise?(): unknown;
  /** What messages call it. */
  label(): string;
  /** What `context.default()` gives. */
  standard(): unknown;
  /** What `context.schemaOf()` gives. */
  schemaOf(type: unknown, keywords?: SchemaObject): SchemaObject;
  /** Says what is wrong with an answer, if anything is. */
  fault(answer: unknown): string | undefined;
  /** Takes what `context.warn()` reports. */
  warnings: Problem[];
}

/** The answers of the modules that have one, checked, and asked for only as far as the caller reads. */
export function* ask<Answer>(types: TypeFacts, question: HookCall): Generator<Answer> {
  const { hook, about, label, standard, schemaOf, fault, warnings } = question;
  const { options } = types.mapper;
  for (const [at, module] of options.modules.entries()) {
    if (!module[hook]) continue;
    const title = module.name ? `"${module.name}"` : `number ${at + 1}`;
    let miss: [name: string, file?: string] | undefined;
    const blame = (what: string) => {
      const cause = miss ? ` ${types.search.explainMiss(...miss)}` : "";
      fail(Code.moduleFailed, `The ${hook} hook of module ${title} ${what}${cause}`);
    };
    const context: HookContext<unknown> = {
      default: standard,
      schemaOf,
      find(name, file) {
        const found = find(types, name, file);
        if (!found) miss = [name, file];
        return found;
      },
      warn: (text) =>
        void warnings.push({
          level: "warning",
          code: Code.moduleWarning,
          message: `${text} (module ${title})`,
        }),
      direction: options.context,
    };

    let answer: unknown;
    try {
      answer = (module[hook] as (about: unknown, context: unknown) => unknown)(about(), context);
    } catch (error) {
      if (error instanceof DiagnosticError) throw error;
      blame(`threw on ${label()}: ${(error as Error | undefined)?.message ?? String(error)}`);
    }
    if (answer === undefined) answer = question.otherwise?.();
    if (answer === undefined) continue;
    // The build is about to fail with a better message than an unhandled rejection would give.
    if (answer instanceof Promise) answer.catch(() => {});
    const wrong = fault(answer);
    if (wrong) blame(`returned ${wrong} for ${label()}. Correct the hook, or return undefined to pass.`);
    yield answer as Answer;
  }
}

function find(types: TypeFacts, name: string, file: string | undefined): TypeInfo | undefined {
  const { compiler, trails } = types.mapper;
  const primitive = compiler.primitiveNamed(name);
  if (primitive) return types.of({ type: primitive, trail: trails.exact(primitive) });
  const declaration = types.search.find(name, file);
  return declaration && types.ofDeclared(declaration);
}
