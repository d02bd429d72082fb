// `toolOf(fn)` and `toolsOf(object)`: for each function, what a model reads and the validators around its call.
import type * as ts from "typescript";
import { argumentOptions, RESULT_OPTIONS } from "../../../runtime/tools/create.js";
import type { Tool, ToolTarget } from "../../../runtime/tools/types.js";
import type { SchemaObject } from "../../../runtime/schema/schema.js";
import type { Call, ToolStubName } from "../../compiler/calls.js";
import type { Compiler, Copy } from "../../compiler/port.js";
import { withOptions } from "../../config/options.js";
import { atLevels } from "../../config/warnings.js";
import { Code, type Diagnostic, DiagnosticError, fail, isError } from "../../diagnostics.js";
import { SignatureMapper } from "../../mapper/signatures.js";
import { declared, type FilePlan, imported } from "../file-plan.js";
import { toLiteral } from "../literal.js";
import type { Planner, Product } from "../plan.js";
import { type ValidatorCall, validatorProduct } from "../validators/call.js";
import { type FixedOptions, ValidatorCallOptions } from "../validators/options.js";
import { argumentsOf, argumentsSchema } from "./arguments.js";
import { functionAt, methodsAt, type ToolFunction } from "./functions.js";
import { faultsOfCount, faultsOfList, faultsOfTool, LIMITS } from "./limits.js";
import { inputSchemaOf, outputSchemaOf } from "./listings.js";

export interface ToolsCall {
  name: ToolStubName;
  call: ts.CallExpression;
  /** Whether to write a function that stands for the stub, and not the argument to pass to it. */
  isBound: boolean;
}

export function toolsProduct(planner: Planner, plan: FilePlan, site: ToolsCall): Product {
  const { compiler } = planner;
  const { name, call, isBound } = site;
  const [source] = call.arguments;
  const isSpread = [...call.arguments].some(({ kind }) => kind === compiler.adapter.SyntaxKind.SpreadElement);
  if (!source || isSpread)
    fail(Code.notATool, `${name} needs its arguments written out, as in ${name}(desk).`);

  const writer = new ToolWriter(planner, plan, site);
  const readers =
    name === "toolsOf"
      ? methodsAt(compiler, source)
      : [() => functionAt(compiler, source, writer.text("name"))];
  writer.report(faultsOfCount(readers.length, writer.target));
  const tools = readers.flatMap((read) => writer.attempt(() => writer.write(read())) ?? []);
  const listings = tools.map((tool) => tool.listing);
  writer.report(faultsOfList(listings, writer.target));

  const { options, diagnostics } = writer;
  const built = name === "toolsOf" ? `[${tools.map((tool) => tool.code)}]` : tools[0]?.code;
  const bound = () => `${imported(plan, "schema-of/internal/tools")}.toolsFor(${built})`;
  return {
    options,
    outcome: { value: diagnostics.some(isError) ? undefined : {}, diagnostics, dependencies: () => [] },
    write: () => declared(compiler, plan, "tools", isBound ? bound() : built!),
  };
}

/** Writes the tools of one call, and gathers the messages about all of them. */
class ToolWriter {
  readonly diagnostics: Diagnostic[] = [];
  readonly options: Planner["options"];
  readonly target: ToolTarget;
  private readonly compiler: Compiler;
  private readonly given: ValidatorCallOptions;

  constructor(
    private readonly planner: Planner,
    private readonly plan: FilePlan,
    private readonly site: ToolsCall,
  ) {
    this.compiler = planner.compiler;
    this.given = ValidatorCallOptions.of(this.compiler, site.call, 1);
    this.options = withOptions(planner.options, { warnings: this.given.constant("warnings") }, "this call");
    const target = this.text("target") ?? "mcp";
    if (!Object.hasOwn(LIMITS, target))
      fail(Code.badOption, `The target of a tool must be one of ${Object.keys(LIMITS).join(", ")}.`);
    this.target = target as ToolTarget;
  }

  /** An option that only the build reads. */
  text(name: "target" | "name"): string | undefined {
    const { compiler, given } = this;
    if (given.typeOf(name) === undefined) return undefined;
    const written = compiler.constantOf(given.argument!, () => undefined) as
      Record<string, unknown> | undefined;
    const value = written?.[name] ?? given.constant(name);
    if (typeof value === "string") return value;
    return fail(
      Code.notConstant,
      `The option "${name}" is read at build time, but is not constant. Write it in the call.`,
    );
  }

  write(tool: ToolFunction): { listing: Omit<Tool, "call">; code: string } | undefined {
    const { compiler, target } = this;
    const { name, description, key, signature } = tool;
    const parameters = argumentsOf(compiler, tool, target);
    const lone = signature.parameters[parameters.findIndex(({ from }) => from === "members")];
    const input = this.validator(argumentOptions(target), {
      label: name,
      type: compiler.primitiveNamed("any")!,
      result: lone?.type,
      root: (mapper) => argumentsSchema(mapper, tool, parameters),
    });
    const returnsNothing = compiler.valuesOf(signature.awaited).length === 0;
    const output = returnsNothing
      ? undefined
      : this.validator(
          { ...RESULT_OPTIONS, ...FOR_ARGUMENTS_ALONE },
          {
            label: `${name}()`,
            type: signature.awaited,
            root: (mapper) => new SignatureMapper(mapper, tool).result(),
            encodesOnly: true,
          },
        );
    if (!input || (!output && !returnsNothing)) return undefined;

    const { schema: inputSchema, diagnostics } = inputSchemaOf(input.schema, name, target);
    const outputSchema = output && outputSchemaOf(output.schema, `${name}()`, target);
    const listing = { name, description, target, inputSchema, ...(outputSchema && { outputSchema }) };
    // With a schema alone we cannot know that it is a tool's, so there these are warnings.
    this.report(atLevels(diagnostics, { [Code.overVendorLimit]: "error", ...this.options.warnings }));
    this.report(faultsOfTool(listing));
    const validators = `{input:${input.code}${output ? `,output:${output.code}` : ""}}`;
    return { listing, code: `Object.assign(${toLiteral({ listing, key, parameters })},${validators})` };
  }

  /** A fault of one tool does not hide those of the others. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      return void this.report(error.diagnostics);
    }
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const place = this.compiler.placeOf(this.site.call);
    for (const diagnostic of atLevels(diagnostics, this.options.warnings))
      this.diagnostics.push({ ...diagnostic, place });
  }

  private validator(
    fixed: FixedOptions,
    subject: Pick<ValidatorCall, "label" | "type" | "result" | "root" | "encodesOnly">,
  ): { schema: SchemaObject; code: string } | undefined {
    const { call, isBound } = this.site;
    const optionsIn = (copy: Copy) => {
      const itsCall = copy.nodeFor(call) as Call | undefined;
      return itsCall && ValidatorCallOptions.of(copy.compiler, itsCall, 1);
    };
    const options = this.given.with(fixed);
    // A model reads the descriptions, and both directions need every member, whatever the project publishes.
    const base = {
      ...this.planner.options,
      descriptions: true,
      context: undefined,
      additionalProperties: false,
    };
    const site = { ...subject, call, isBound, options, optionsIn, base };
    const { outcome, write } = validatorProduct(this.planner, this.plan, site);
    this.report(outcome.diagnostics);
    return outcome.value && { schema: outcome.value, code: write(outcome.value) };
  }
}

const FOR_ARGUMENTS_ALONE: FixedOptions = {
  lenient: undefined,
  defaults: undefined,
  strip: undefined,
  nullAsAbsent: undefined,
  rules: undefined,
};
