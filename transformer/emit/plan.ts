import type * as ts from "typescript";
import type { SchemaObject } from "../../runtime/schema/schema.js";
import { type Call, type CallFinder, callFinder, type StubName, type Uses } from "../compiler/calls.js";
import type { Compiler, Node, Type } from "../compiler/port.js";
import { type Options, withOptions } from "../config/options.js";
import { atLevels } from "../config/warnings.js";
import { Code, type Diagnostic, DiagnosticError, fail, isError, lineAndColumn } from "../diagnostics.js";
import type { Fragment } from "../graph/graph.js";
import type { Mapper } from "../mapper/mapper.js";
import { schemasOfMembers } from "../mapper/roots.js";
import { memoize, remember } from "../memoize.js";
import { garbledText } from "./encoding.js";
import { declared, type Edit, type FilePlan, hoisted } from "./file-plan.js";
import { type Injection, injectionsOf, labelOf, unservedWarning } from "./inject.js";
import { toLiteral, toThrow } from "./literal.js";
import { type SchemaResult, Schemas } from "./schemas.js";
import { isValidated, keepsShape, typed } from "./typed-calls.js";
import { ValidatorCallOptions } from "./validator-options.js";

export type { Edit, FilePlan };

/** A validator or a guard reads one self-contained schema, whatever the project's options are. */
const SELF_CONTAINED = {
  target: "draft-2020-12",
  refs: "auto",
  refPrefix: "",
  unions: "anyOf",
  schemaKeyword: true,
} as const;

const EXAMPLES: Record<StubName, string> = {
  schemaOf: "schemaOf<User>()",
  schemasOf: "schemasOf<{ User: User }>()",
  guardOf: "guardOf<User>()",
};

/** A call's schema, and how to write it. */
interface Product {
  options: Options;
  outcome: SchemaResult;
  write(schema: SchemaObject): string;
}

/** Plans the files of one program under one project's options. Make a new one when either changes. */
export class Planner {
  private readonly finder: CallFinder;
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
      const plan = found && this.planFile(found.file, found.uses);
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
    const { stubCalls, escapes, wrapperCalls, unserved, unusedImports } = uses;
    const { compiler } = this;
    const plan: FilePlan = { file, edits: [], variables: [], functions: [], imports: [], diagnostics: [] };

    // The mentions of our functions that the edits take away.
    const gone: Node[] = stubCalls.map(({ call }) => call);

