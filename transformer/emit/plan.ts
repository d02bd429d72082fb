import type * as ts from "typescript";
import type { SchemaObject } from "../../runtime/schema/schema.js";
import { LOST_RULES } from "../../runtime/validate/marks.js";
import { type Call, type CallFinder, callFinder, type StubName, type Uses } from "../compiler/calls.js";
import type { Compiler, Copy, Node } from "../compiler/port.js";
import { type Options, withOptions } from "../config/options.js";
import { atLevels } from "../config/warnings.js";
import { Code, type Diagnostic, DiagnosticError, fail, isError, lineAndColumn } from "../diagnostics.js";
import type { Fragment } from "../graph/graph.js";
import type { Mapper } from "../mapper/mapper.js";
import { schemasOfMembers } from "../mapper/roots.js";
import { mentionsValidatorTags } from "../mapper/tags/validator-tags.js";
import { lazy, memoize, remember } from "../memoize.js";
import { garbledText } from "./encoding.js";
import { routeDefaults } from "./fastify-routes.js";
import { declared, type Edit, emptyPlan, type FilePlan, hoisted } from "./file-plan.js";
import { type Injection, injectionsOf, labelOf, unservedWarning } from "./inject.js";
import { toLiteral, toThrow } from "./literal.js";
import { type Request, type RuleUse, type SchemaResult, Schemas } from "./schemas.js";
import { unpublishedTagsIn } from "./unpublished-tags.js";
import {
  includesUndefined,
  isValidated,
  keepsShape,
  resultOf,
  SELF_CONTAINED,
  typed,
} from "./typed-calls.js";
import type { ValidatorCall } from "./validators/call.js";

export type { Edit, FilePlan };

const EXAMPLES: Record<StubName, string> = {
  schemaOf: "schemaOf<User>()",
  schemasOf: "schemasOf<{ User: User }>()",
  guardOf: "guardOf<User>()",
};

/** A call's schema, and how to write it. */
export interface Product {
  options: Options;
  outcome: SchemaResult;
  write(schema: SchemaObject): string;
}

/** Plans the files of one program under one project's options. Make a new one when either changes. */
export class Planner {
  private readonly finder: CallFinder;
  private readonly mayHaveRules = lazy(() => mentionsValidatorTags(this.compiler));
  private readonly plans = new Map<string, FilePlan | undefined>();

  constructor(
    readonly compiler: Compiler,
    readonly options: Options,
    readonly schemas: Schemas = new Schemas(compiler),
  ) {
    this.finder = callFinder(compiler);
  }

  /** `undefined` for a file in which there is nothing to do. */
  plan(fileName: string): FilePlan | undefined {
    return remember(this.plans, fileName, () => {
      const found = this.usesIn(fileName);
      let plan = found && this.planFile(found.file, found.uses);
      for (const warning of atLevels(unpublishedTagsIn(this.compiler, fileName), this.options.warnings))
        (plan ??= emptyPlan(this.compiler.adapter.file(fileName)!)).diagnostics.push(warning);
      return plan?.edits.length || plan?.diagnostics.length ? plan : undefined;
    });
  }

  /** The plans of those files that have one. Knowing all calls first saves TypeScript 7 many round trips. */
  planAll(fileNames: readonly string[]): FilePlan[] {
    const calls = fileNames.flatMap((name) => this.usesIn(name)?.uses.stubCalls ?? []);
    for (const { call } of calls.reverse())
      call.typeArguments?.forEach((node) => this.compiler.adapter.expect?.(node));
    return fileNames.flatMap((name) => this.plan(name) ?? []);
  }

  private readonly usesIn = memoize((fileName: string) => {
    const { adapter } = this.compiler;
    const file = this.finder.mayHaveUses(adapter.textOf(fileName)) ? adapter.file(fileName) : undefined;
    return file && !file.isDeclarationFile ? { file, uses: this.finder.usesIn(file) } : undefined;
  });

