import type * as ts from "typescript";
import { type Call, type CallFinder, callFinder, type StubName, type Uses } from "../compiler/calls.js";
import type { Compiler, Node } from "../compiler/port.js";
import { type Options, withOptions } from "../config/options.js";
import { Code, type Diagnostic, DiagnosticError, fail, isError, lineAndColumn } from "../diagnostics.js";
import type { Fragment } from "../graph/graph.js";
import type { Mapper } from "../mapper/mapper.js";
import { inOrderOf } from "../mapper/order.js";
import { followWritten } from "../mapper/trails/follow.js";
import { memberOrder } from "../mapper/trails/keys.js";
import { candidateOf } from "../mapper/members.js";
import { memoize, remember } from "../memoize.js";
import { garbledText } from "./encoding.js";
import { injectionsOf, labelOf } from "./inject.js";
import { toLiteral, toThrow } from "./literal.js";
import { type Outcome, Schemas } from "./schemas.js";

/** One change to a file. Each `code` is a JavaScript expression that needs no parentheses as an argument. */
export type Edit =
  | { kind: "replace"; node: Node; code: string }
  | { kind: "addArguments"; node: Call; codes: string[] }
  | { kind: "removeImport"; node: Node };

/** All that is to be done to one file, whichever host does it. */
export interface FilePlan {
  file: ts.SourceFile;
  edits: Edit[];
  /** Names that the file must declare with `var`, to keep hoisted schemas in. */
  variables: string[];
  diagnostics: Diagnostic[];
}

/** Plans the files of one program under one project's options. Make a new one when either changes. */
export class Planner {
  readonly schemas: Schemas;
  private readonly finder: CallFinder;
  private readonly plans = new Map<string, FilePlan | undefined>();

  constructor(
    readonly compiler: Compiler,
    readonly options: Options,
  ) {
    this.schemas = new Schemas(compiler);
    this.finder = callFinder(compiler);
  }

  /** `undefined` for a file in which there is nothing to do. */
  plan(fileName: string): FilePlan | undefined {
    return remember(this.plans, fileName, () => {
      const found = this.usesIn(fileName);
      const plan = found && this.planFile(found.file, found.uses);
      return plan?.edits.length ? plan : undefined;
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

  private planFile(file: ts.SourceFile, { stubCalls, escapes, wrapperCalls, spentImports }: Uses): FilePlan {
    const { compiler } = this;
    const plan: FilePlan = { file, edits: [], variables: [], diagnostics: [] };

    for (const { name, call } of stubCalls) {
      plan.edits.push({
        kind: "replace",
        node: call,
        code: this.codeFor(plan, call, () => this.ofStub(name, call)),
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
      const codes: string[] = Array(injections.at(-1)!.position + 1 - given).fill("void 0");
      for (const { position, label, options: fixed, root } of injections) {
        codes[position - given] = this.codeFor(plan, call, () => {
          const options = withOptions(this.options, fixed(), "InjectSchema", { inCall: true });
          return {
            options,
            outcome: this.schemas.one({ label, place: compiler.placeOf(call), options, root }),
          };
        });
      }
      plan.edits.push({ kind: "addArguments", node: call, codes });
    }
    for (const node of spentImports) plan.edits.push({ kind: "removeImport", node });
    plan.diagnostics.sort((a, b) => a.place!.start - b.place!.start);
    return plan;
  }

  private ofStub(name: StubName, call: ts.CallExpression): { options: Options; outcome: Outcome } {
    const { compiler, schemas } = this;
    const [typeNode] = call.typeArguments ?? [];
    if (!typeNode) {
      const example = name === "schemaOf" ? "schemaOf<User>()" : "schemasOf<{ User: User }>()";
      fail(Code.noTypeArgument, `${name} needs a type argument, as in ${example}.`);
    }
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
    const request = { label: labelOf(compiler, typeNode), place: compiler.placeOf(call), options };
    if (name === "schemaOf")
      return {
        options,
        outcome: schemas.one({ ...request, root: (mapper) => mapper.schemaOfWritten(typeNode) }),
      };
    if (options.id !== undefined)
      fail(Code.badOption, 'The option "id" does not go with schemasOf, which gives each schema its name.');
    return { options, outcome: schemas.set({ ...request, root: (mapper) => namedRoots(mapper, typeNode) }) };
  }

  /** The expression for one schema, or one that throws if it cannot be made. */
  private codeFor(plan: FilePlan, node: Node, make: () => { options: Options; outcome: Outcome }): string {
    const place = this.compiler.placeOf(node);
    let diagnostics: readonly Diagnostic[];
    try {
      const { options, outcome } = make();
      diagnostics = outcome.diagnostics;
      if (outcome.value) {
        const literal = toLiteral(outcome.value);
        plan.diagnostics.push(...diagnostics, ...garbledText(this.compiler, literal, place));
        return options.hoist ? hoisted(plan, literal) : literal;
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

/** Built on first use rather than at the top, so that it is there even in a cycle of imports. */
function hoisted({ file, variables }: FilePlan, literal: string): string {
  // The hash keeps apart the variables of scripts, which share one scope.
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  let name = `schema${variables.length}_${createHash("sha256").update(literal).digest("hex").slice(0, 8)}`;
  while (file.text.includes(name)) name += "_";
  variables.push(name);
  return `(${name} || (${name} = ${literal}))`;
}

/** The members of the type argument of `schemasOf`. */
function namedRoots(mapper: Mapper, typeNode: Node): Map<string, Fragment> {
  const { compiler, trails } = mapper;
  const type = compiler.typeAt(typeNode);
  const isObject = compiler.intersectionParts(type).every((part) => compiler.shapeOf(part).kind === "object");
  if (!isObject || compiler.indexesOf(type).length > 0) {
    fail(
      Code.notNamedTypes,
      "schemasOf needs an object type from name to type, as in schemasOf<{ User: User; Order: Order }>().",
    );
  }
  const trail = followWritten(trails, typeNode, trails.scopeAround(typeNode));
  const members = inOrderOf(compiler, compiler.membersOf(type), memberOrder(trails, trail));
  return new Map(members.map((member) => [member.name, candidateOf(mapper, trail, member).schema()]));
}
