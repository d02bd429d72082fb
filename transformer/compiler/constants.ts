import type * as ts from "typescript";
import { setOwn } from "../../runtime/schema/schema.js";
import type { Adapter } from "./adapter.js";
import type { DeclarationReader } from "./declarations.js";
import type { MemberReader } from "./members.js";
import type { ShapeReader } from "./shapes.js";
import type { SourceReader } from "./source.js";
import { identifierText } from "./syntax.js";

type Node = ts.Node;

/** Gives what stands for an expression that is not constant, or throws. */
export type NotConstant = (expression: Node) => unknown;

/** Gives the value of an expression that the caller knows better, such as a parameter of a function. */
export type KnownValue = (expression: Node) => { value: unknown } | undefined;

/** Reads values without running any code. */
export interface ConstantReader {
  /** Literals, arrays and objects of them, regular expressions, enums, and `const`s that hold these. */
  constantOf(expression: Node, otherwise: NotConstant, known?: KnownValue): unknown;
  /** The declarations of the value that a name refers to. An overloaded function has several. */
  valueDeclarationsOf(name: Node): Node[];
  /** Whether a name would refer to a variable at `location`, other than one of the platform's globals. */
  namesOwnValue(name: string, location: Node): boolean;
  /** The only value of a type, less its optional members. `mayBeLoosened` first undoes a `DeepPartial` or the like. */
  constantOfType(type: ts.Type, mayBeLoosened?: boolean): { value: unknown } | undefined;
}

const MAX_NESTING = 64;

const NUMBER_LIMITS = new Map(
  (["MAX_SAFE_INTEGER", "MIN_SAFE_INTEGER", "MAX_VALUE", "MIN_VALUE", "EPSILON"] as const).map((name) => [
    `Number.${name}`,
    Number[name],
  ]),
);