  private planFile(file: ts.SourceFile, uses: Uses): FilePlan {
    const { stubCalls, toolCalls, escapes, wrapperCalls, unserved, unusedImports } = uses;
    const { compiler } = this;
    const plan = emptyPlan(file);

    // The mentions of our functions that the edits take away.
    const gone: Node[] = stubCalls.map(({ call }) => call);

    for (const { name, call } of stubCalls) {
      plan.edits.push({
        kind: "replace",
        node: call,
        code: this.codeFor(plan, call, () => this.ofStub(plan, name, call)),
      });
    }
    for (const site of toolCalls) {
      const edit = this.toolsEdit(plan, site);
      if (edit.kind === "replace") gone.push(edit.node);
      plan.edits.push(edit);
    }
    for (const { name, node } of escapes) {
      const cure =
        name in EXAMPLES ? "Call it, or give your function an InjectSchema<T> parameter." : "Call it.";
      const message = `${name} exists only at build time, so it cannot be passed around as a value. ${cure}`;
      const code = this.codeFor(plan, node, () => fail(Code.usedAsValue, message));
      const isShorthand = node.parent.kind === compiler.adapter.SyntaxKind.ShorthandPropertyAssignment;
      const owner = isShorthand ? node.parent.parent : node;
      plan.edits.push({ kind: "replace", node: owner, code });
    }
    for (const call of wrapperCalls) {
      const { given, injections, errors } = injectionsOf(compiler, call);
      plan.diagnostics.push(...errors);
      if (injections.length === 0) continue;
      if (injections[0]!.isValidatorOf) {
        const edit = this.validatorEdit(plan, call, given, injections[0]!);
        if (edit.kind === "replace") gone.push(edit.node);
        plan.edits.push(edit);
        continue;
      }
      const codes: string[] = Array(injections.at(-1)!.position + 1 - given).fill("void 0");
      for (const injection of injections)
        codes[injection.position - given] = this.codeFor(plan, call, () =>
          this.ofInjection(plan, call, injection),
        );
      plan.edits.push({ kind: "addArguments", node: call, codes });
    }
    const warnings = unserved.map((wrapper) => unservedWarning(compiler, wrapper));
    plan.diagnostics.push(...atLevels(warnings, this.options.warnings));
    for (const node of unusedImports(gone)) plan.edits.push({ kind: "removeImport", node });
    plan.diagnostics.sort((a, b) => a.place!.start - b.place!.start);
    return plan;
  }

  /** Replaces the callee where that can be done, and otherwise passes it the schema with its code. */
  private validatorEdit(plan: FilePlan, call: Call, given: number, injection: Injection): Edit {
    const { compiler } = this;
    const { canBind } = require("./validators/validator.js") as typeof import("./validators/validator.js");
    const isBound = canBind(compiler, plan.file, call);
    const absent = [...(call.typeArguments ?? [])][1];
    const code = this.codeFor(plan, call, () =>
      this.ofValidator(plan, call, injection, {
        isBound,
        absent: absent && compiler.typeAt(absent),
        result: resultOf(compiler, call),
      }),
    );
    return isBound
      ? { kind: "replace", node: call.expression, code }
      : { kind: "addArguments", node: call, codes: given === 0 ? ["void 0", code] : [code] };
  }

  /** As `validatorEdit`, with the options at the second position. */
  private toolsEdit(plan: FilePlan, { name, call }: Uses["toolCalls"][number]): Edit {
    const { canBind } = require("./validators/validator.js") as typeof import("./validators/validator.js");
    const { toolsProduct } = require("./tools/index.js") as typeof import("./tools/index.js");
    const isBound = canBind(this.compiler, plan.file, call);
    const code = this.codeFor(plan, call, () => toolsProduct(this, plan, { name, call, isBound }));
    return isBound
      ? { kind: "replace", node: call.expression, code }
      : { kind: "addArguments", node: call, codes: call.arguments.length < 2 ? ["void 0", code] : [code] };
  }

  private ofValidator(
    plan: FilePlan,
    call: Call,
    injection: Injection,
    more: Pick<ValidatorCall, "isBound" | "absent" | "result">,
  ): Product {
    // Loaded here, since most builds make no validator.
    const { validatorProduct } = require("./validators/call.js") as typeof import("./validators/call.js");
    injection.options();
    const optionsIn = (copy: Copy) => {
      const itsCall = copy.nodeFor(call) as Call | undefined;
      return itsCall && injection.validatorOptions!(copy.compiler, itsCall);
    };
    const options = injection.validatorOptions!(this.compiler, call)!;
    return validatorProduct(this, plan, { ...injection, call, options, optionsIn, ...more });
  }

  private ofInjection(plan: FilePlan, call: Call, injection: Injection): Product {
    if (injection.validatorOptions) return this.ofValidator(plan, call, injection, { isBound: false });
    const { label, root } = injection;
    const options = withOptions(this.options, injection.options(), "InjectSchema", { inCall: true });
    const request = { label, place: this.compiler.placeOf(call), options, root };
    const write = (schema: SchemaObject) => {
      // The wrapper may hand the schema to a validator, which must not pass over the type's rules.
      const lost = this.rulesOf(request).map(({ name }) => name);
      const literal = toLiteral(schema);
      const code =
        lost.length > 0
          ? `Object.defineProperty(${literal},"${LOST_RULES}",{value:${toLiteral(lost)}})`
          : literal;
      return options.hoist ? hoisted(plan, code) : code;
    };
    return { options, outcome: this.schemas.one(request), write };
  }

