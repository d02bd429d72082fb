import type { Call } from "../../compiler/calls.js";
import type { Compiler, Member, Node, Type } from "../../compiler/port.js";
import { Code, fail } from "../../diagnostics.js";

/** Options that are set, or taken away, on top of those that a call gives. */
export type FixedOptions = Readonly<Record<string, string | boolean | undefined>>;

/**
 * What the build can tell of the options in a call of `validatorOf`. They need not be constant, so their
 * type is asked which values each may have.
 */
export class ValidatorCallOptions {
  /** `undefined` if the type says nothing. */
  private readonly alternatives: readonly Type[] | undefined;

  static of(compiler: Compiler, call: Call, position: number = 0): ValidatorCallOptions {
    const { adapter } = compiler;
    const argument = [...(call.arguments ?? [])][position];
    if (argument?.kind === adapter.SyntaxKind.SpreadElement)
      return new ValidatorCallOptions(compiler, compiler.primitiveNamed("any")!, undefined);
    const type = argument ? adapter.checker.getTypeAtLocation(argument) : compiler.undefinedType();
    return new ValidatorCallOptions(compiler, type, argument);
  }

  /** Those of an `InjectValidator`. The wrapper may add others. */
  static fixedAs(compiler: Compiler, type: Type): ValidatorCallOptions {
    return new ValidatorCallOptions(compiler, type, undefined, true);
  }

  private constructor(
    readonly compiler: Compiler,
    readonly type: Type,
    readonly argument: Node | undefined,
    private readonly isPartial = false,
    private readonly fixed: FixedOptions = {},
  ) {
    const types = compiler.unionMembers(type);
    const isTelling = (alternative: Type) =>
      compiler.intersectionParts(alternative).every((part) => compiler.isKind(part, "object", "undefined"));
    this.alternatives = types.every(isTelling) ? types : undefined;
  }

  with(fixed: FixedOptions): ValidatorCallOptions {
    return new ValidatorCallOptions(this.compiler, this.type, this.argument, this.isPartial, fixed);
  }

  /** The type of an option, without `undefined`. There is none for an option that is left out. */
  typeOf(name: string): Type | undefined {
    return this.membersNamed(name).flatMap((member) => this.compiler.valuesOf(member.type))[0];
  }

  /** Whether the type tells what an option holds, or that it is left out. */
  shows(name: string): boolean {
    return this.alternatives !== undefined && (!this.isPartial || this.typeOf(name) !== undefined);
  }

  private membersNamed(name: string): Member[] {
    if (Object.hasOwn(this.fixed, name)) return [];
    return (this.alternatives ?? [])
      .filter((type) => !this.compiler.isKind(type, "undefined"))
      .flatMap((type) => this.compiler.membersOf(type).filter((it) => it.name === name));
  }

  /** Whether an option may have this value. `undefined` stands for an option that is left out. */
  mayBe(name: string, value: string | boolean | undefined): boolean {
    const { compiler, fixed } = this;
    if (Object.hasOwn(fixed, name)) return fixed[name] === value;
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
        if (!member) return value === undefined || this.isPartial || compiler.indexesOf(type).length > 0;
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
    const member = this.membersNamed(name).find((it) => !it.optional);
    return member && valueOf(member.type);
  }

  /** An option that changes the schema. Under a type that says nothing, the validator refuses it at run time. */
  flag(name: string): boolean | undefined {
    if (this.membersNamed(name).length === 0) return this.fixed[name] as boolean | undefined;
    const [mayBeOn, mayBeOff, mayBeAbsent] = [true, false, undefined].map((value) => this.mayBe(name, value));
    if (mayBeOn && (mayBeOff || mayBeAbsent))
      fail(
        Code.notConstant,
        `The option "${name}" of validatorOf is read at build time, but is not constant. Write true or false in the call, or use "as const".`,
      );
    return mayBeOn ? true : mayBeAbsent ? undefined : false;
  }
}
