// Questions about the expressions of the real program, which its branded copy answers.
import type * as ts from "typescript";
import { memoize } from "../../memoize.js";
import type { Adapter } from "../adapter.js";
import type { ConstantReader } from "../constants.js";
import type { ShapeReader } from "../shapes.js";
import type { SourceReader } from "../source.js";
import { identifierText, type SyntaxReader } from "../syntax.js";
import { withCorrections } from "./corrections.js";

type Node = ts.Node;
type Type = ts.Type;

export interface Argument {
  value: Node;
  /** The type of its parameter in this call. */
  expected: Type;
  /** Whether the type of the call's result may be made from that of the parameter. */
  shapesResult: boolean;
}

export interface ValueReader {
  /** Of a spread argument or element, the type of its items. */
  typeOfValue(expression: Node): Type | undefined;
  /** The JSON that an expression spells out, if it is made of literals alone. */
  literalAt(expression: Node): { value: unknown } | undefined;
  /** The arguments whose parameters have an inferred type. A written type is trusted, tags and all. */
  inferredArguments(call: Node): Argument[];
  /** The result of the generic function that a call calls, with its type parameters not filled in. */
  genericResultOf(call: Node): Type | undefined;
}

export interface OneProgram {
  adapter: Adapter;
  compiler: SourceReader & SyntaxReader & ShapeReader & ConstantReader;
}

export function valueReader(
  real: OneProgram,
  copy: OneProgram,
  nodeFor: (node: Node) => Node | undefined,
): ValueReader {
  const { adapter, compiler } = copy;
  const { SyntaxKind: Kind } = adapter;
  const SPELLED_OUT = [
    ...[Kind.ArrayLiteralExpression, Kind.ObjectLiteralExpression],
    ...[Kind.PrefixUnaryExpression, Kind.BinaryExpression],
  ];

  const typeOfValue = memoize((expression: Node) => {
    const found = nodeFor(expression);
    const node = found && withCorrections(adapter, found);
    return (
      node && (found.kind === Kind.TypeQuery ? compiler.typeAt(node) : adapter.typesOfExpressions([node])[0])
    );
  });

  function literalAt(expression: Node): { value: unknown } | undefined {
    let isLiteral = true;
    const giveUp = () => void (isLiteral = false);
    const value = real.compiler.constantOf(expression, giveUp, (node) => {
      if (SPELLED_OUT.includes(node.kind)) return undefined;
      const type = typeOfValue(node);
      const isScalar = type !== undefined && compiler.isKind(type, "literal", "null");
      return isScalar ? compiler.constantOfType(type) : { value: giveUp() };
    });
    return isLiteral ? { value } : undefined;
  }

  const signatureAt = memoize((call: Node) => {
    const node = nodeFor(call);
    const signature = node && adapter.checker.getResolvedSignature(node as ts.CallExpression);
    const declaration = signature && adapter.declarationOfSignature(signature);
    return declaration && { signature, declaration: declaration as ts.SignatureDeclaration };
  });

  function argumentsOf(call: Node): Node[] {
    const { template } = call as ts.TaggedTemplateExpression;
    if (!template) return [...((call as ts.NewExpression).arguments ?? [])];
    const spans = [...((template as ts.TemplateExpression).templateSpans ?? [])];
    return [template, ...spans.map(({ expression }) => expression)];
  }

  function inferredArguments(call: Node): Argument[] {
    const found = signatureAt(call);
    if (!found) return [];
    const { signature, declaration } = found;
    const { typeArguments } = call as ts.NewExpression;
    const generic = declaration.kind === Kind.Constructor ? declaration.parent : declaration;
    const own = [...((generic as ts.SignatureDeclaration).typeParameters ?? [])].map(({ name }) =>
      identifierText(name),
    );
    const outer = compiler.parametersAround(generic);
    const inResult = declaration.type && compiler.namesIn(declaration.type);
    const symbols = adapter.parametersOf(signature);

    return argumentsOf(call).flatMap((value, at) => {
      const symbol = symbols[at] ?? symbols.at(-1);
      const parameter = symbol && (adapter.declarationsOf(symbol)[0] as ts.ParameterDeclaration | undefined);
      if (!parameter) return [];
      const names = parameter.type ? [...compiler.namesIn(parameter.type)] : [];
      // In `Repository<T>`, `find(where: Filter<T>)` only speaks of a `T`, while `save(row: T)` takes one.
      const takesOuter =
        parameter.type && (compiler.originOf(parameter) === "library" || isBare(parameter.type));
      const inferred = names.filter((name) =>
        own.includes(name) ? !typeArguments : takesOuter && outer.includes(name),
      );
      if (parameter.type ? inferred.length === 0 : !parameter.initializer) return [];

      const type = adapter.typesOfSymbols([symbol])[0]!;
      const expected = parameter.dotDotDotToken ? compiler.indexesOf(type)[0]?.value : type;
      const shapesResult = !inResult || inResult.has("this") || inferred.some((name) => inResult.has(name));
      return expected ? { value, expected, shapesResult } : [];
    });
  }

  /** Whether a type is `T`, `T[]`, `T | undefined` or a function that gives one. */
  function isBare(type: Node): boolean {
    if (type.kind === Kind.FunctionType) return isBare((type as ts.FunctionTypeNode).type);
    const syntax = compiler.syntaxOf(type);
    if (syntax.kind === "union")
      return syntax.parts.every((part) => compiler.leafTypeAt(part) || isBare(part));
    return syntax.kind === "array"
      ? isBare(syntax.element)
      : syntax.kind === "reference" && syntax.typeArguments.length === 0;
  }

  function genericResultOf(call: Node): Type | undefined {
    const { type, typeParameters } = signatureAt(call)?.declaration ?? {};
    if (!typeParameters) return undefined;
    if (type) return compiler.typeAt(type);
    const { expression, tag } = call as { expression?: Node; tag?: Node };
    const callee = typeOfValue((expression ?? tag)!);
    return callee && compiler.signatureOf(callee)?.result;
  }

  return { typeOfValue, literalAt, inferredArguments, genericResultOf };
}
