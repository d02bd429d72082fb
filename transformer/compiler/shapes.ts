import type * as ts from "typescript";
import { memoize, PairMap } from "../memoize.js";
import type { Adapter, IndexSignature } from "./adapter.js";
import { type DeclarationReader, isFromLibrary } from "./declarations.js";
import { identifierText } from "./syntax.js";

type Type = ts.Type;

/** What the checker says a type is. */
export type Shape =
  | { kind: "any" | "unknown" | "unresolved" | "never" | "null" | "undefined" | "symbol" | "function" }
  | { kind: "string" | "number" | "bigint" | "nonPrimitive" }
  | { kind: "object" }
  | { kind: "literal"; value: string | number | boolean | bigint }
  /** An enum, or a member of one, that the checker does not split into literals. */
  | { kind: "enum"; values: (string | number)[] | undefined }
  | { kind: "template"; texts: readonly string[]; holes: readonly Type[] }
  | { kind: "casing"; mapping: string; of: Type }
  | { kind: "union" | "intersection"; parts: readonly Type[] }
  | { kind: "array"; element: Type }
  | { kind: "tuple"; elements: readonly TupleElement[] }
  /** A type parameter, or a type that waits for one. */
  | { kind: "unbound" };

export interface TupleElement {
  type: Type;
  presence: "required" | "optional" | "rest" | "unbound";
}

export interface ShapeReader {
  shapeOf(type: Type): Shape;
  /** Whether a type's shape is of one of these kinds. */
  isKind(type: Type, ...kinds: Shape["kind"][]): boolean;
  /** The members of a union, or the type alone. `never` has none. */
  unionMembers(type: Type): readonly Type[];
  /** The members of a union that JSON can hold, which `undefined` is not. */
  valuesOf(type: Type): readonly Type[];
  /** The parts of an intersection, or the type alone. */
  intersectionParts(type: Type): readonly Type[];
  /** The arguments for an interface's or a class's own type parameters. */
  typeArgumentsOf(type: Type): readonly Type[];
  /** The base types of an interface or class, with its type parameters unbound. */
  basesOf(type: Type): readonly Type[];
  indexesOf(type: Type): readonly IndexSignature[];
  /** The members of the `K` in a mapped type's `[P in K]`; none for any other type. */
  mappedKeysOf(type: Type): readonly Type[];
  /** The labels of a tuple's elements. */
  labelsOf(type: Type): (string | undefined)[];
  /** The rest parameter that declares an element of a tuple, as in `Parameters<F>`. */
  restParameterOf(type: Type, position: number): ts.Node | undefined;
  /** Whether a type came from filling in a generic or a mapped type. */
  isInstantiated(type: Type): boolean;
  /** The parameter and return types of a function type's last overload. */
  signatureOf(type: Type): { parameters: readonly Type[]; result: Type } | undefined;
  /** What a `toJSON` method returns, from the overload that `JSON.stringify` calls. */
  toJsonResultOf(method: Type): Type | undefined;
  isAssignable(source: Type, target: Type): boolean;
  undefinedType(): Type;
  /** `string`, `number`, `boolean`, `null` or `any`. */
  primitiveNamed(name: string): Type | undefined;
  /** The type as the compiler prints it. For messages only: versions differ. */
  print(type: Type): string;
}

const PRIMITIVES = new Map<string, `get${"String" | "Number" | "Boolean" | "Null" | "Any"}Type`>([
  ["string", "getStringType"],
  ["number", "getNumberType"],
  ["boolean", "getBooleanType"],
  ["null", "getNullType"],
  ["any", "getAnyType"],
]);

