// A plain value is assignable to a branded type, so the checker never asks whether it has the tags. This does.
import { isSchemaObject } from "../../../runtime/schema/schema.js";
import type { Copy, Type } from "../../compiler/port.js";
import { memoize, PairMap } from "../../memoize.js";
import type { Constraint } from "../tags/doc.js";
import { dataIn, piecesOf } from "./pairing.js";
import { toElement, toMember, toPosition, toResult } from "./steps.js";

/** Stands for `@required` on a member, which is a brand on that member's type. */
export const PRESENT: Constraint = { keyword: "~present", value: true };
/** Stands for the type itself, where a value is not even of that. */
const OTHER_TYPE: Constraint = { keyword: "~type", value: true };

/** Recursive generics make new types without end. */
const MAX_DEPTH = 12;
const MAX_TYPES = 2000;

const textOf = ({ keyword, value }: Constraint) => `${keyword} ${JSON.stringify(value)}`;

/** Compares the constraints of types in one branded copy. */
export class Proofs {
  private readonly known = new PairMap<Type, Type, readonly Constraint[]>();

  /** `constraintsOn` gives those on a type that is no union, as a whole. */
  constructor(
    private readonly copy: Copy,
    readonly constraintsOn: (type: Type) => readonly Constraint[],
  ) {}

  /** The members of a type's union, and those of the types inside them at any depth. */
  typesIn(type: Type): Type[] {
    const reached = new Set(this.copy.compiler.unionMembers(type));
    for (const member of reached)
      if (reached.size <= MAX_TYPES) for (const inner of this.typesInside(member)) reached.add(inner);
    return [...reached];
  }

  /** The constraints of a type at any depth. */
  readonly allIn: (type: Type) => readonly Constraint[] = memoize((type: Type) => [
    ...new Set(this.typesIn(type).flatMap((member) => this.constraintsOn(member))),
  ]);

  /** Whether a type has one of `constraints`, at any depth. */
  hasAny(type: Type, constraints: readonly Constraint[]): boolean {
    const wanted = new Set(constraints.map(textOf));
    return wanted.size > 0 && this.allIn(type).some((constraint) => wanted.has(textOf(constraint)));
  }

  /** The constraints of `target` that a value of `source` may break. With no `source`, that is any value. */
  unproven(source: Type | undefined, target: Type, depth: number = 0): readonly Constraint[] {
    const { compiler } = this.copy;
    if (source === target || depth > MAX_DEPTH) return [];
    const isUnknown = !source || compiler.isKind(source, "any", "unresolved");
    if (isUnknown) return this.allIn(target);
    const known = this.known.get(source, target);
    if (known) return known;

    this.known.set(source, target, []); // A recursive type is taken to agree with itself.
    const options = compiler.valuesOf(target);
    const lost = compiler.valuesOf(source).flatMap((member) => {
      if (options.includes(member) || compiler.isKind(member, "null")) return [];
      const fitting = options.filter(
        (option) => options.length === 1 || compiler.isAssignable(member, option),
      );
      return lostInUnion(fitting.map((option) => this.unprovenInOne(member, option, depth + 1)));
    });
    return this.known.set(source, target, [...new Set(lost)]);
  }

  /** As `unproven`, for the members alone, as if those of `source` were assigned to `target`. */
  unprovenInMembers(source: Type, target: Type, depth: number = 0): Constraint[] {
    const { compiler } = this.copy;
    const inner = (from: readonly Type[], to: Type) => from.flatMap((it) => this.unproven(it, to, depth));
    const anyValue = compiler.indexesOf(source).map(({ value }) => value);
    const declared = compiler.membersOf(target).flatMap(({ name, type, kind }) => {
      const own = toMember(name)(compiler, source);
      return kind === "method" ? [] : inner(own.length > 0 ? own : anyValue, type);
    });
    const indexed = compiler.indexesOf(target).flatMap(({ value }) => {
      const others = compiler.membersOf(source).filter(({ name }) => !compiler.hasProperty(target, name));
      return inner([...anyValue, ...others.map(({ type }) => type)], value);
    });
    return [...declared, ...indexed];
  }

  /** The constraints of `target` that a JSON value breaks. */
  brokenBy(value: unknown, target: Type): readonly Constraint[] {
    return this.faultsOf(value, target).filter((it) => it !== OTHER_TYPE);
  }

  private faultsOf(value: unknown, target: Type): readonly Constraint[] {
    const options = dataIn(this.copy.compiler, target).filter((option) => this.mayHold(option, value));
    const faults = options.map((option) => this.faultsInOne(value, option));
    // `never[]` breaks no constraint of `[1]`, but is no excuse for an option that does.
    const ofRightType = faults.filter((it) => !it.includes(OTHER_TYPE));
    return ofRightType.length > 0 ? lostInUnion(ofRightType) : [OTHER_TYPE, ...faults.flat()];
  }

  private faultsInOne(value: unknown, option: Type): Constraint[] {
    const { compiler } = this.copy;
    const own = this.constraintsOn(option).filter((it) => it !== PRESENT && !isMetBy(it, value));
    if (Array.isArray(value)) {
      const inItem = (item: unknown, at: number) =>
        toPosition(at)(compiler, option).flatMap((type) => this.faultsOf(item, type));
      return [...own, ...value.flatMap(inItem)];
    }
    if (!isSchemaObject(value)) return own;
    const inMembers = Object.entries(value).flatMap(([name, inner]) => {
      const declared = toMember(name)(compiler, option);
      const types = declared.length > 0 ? declared : compiler.indexesOf(option).map((it) => it.value);
      return types.flatMap((type) => this.faultsOf(inner, type));
    });
    const lacksMember = this.demandedNames(option).some((name) => !Object.hasOwn(value, name));
    return [...own, ...inMembers, ...(lacksMember ? [PRESENT] : [])];
  }