export function constantReader(
  adapter: Adapter,
  port: SourceReader & DeclarationReader & ShapeReader & MemberReader,
): ConstantReader {
  const { SyntaxKind: Kind, checker } = adapter;
  const SAME_AS_OPERAND = new Set([
    Kind.ParenthesizedExpression,
    Kind.AsExpression,
    Kind.SatisfiesExpression,
    Kind.TypeAssertionExpression,
    Kind.NonNullExpression,
  ]);
  const ARITHMETIC = new Map<ts.SyntaxKind, (a: number, b: number) => number>([
    [Kind.PlusToken, (a, b) => a + b],
    [Kind.MinusToken, (a, b) => a - b],
    [Kind.AsteriskToken, (a, b) => a * b],
    [Kind.SlashToken, (a, b) => a / b],
    [Kind.AsteriskAsteriskToken, (a, b) => a ** b],
  ]);

  function constantOfType(
    given: ts.Type,
    mayBeLoosened = false,
    nesting = 0,
  ): { value: unknown } | undefined {
    const type = mayBeLoosened ? withoutAbsence(given) : given;
    const inner = (part: ts.Type) => constantOfType(part, mayBeLoosened, nesting + 1);
    const shape = port.shapeOf(type);
    if (shape.kind === "literal") return { value: shape.value };
    if (shape.kind === "null") return { value: null };
    if (shape.kind === "undefined") return { value: undefined };
    if (nesting > MAX_NESTING) return undefined;
    if (shape.kind === "tuple") {
      const items = shape.elements.map(({ type, presence }) =>
        presence === "required" || (mayBeLoosened && presence === "optional") ? inner(type) : undefined,
      );
      return items.every((item) => item !== undefined)
        ? { value: items.map((item) => item.value) }
        : undefined;
    }
    if (!port.intersectionParts(type).every((part) => port.shapeOf(part).kind === "object")) return undefined;
    const value: Record<string, unknown> = {};
    const members = port.membersOf(type).filter((member) => mayBeLoosened || !member.optional);
    for (const member of members.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const constant = inner(member.type);
      if (!constant) return undefined;
      setOwn(value, member.name, constant.value);
    }
    return { value };
  }

  /** The `T` of `T | undefined` or `T | null | undefined`. Any other type is given back as it is. */
  function withoutAbsence(type: ts.Type): ts.Type {
    const without = (types: readonly ts.Type[], kind: "undefined" | "null") =>
      types.length > 1 ? types.filter((member) => !port.isKind(member, kind)) : types;
    const left = without(without(port.unionMembers(type), "undefined"), "null");
    return left.length === 1 ? left[0]! : type;
  }

  function constantOf(root: Node, otherwise: NotConstant, known?: KnownValue): unknown {
    const following = new Set<Node>();

    function read(node: Node): unknown {
      if (SAME_AS_OPERAND.has(node.kind)) return read((node as ts.AsExpression).expression);
      const given = known?.(node);
      if (given) return given.value;
      switch (node.kind) {
        case Kind.RegularExpressionLiteral:
          return regularExpression(node);
        case Kind.ArrayLiteralExpression:
          return [...(node as ts.ArrayLiteralExpression).elements].flatMap((element) => {
            if (element.kind !== Kind.SpreadElement) return [read(element)];
            const spread = read((element as ts.SpreadElement).expression);
            return Array.isArray(spread) ? spread : [otherwise(element)];
          });
        case Kind.TemplateExpression: {
          const { head, templateSpans } = node as ts.TemplateExpression;
          const parts = [...templateSpans].flatMap(({ expression, literal }) => [
            read(expression),
            literal.text,
          ]);
          const isText = parts.every((part) => typeof part === "string" || typeof part === "number");
          return isText ? head.text + parts.join("") : otherwise(node);
        }
        case Kind.ObjectLiteralExpression:
          return object(node as ts.ObjectLiteralExpression);
        case Kind.PrefixUnaryExpression: {
          const { operator, operand } = node as ts.PrefixUnaryExpression;
          const value = operator === Kind.MinusToken ? read(operand) : undefined;
          return typeof value === "number" ? -value : fromType(node);
        }
        case Kind.BinaryExpression: {
          const { left, operatorToken, right } = node as ts.BinaryExpression;
          const operate = ARITHMETIC.get(operatorToken.kind);
          const [a, b] = operate ? [read(left), read(right)] : [];
          if (operate && typeof a === "number" && typeof b === "number") return operate(a, b);
          const joins =
            operatorToken.kind === Kind.PlusToken && typeof a === "string" && typeof b === "string";
          return joins ? a + b : otherwise(node);
        }
        case Kind.Identifier:
        case Kind.PropertyAccessExpression:
          return named(node);
        default:
          return fromType(node);
      }
    }

    function regularExpression(node: Node): unknown {
      const text = port.textOf(node);
      const end = text.lastIndexOf("/");
      try {
        return new RegExp(text.slice(1, end), text.slice(end + 1));
      } catch {
        return otherwise(node);
      }
    }

    function object(node: ts.ObjectLiteralExpression): unknown {
      const value: Record<string, unknown> = {};
      for (const property of node.properties) {
        if (property.kind === Kind.SpreadAssignment) {
          const spread = read(property.expression);
          if (Object.getPrototypeOf(spread ?? 0) !== Object.prototype) return otherwise(property);
          for (const [key, inner] of Object.entries(spread as object)) setOwn(value, key, inner);
          continue;
        }
        const { name } = property;
        const key = name.kind === Kind.ComputedPropertyName ? read(name.expression) : identifierText(name);
        if (typeof key !== "string" && typeof key !== "number") return otherwise(name);
        if (property.kind === Kind.PropertyAssignment) setOwn(value, `${key}`, read(property.initializer));
        else if (property.kind === Kind.ShorthandPropertyAssignment) setOwn(value, `${key}`, read(name));
        else setOwn(value, `${key}`, otherwise(property));
      }
      return value;
    }

    function named(node: Node): unknown {
      const [declaration] = valueDeclarationsOf(node);
      const { initializer } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
      if (declaration?.kind === Kind.EnumDeclaration) {
        const members = [...(declaration as ts.EnumDeclaration).members];
        return Object.fromEntries(
          members.map((member) => [
            identifierText(member.name),
            checker.getConstantValue(member) ?? otherwise(member),
          ]),
        );
      }
      if (declaration?.kind === Kind.EnumMember) {
        return checker.getConstantValue(declaration as ts.EnumMember) ?? otherwise(node);
      }
      const limit =
        declaration && port.originOf(declaration) === "library" && NUMBER_LIMITS.get(port.textOf(node));
      if (limit) return limit;
      if (!declaration || !initializer || !isConst(declaration) || following.has(declaration))
        return fromType(node);
      following.add(declaration);
      const value = read(initializer);
      following.delete(declaration);
      return value;
    }

    function fromType(node: Node): unknown {
      const type = checker.getTypeAtLocation(node);
      // An optional member may hold anything at run time, so such a type pins no value down.
      const constant = hasOptionalMember(type) ? undefined : constantOfType(type);
      return constant ? constant.value : otherwise(node);
    }

    return read(root);
  }

  function hasOptionalMember(type: ts.Type, nesting = 0): boolean {
    if (nesting > MAX_NESTING) return true;
    if (!port.isKind(type, "object", "intersection")) return false;
    const members = port.membersOf(type);
    return (
      members.length === 0 || members.some((it) => it.optional || hasOptionalMember(it.type, nesting + 1))
    );
  }

  function valueDeclarationsOf(node: Node): Node[] {
    let symbol =
      node.parent.kind === Kind.ShorthandPropertyAssignment
        ? adapter.resolveName(identifierText(node), node, adapter.SymbolFlags.Value)
        : checker.getSymbolAtLocation(node);
    if (symbol && symbol.flags & adapter.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
    const isType = ({ kind }: Node) =>
      kind === Kind.TypeAliasDeclaration || kind === Kind.InterfaceDeclaration;
    return symbol ? adapter.declarationsOf(symbol).filter((declaration) => !isType(declaration)) : [];
  }

  function isConst(declaration: Node): boolean {
    if (declaration.kind === Kind.PropertyDeclaration)
      return port.modifiersOf(declaration).includes("readonly");
    return declaration.kind === Kind.VariableDeclaration && /^const\b/.test(port.textOf(declaration.parent));
  }

  function namesOwnValue(name: string, location: Node): boolean {
    const symbol = adapter.resolveName(name, location, adapter.SymbolFlags.Variable);
    const declarations = symbol ? adapter.declarationsOf(symbol) : [];
    return declarations.some(
      (it) => port.originOf(it) === "own" || port.fileOf(it) === port.fileOf(location),
    );
  }

  return { constantOf, constantOfType, valueDeclarationsOf, namesOwnValue };
}
