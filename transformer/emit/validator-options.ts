import type { Call } from "../compiler/calls.js";
import type { Compiler, Type } from "../compiler/port.js";
import { Code, fail } from "../diagnostics.js";

/**
 * What the build can tell of the options in a call of `validatorOf`. They need not be constant, so their
 * type is asked which values each may have.
 */
export class ValidatorCallOptions {
  /** `undefined` if the type says nothing. */
  private readonly alternatives: readonly Type[] | undefined;

  constructor(
    private readonly compiler: Compiler,
    call: Call,
  ) {
    const { adapter } = compiler;
    const [argument] = call.arguments ?? [];
    const types = argument
      ? compiler.unionMembers(adapter.checker.getTypeAtLocation(argument))
      : [compiler.undefinedType()];
    const isTelling = (type: Type) =>
      compiler
        .intersectionParts(type)
        .every((part) => /^(?:object|undefined)$/.test(compiler.shapeOf(part).kind));
    const isSpread = argument?.kind === adapter.SyntaxKind.SpreadElement;
    this.alternatives = !isSpread && types.every(isTelling) ? types : undefined;
  }

  /** Whether an option may have this value. `undefined` stands for an option that is left out. */
  mayBe(name: string, value: string | boolean | undefined): boolean {
    const { compiler } = this;
    const admits = (type: Type) => {
      const shape = compiler.shapeOf(type);
      if (shape.kind === "literal") return shape.value === value;
      return shape.kind === "undefined"
        ? value === undefined
        : shape.kind !== "function" && shape.kind !== "object";
    };
    return (
      this.alternatives?.some((type) => {
        if (compiler.shapeOf(type).kind === "undefined") return value === undefined;
        const member = compiler.membersOf(type).find((it) => it.name === name);
        if (!member) return value === undefined || compiler.indexesOf(type).length > 0;
        return (member.optional && value === undefined) || compiler.unionMembers(member.type).some(admits);
      }) ?? true
    );
  }

  /** Whether an option is there and may be `true`, as that of `const options = { lenient: true }` is. */
  isLikelyOn(name: string): boolean {
    return this.mayBe(name, true) && !this.mayBe(name, undefined);
  }

  /** An option whose value is a literal or an object of literals, and which only the build reads. */
  constant(name: string): unknown {
    const { compiler } = this;
    const valueOf = (type: Type): unknown => {
      const shape = compiler.shapeOf(type);
      if (shape.kind === "literal") return shape.value;
      if (shape.kind === "object")
        return Object.fromEntries(compiler.membersOf(type).map((it) => [it.name, valueOf(it.type)]));
      return fail(
        Code.notConstant,
        `The option "${name}" of validatorOf is read at build time, but is not constant. Write it in the call, or use "as const".`,
      );
    };
    const [member] = (this.alternatives ?? [])
      .filter((type) => compiler.shapeOf(type).kind !== "undefined")
      .flatMap((type) => compiler.membersOf(type).filter((it) => it.name === name && !it.optional));
    return member && valueOf(member.type);
  }

  /** An option that changes the schema. Under a type that says nothing, the validator refuses it at run time. */
  flag(name: string): boolean | undefined {
    const { compiler } = this;
    const isDeclared = this.alternatives?.some(
      (type) =>
        compiler.shapeOf(type).kind !== "undefined" &&
        compiler.membersOf(type).some((it) => it.name === name),
    );
    if (!isDeclared) return undefined;
    const [mayBeOn, mayBeOff, mayBeAbsent] = [true, false, undefined].map((value) => this.mayBe(name, value));
    if (mayBeOn && (mayBeOff || mayBeAbsent))
      fail(
        Code.notConstant,
        `The option "${name}" of validatorOf is read at build time, but is not constant. Write true or false in the call, or use "as const".`,
      );
    return mayBeOn ? true : mayBeAbsent ? undefined : false;
  }
}