  private mayHold(type: Type, value: unknown): boolean {
    const { compiler } = this.copy;
    const shapes = piecesOf(this.copy, type).map(compiler.shapeOf);
    const shape = shapes.find(({ kind }) => kind !== "object");
    if (!shape) return isSchemaObject(value);
    if (shape.kind === "any" || shape.kind === "unknown") return true;
    if (shape.kind === "null") return value === null;
    if (shape.kind === "literal") return shape.value === value;
    if (shape.kind === "array" || shape.kind === "tuple") return Array.isArray(value);
    return (shape.kind === "template" || shape.kind === "casing" ? "string" : shape.kind) === typeof value;
  }

  private unprovenInOne(source: Type, target: Type, depth: number): readonly Constraint[] {
    const { compiler } = this.copy;
    const shape = compiler.shapeOf(source);
    if (shape.kind === "literal") return this.brokenBy(shape.value, target);
    const proven = new Set(this.constraintsOn(source).map(textOf));
    const own = this.constraintsOn(target).filter((it) => it !== PRESENT && !proven.has(textOf(it)));
    return [...own, ...this.unprovenInside(source, target, depth)];
  }

  private unprovenInside(source: Type, target: Type, depth: number): readonly Constraint[] {
    const { compiler } = this.copy;
    const inner = (from: readonly Type[], to: readonly Type[]) =>
      from.flatMap((one) => to.flatMap((other) => this.unproven(one, other, depth)));
    const [from, to] = [source, target].map((type) => this.mainPiece(type)) as [Type, Type];
    const shape = compiler.shapeOf(to);
    if (shape.kind === "function") return inner(toResult(compiler, from), toResult(compiler, to));
    if (shape.kind === "array") return inner(toElement(compiler, from), [shape.element]);
    if (shape.kind === "tuple")
      return shape.elements.flatMap(({ type }, at) => inner(toPosition(at)(compiler, from), [type]));
    if (shape.kind !== "object") return [];

    const declaration = compiler.declarationOf(to);
    if (declaration?.origin === "library") {
      const given = compiler.isKind(from, "array", "tuple")
        ? toElement(compiler, from)
        : compiler.typeArgumentsOf(from);
      return compiler.typeArgumentsOf(to).flatMap((type, at) => inner(given.slice(at, at + 1), [type]));
    }
    const isPresent = (name: string) =>
      this.demandedNames(source).includes(name) ||
      compiler.membersOf(source).some((it) => it.name === name && !it.optional);
    const absent = this.demandedNames(target).every(isPresent) ? [] : [PRESENT];
    return [...absent, ...this.unprovenInMembers(source, target, depth)];
  }

  /** The list in `string[] & Brand`, or any one piece of an object. */
  private mainPiece(type: Type): Type {
    const pieces = piecesOf(this.copy, type);
    return pieces.find((piece) => !this.copy.compiler.isKind(piece, "object")) ?? pieces[0] ?? type;
  }

  /** The optional members that `@required` demands. */
  private readonly demandedNames = memoize((object: Type): string[] => {
    const { compiler } = this.copy;
    const isDemanded = (type: Type) =>
      compiler.valuesOf(type).some((it) => this.constraintsOn(it).includes(PRESENT));
    return compiler
      .membersOf(object)
      .flatMap(({ name, optional, type }) => (optional && isDemanded(type) ? name : []));
  });

  private readonly typesInside = memoize((type: Type): Type[] => {
    const { compiler } = this.copy;
    const main = this.mainPiece(type);
    if (compiler.isKind(main, "array", "tuple"))
      return toElement(compiler, main).flatMap(compiler.unionMembers);
    if (compiler.isKind(main, "function")) return toResult(compiler, main).flatMap(compiler.unionMembers);
    if (!compiler.isKind(main, "object")) return [];
    return piecesOf(this.copy, type).flatMap((piece) => {
      const typeArguments = compiler.typeArgumentsOf(piece);
      const declaration = compiler.declarationOf(piece);
      // The members of a package's generic, such as a query builder, are many and hold nothing but its arguments.
      const isOpaque =
        declaration?.origin === "library" ||
        (declaration?.origin === "dependency" && typeArguments.length > 0);
      const members = isOpaque ? [] : compiler.membersOf(piece).map((member) => member.type);
      const values = isOpaque ? [] : compiler.indexesOf(piece).flatMap(({ key, value }) => [key, value]);
      return [...typeArguments, ...members, ...values].flatMap(compiler.unionMembers);
    });
  });
}

/** Joins the losses in each member of a union. A value needs to fit only one, so one without a loss leaves none. */
function lostInUnion(losses: readonly (readonly Constraint[])[]): readonly Constraint[] {
  return losses.some(({ length }) => length === 0) ? [] : losses.flat();
}

function isMetBy({ keyword, value }: Constraint, json: unknown): boolean {
  const { fits } =
    require("../../../runtime/validate/fits.js") as typeof import("../../../runtime/validate/fits.js");
  if (keyword === "asType") return typeof json !== "number" || Number.isInteger(json);
  return keyword !== "containsType" && keyword !== "~rules" && fits({ [keyword]: value }, json);
}