  /** The rules that a type has, and that its plain schema leaves out. */
  private rulesOf(request: Request<Fragment>): RuleUse[] {
    if (!this.mayHaveRules()) return [];
    return this.schemas.one({ ...request, options: { ...request.options, hooks: true } }).rules ?? [];
  }

  private ofStub(plan: FilePlan, name: StubName, call: ts.CallExpression): Product {
    const { compiler, schemas } = this;
    const [typeNode] = call.typeArguments ?? [];
    if (!typeNode) fail(Code.noTypeArgument, `${name} needs a type argument, as in ${EXAMPLES[name]}.`);
    const [argument] = call.arguments;
    const given =
      argument &&
      compiler.constantOf(argument, (node) => {
        const message = `The options of ${name} are read at build time, but ${labelOf(compiler, node)} is not constant. Write a literal, or use a const.`;
        return fail(Code.notConstant, message, compiler.placeOf(node));
      });
    const over = (defaults: Options) => withOptions(defaults, given, "this call", { inCall: true });
    let options = over(this.options);
    if (options.target === "fastify" && name === "schemaOf")
      options = over({ ...this.options, ...routeDefaults(compiler, call) });
    const isChecked = name === "guardOf" || isValidated(compiler, call);
    if (isChecked && keepsShape(given)) options = typed(options);
    const request = { label: labelOf(compiler, typeNode), place: compiler.placeOf(call), options };
    const root = (mapper: Mapper) => mapper.schemaOfWritten(typeNode);
    const [rule] = isChecked ? this.rulesOf({ ...request, root }) : [];
    if (rule) {
      const message = `${rule.path}: @rule ${rule.name} is a check in code, which ${name} cannot hold. Use validatorOf<${request.label}>({ rules }).`;
      throw new DiagnosticError([{ severity: "error", code: Code.unmetRule, message, related: rule.place }]);
    }
    if (name === "guardOf") {
      const { guardCode } = require("./validators/guard.js") as typeof import("./validators/guard.js");
      const acceptsUndefined = includesUndefined(compiler, compiler.typeAt(typeNode));
      return {
        options,
        outcome: schemas.one({ ...request, options: { ...options, ...SELF_CONTAINED }, root }),
        write: (schema) => {
          const { unknownFormats } =
            require("./validators/unknown-formats.js") as typeof import("./validators/unknown-formats.js");
          for (const warning of atLevels(unknownFormats(compiler, schema, request.label), options.warnings))
            plan.diagnostics.push({ ...warning, place: request.place });
          return declared(compiler, plan, "guard", guardCode(schema, request.label, acceptsUndefined));
        },
      };
    }
    const write = literalWriter(plan, options);
    if (name === "schemaOf") return { options, outcome: schemas.one({ ...request, root }), write };
    if (options.id !== undefined)
      fail(Code.badOption, 'The option "id" does not go with schemasOf, which gives each schema its name.');
    return {
      options,
      write,
      outcome: schemas.set({ ...request, root: (mapper) => namedRoots(mapper, typeNode) }),
    };
  }

  /** The expression for one schema, or one that throws if it cannot be made. */
  private codeFor(plan: FilePlan, node: Node, make: () => Product): string {
    const place = this.compiler.placeOf(node);
    let diagnostics: readonly Diagnostic[];
    try {
      const { options, outcome, write } = make();
      diagnostics = outcome.diagnostics;
      if (outcome.value) {
        const code = write(outcome.value);
        const text = plan.functions.find((it) => it.startsWith(`function ${code} `)) ?? code;
        const garbled = atLevels(garbledText(this.compiler, text, place), options.warnings);
        plan.diagnostics.push(...diagnostics, ...garbled);
        return code;
      }
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      diagnostics = error.diagnostics.map((diagnostic) => ({ ...diagnostic, place }));
    }
    for (const diagnostic of diagnostics) plan.diagnostics.push(diagnostic);
    const { code, message } = diagnostics.find(isError)!;
    return toThrow(
      `The build could not make the schema on line ${lineAndColumn(place).line}. ${code}: ${message}`,
    );
  }
}

function literalWriter(plan: FilePlan, { hoist }: Options): Product["write"] {
  return (schema) => (hoist ? hoisted(plan, toLiteral(schema)) : toLiteral(schema));
}

/** The members of the type argument of `schemasOf`. */
function namedRoots(mapper: Mapper, typeNode: Node): Map<string, Fragment> {
  const { compiler } = mapper;
  const type = compiler.typeAt(typeNode);
  const isObject = compiler.intersectionParts(type).every((part) => compiler.shapeOf(part).kind === "object");
  if (!isObject || compiler.indexesOf(type).length > 0) {
    fail(
      Code.notNamedTypes,
      "schemasOf needs an object type from name to type, as in schemasOf<{ User: User; Order: Order }>().",
    );
  }
  return schemasOfMembers(mapper, typeNode);
}