    for (const { name, call } of stubCalls) {
      plan.edits.push({
        kind: "replace",
        node: call,
        code: this.codeFor(plan, call, () => this.ofStub(plan, name, call)),
      });
    }
    for (const { name, node } of escapes) {
      const message = `${name} exists only at build time, so it cannot be passed around as a value. Call it, or give your function an InjectSchema<T> parameter.`;
      const code = this.codeFor(plan, node, () => fail(Code.usedAsValue, message));
      const isShorthand = node.parent.kind === compiler.adapter.SyntaxKind.ShorthandPropertyAssignment;
      const owner = isShorthand ? node.parent.parent : node;
      plan.edits.push({ kind: "replace", node: owner, code });
    }
    for (const call of wrapperCalls) {
      const { given, injections } = injectionsOf(compiler, call);
      if (injections.length === 0) continue;
      if (injections[0]!.isForValidator) {
        const edit = this.validatorEdit(plan, call, given, injections[0]!);
        if (edit.kind === "replace") gone.push(edit.node);
        plan.edits.push(edit);
        continue;
      }
      const codes: string[] = Array(injections.at(-1)!.position + 1 - given).fill("void 0");
      for (const { position, label, options: fixed, root } of injections) {
        codes[position - given] = this.codeFor(plan, call, () => {
          const options = withOptions(this.options, fixed(), "InjectSchema", { inCall: true });
          const outcome = this.schemas.one({ label, place: compiler.placeOf(call), options, root });
          return { options, outcome, write: literalWriter(plan, options) };
        });
      }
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
    // Loaded here, since most builds make no validator.
    const { boundValidator, canBind, compileValidator } =
      require("./validator.js") as typeof import("./validator.js");
    const { label, root, type } = injection;
    const place = compiler.placeOf(call);
    const isBound = canBind(compiler, plan.file, call);
    const code = this.codeFor(plan, call, () => {
      injection.options();
      const callOptions = new ValidatorCallOptions(compiler, call);
      const [decode, additionalProperties] = ["decode", "additionalProperties"].map((it) =>
        callOptions.flag(it),
      );
      const warnings = callOptions.constant("warnings");
      const options = {
        ...typed(
          withOptions(this.options, { ...SELF_CONTAINED, additionalProperties, warnings }, "this call"),
        ),
        decode,
      };
      // The call's own context is applied at run time, in place of the project's.
      if (!callOptions.mayBe("context", undefined)) options.context = undefined;
      const write = (schema: SchemaObject) => {
        const absent = [...(call.typeArguments ?? [])][1];
        const compiled = compileValidator(compiler, {
          schema,
          label,
          options: callOptions,
          built: { decode, additionalProperties },
          acceptsUndefined: includesUndefined(compiler, type),
          absent: absent && compiler.typeAt(absent),
        });
        for (const warning of atLevels(compiled.warnings, options.warnings))
          plan.diagnostics.push({ ...warning, place });
        this.warnOfFormats(plan, call, schema, label, options, call.arguments?.[0]);
        return declared(
          compiler,
          plan,
          "validator",
          isBound ? boundValidator(plan, compiled) : compiled.code,
        );
      };
      return { options, outcome: this.schemas.one({ label, place, options, root }), write };
    });
    return isBound
      ? { kind: "replace", node: call.expression, code }
      : { kind: "addArguments", node: call, codes: given === 0 ? ["void 0", code] : [code] };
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
    // Fastify deletes every header that a closed schema does not list.
    if (options.target === "fastify" && isValueOf(compiler, call, "headers"))
      options = over({ ...this.options, additionalProperties: true });
    if ((name === "guardOf" || isValidated(compiler, call)) && keepsShape(given)) options = typed(options);
    const request = { label: labelOf(compiler, typeNode), place: compiler.placeOf(call), options };
    const root = (mapper: Mapper) => mapper.schemaOfWritten(typeNode);
    if (name === "guardOf") {
      const { guardCode } = require("./guard.js") as typeof import("./guard.js");
      const acceptsUndefined = includesUndefined(compiler, compiler.typeAt(typeNode));
      return {
        options,
        outcome: schemas.one({ ...request, options: { ...options, ...SELF_CONTAINED }, root }),
        write: (schema) => {
          this.warnOfFormats(plan, call, schema, request.label, options);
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

  private warnOfFormats(
    plan: FilePlan,
    call: Call,
    schema: SchemaObject,
    label: string,
    { warnings }: Options,
    argument?: Node,
  ): void {
    const { unknownFormats } = require("./unknown-formats.js") as typeof import("./unknown-formats.js");
    for (const warning of atLevels(unknownFormats(this.compiler, schema, label, argument), warnings))
      plan.diagnostics.push({ ...warning, place: this.compiler.placeOf(call) });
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

/** Whether a call is the value of a property or a variable of this name. */
function isValueOf(compiler: Compiler, call: ts.CallExpression, name: string): boolean {
  const holder = call.parent as ts.PropertyAssignment | ts.VariableDeclaration;
  return holder.initializer === call && compiler.textOf(holder.name).replace(/["']/g, "") === name;
}

function literalWriter(plan: FilePlan, { hoist }: Options): Product["write"] {
  return (schema) => (hoist ? hoisted(plan, toLiteral(schema)) : toLiteral(schema));
}

/** No schema can say so, but a validator of `T | undefined` takes `undefined`. */
function includesUndefined(compiler: Compiler, type: Type): boolean {
  return compiler.unionMembers(type).some((member) => compiler.shapeOf(member).kind === "undefined");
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