export function shapeReader(adapter: Adapter, declarations: DeclarationReader): ShapeReader {
  const { TypeFlags: Flags, ObjectFlags, ElementFlags, SignatureKind, checker } = adapter;
  const objectFlags = (type: Type) => (type.flags & Flags.Object ? (type as ts.ObjectType).objectFlags : 0);
  const argumentsOf = memoize((type: Type) => checker.getTypeArguments(type as ts.TypeReference));

  const assignable = new PairMap<Type, Type, boolean>();

  const SIMPLE = [
    [Flags.Unknown, "unknown"],
    [Flags.Never, "never"],
    [Flags.Null, "null"],
    [Flags.Undefined | Flags.Void, "undefined"],
    [Flags.String, "string"],
    [Flags.Number, "number"],
    [Flags.BigInt, "bigint"],
    [Flags.ESSymbolLike, "symbol"],
    [Flags.NonPrimitive, "nonPrimitive"],
  ] as const;
  const LITERAL = Flags.StringLiteral | Flags.NumberLiteral | Flags.BooleanLiteral | Flags.BigIntLiteral;

  const shapeOf = memoize((type: Type): Shape => {
    const { flags } = type;
    if (flags & Flags.Object) return objectShape(type);
    if (flags & Flags.Union) return { kind: "union", parts: adapter.partsOf(type) };
    if (flags & LITERAL) return { kind: "literal", value: adapter.literalOf(type) };
    if (flags & Flags.Any) return { kind: adapter.isUnresolved(type) ? "unresolved" : "any" };
    if (flags & Flags.Intersection) {
      // Objects whose tags conflict are reduced to `never` only when somebody looks inside.
      if (adapter.isEmptyIntersection(type)) return { kind: "never" };
      const parts = adapter.partsOf(type);
      // Only the checker can multiply out `NoInfer<A | B> & C`, and it does so for the constraint.
      const hasNoInfer = parts.some((part) => part.flags & Flags.Substitution) && !parts.some(isUnbound);
      return hasNoInfer
        ? standingFor(checker.getBaseConstraintOfType(type))
        : { kind: "intersection", parts };
    }
    if (flags & Flags.Substitution) return standingFor(adapter.operandOfNoInfer(type));
    if (flags & Flags.Enum) return { kind: "enum", values: enumValues(type) };
    if (flags & Flags.TemplateLiteral) {
      return {
        kind: "template",
        texts: (type as ts.TemplateLiteralType).texts,
        holes: adapter.partsOf(type),
      };
    }
    if (flags & Flags.StringMapping) {
      return {
        kind: "casing",
        mapping: `${adapter.symbolOf(type)?.escapedName}`,
        of: adapter.targetOf(type),
      };
    }
    return { kind: SIMPLE.find(([flag]) => flags & flag)?.[1] ?? "unbound" };
  });

  /** The shape of a type that has the same values as `other`: a union with `other` as its only member. */
  function standingFor(other: Type | undefined): Shape {
    return other && !isUnbound(other) ? { kind: "union", parts: [other] } : { kind: "unbound" };
  }

  function objectShape(type: Type): Shape {
    const target = objectFlags(type) & ObjectFlags.Reference ? adapter.targetOf(type) : undefined;
    if (target && objectFlags(target) & ObjectFlags.Tuple) {
      const types = argumentsOf(type);
      const elements = (target as ts.TupleType).elementFlags.map((flags, at) => ({
        type: types[at]!,
        presence: presenceOf(flags),
      }));
      return { kind: "tuple", elements };
    }
    const declaration = declarations.declarationOf(type);
    if (isFromLibrary(declaration, "Array", "ReadonlyArray"))
      return { kind: "array", element: argumentsOf(type)[0]! };
    if (isFromLibrary(declaration, "Function", "CallableFunction", "NewableFunction"))
      return { kind: "function" };
    if (objectFlags(type) & ObjectFlags.Mapped) {
      // `Partial<T>` with `T` unbound would pass for an object with the members of T's constraint.
      return { kind: isUnbound(adapter.mappedKeysOf(type)) ? "unbound" : "object" };
    }
    return { kind: isCallable(type) ? "function" : "object" };
  }

  function isUnbound(type: Type | undefined): boolean {
    const shape = type && shapeOf(type);
    return (
      shape !== undefined && (shape.kind === "unbound" || ("parts" in shape && shape.parts.some(isUnbound)))
    );
  }

  function isCallable(type: Type): boolean {
    const has = (kind: ts.SignatureKind) => checker.getSignaturesOfType(type, kind).length > 0;
    return has(SignatureKind.Call) || has(SignatureKind.Construct);
  }

  function presenceOf(flags: ts.ElementFlags): TupleElement["presence"] {
    if (flags & ElementFlags.Required) return "required";
    if (flags & ElementFlags.Optional) return "optional";
    return flags & ElementFlags.Rest ? "rest" : "unbound";
  }

  function enumValues(type: Type): (string | number)[] | undefined {
    const values = adapter
      .declarationsOf(adapter.symbolOf(type)!)
      .flatMap((node) => [...((node as ts.EnumDeclaration).members ?? [node])])
      .map((member) => checker.getConstantValue(member));
    return values.every((value) => value !== undefined) ? values : undefined;
  }

  const unionMembers = memoize((type: Type): readonly Type[] => {
    const shape = shapeOf(type);
    if (shape.kind !== "union") return shape.kind === "never" ? [] : [type];
    const parts = shape.parts.filter((part) => shapeOf(part).kind !== "never");
    const isNested = parts.some((part) => shapeOf(part).kind === "union");
    return isNested ? [...new Set(parts.flatMap(unionMembers))] : parts;
  });

  /** Whether a call with `count` strings as its arguments matches a signature. */
  function takesStrings(signature: ts.Signature, count: 0 | 1): boolean {
    const declaration = adapter.declarationOfSignature(signature) as ts.SignatureDeclaration | undefined;
    const types = adapter.typesOfSymbols(adapter.parametersOf(signature));
    // A `this` parameter is written, but takes no argument.
    const written = [...(declaration?.parameters ?? [])].slice(-types.length || Infinity);
    const isNeeded = (node: ts.ParameterDeclaration) =>
      !adapter.hasQuestionMark(node) && !node.initializer && !node.dotDotDotToken;
    if (written.slice(count).some(isNeeded)) return false;
    if (count === 0 || !types[0]) return count === 0;
    const shape = shapeOf(types[0]);
    const first = written[0]?.dotDotDotToken && shape.kind === "array" ? shape.element : types[0];
    const bound = isUnbound(first) ? checker.getBaseConstraintOfType(first) : first;
    return !bound || isUnbound(bound) || checker.isTypeAssignableTo(checker.getStringType(), bound);
  }

  /** A call without type arguments gets the constraint from `toJSON<T extends Row>(): T`. */
  function resultOfPlainCall(signature: ts.Signature): Type {
    const result = checker.getReturnTypeOfSignature(signature);
    if (!isUnbound(result)) return result;
    const declaration = adapter.declarationOfSignature(signature) as ts.SignatureDeclaration | undefined;
    const isOwn = declaration?.typeParameters?.some(({ name }) => name.text === checker.typeToString(result));
    return isOwn ? (checker.getBaseConstraintOfType(result) ?? checker.getAnyType()) : result;
  }

  return {
    shapeOf,
    isKind: (type, ...kinds) => kinds.includes(shapeOf(type).kind),
    unionMembers,
    valuesOf: memoize((type: Type) => unionMembers(type).filter((it) => shapeOf(it).kind !== "undefined")),
    intersectionParts(type) {
      const shape = shapeOf(type);
      return shape.kind === "intersection" ? shape.parts : [type];
    },
    typeArgumentsOf(type) {
      const count = declarations.declarationOf(type)?.parameters.length ?? 0;
      if (count === 0) return [];
      // The parameters of enclosing functions come first, and `this` may come last.
      const total = argumentsOf(adapter.targetOf(type)).length;
      return argumentsOf(type).slice(total - count, total);
    },
    basesOf(type) {
      const declaration = declarations.declarationOf(type);
      return declaration?.bases.length ? adapter.basesOf(declarations.declaredType(declaration)) : [];
    },
    indexesOf: memoize((type: Type) => adapter.indexesOf(type)),
    mappedKeysOf(type) {
      const keys = objectFlags(type) & ObjectFlags.Mapped ? adapter.mappedKeysOf(type) : undefined;
      return keys ? unionMembers(keys) : [];
    },
    labelsOf(type) {
      const declarations =
        shapeOf(type).kind === "tuple" ? adapter.labeledElementsOf(adapter.targetOf(type)) : [];
      return declarations.map((node) => {
        const name = (node as ts.NamedTupleMember | undefined)?.name;
        return name?.kind === adapter.SyntaxKind.Identifier ? identifierText(name) : undefined;
      });
    },
    restParameterOf(type, position) {
      const isTuple = shapeOf(type).kind === "tuple";
      const node = isTuple ? adapter.labeledElementsOf(adapter.targetOf(type))[position] : undefined;
      return node?.kind === adapter.SyntaxKind.Parameter && (node as ts.ParameterDeclaration).dotDotDotToken
        ? node
        : undefined;
    },
    isInstantiated: (type) =>
      (objectFlags(type) & (ObjectFlags.Instantiated | ObjectFlags.Mapped)) !== 0 ||
      Boolean(declarations.declarationOf(type)?.parameters.length),
    signatureOf(type) {
      const signature = checker.getSignaturesOfType(type, SignatureKind.Call).at(-1);
      if (!signature) return undefined;
      const parameters = adapter.typesOfSymbols(adapter.parametersOf(signature));
      return { parameters, result: checker.getReturnTypeOfSignature(signature) };
    },
    toJsonResultOf(method) {
      const overloads = checker.getSignaturesOfType(method, SignatureKind.Call);
      // It is called with the member's key, which an overload that declares no such parameter ignores.
      const taking = (count: 0 | 1) => overloads.find((signature) => takesStrings(signature, count));
      const called = overloads.length > 1 ? (taking(1) ?? taking(0) ?? overloads[0]) : overloads[0];
      return called && resultOfPlainCall(called);
    },
    isAssignable(source, target) {
      if (source === target) return true;
      // Most questions come from `Omit` and `Exclude`, and compare one key with another.
      const from = shapeOf(source);
      const to = shapeOf(target);
      if (from.kind === "literal" && to.kind === "literal" && from.value !== to.value) return false;
      if (from.kind === "literal" && (to.kind === "string" || to.kind === "number"))
        return typeof from.value === to.kind;
      return (
        assignable.get(source, target) ??
        assignable.set(source, target, checker.isTypeAssignableTo(source, target))
      );
    },
    undefinedType: memoize<void, Type>(() => checker.getUndefinedType()),
    primitiveNamed(name) {
      const getter = PRIMITIVES.get(name);
      return getter && checker[getter]();
    },
    print: (type) => checker.typeToString(type),
  };
}
