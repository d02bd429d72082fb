import type * as ts from "typescript";
import type { Adapter } from "./adapter.js";
import type { Declaration, DeclarationReader } from "./declarations.js";
import type { SourceReader } from "./source.js";

type Node = ts.Node;

export interface WrittenDecorator {
  node: Node;
  /** The name that it was declared with, whatever it was imported as. */
  name: string;
  /** The file that declares it, if the compiler can tell. */
  fileName: string | undefined;
  arguments: readonly Node[];
}

export interface DecoratorReader {
  decoratorsOf(declaration: Node): WrittenDecorator[];
  /** What `() => value` gives, if that is all that a function does. */
  thunkResult(expression: Node): Node | undefined;
  /** The class or built-in constructor that an expression names. */
  classNamedBy(expression: Node): Declaration | undefined;
}

export function decoratorReader(adapter: Adapter, port: SourceReader & DeclarationReader): DecoratorReader {
  const { SyntaxKind: Kind } = adapter;
  const isName = ({ kind }: Node) => kind === Kind.Identifier || kind === Kind.PropertyAccessExpression;

  function describe(node: ts.Decorator): WrittenDecorator {
    const call =
      node.expression.kind === Kind.CallExpression ? (node.expression as ts.CallExpression) : undefined;
    const callee = call?.expression ?? node.expression;
    const declared = isName(callee) ? port.declarationAt(callee) : undefined;
    const place = declared && adapter.declarationsOf(declared.symbol)[0];
    return {
      node,
      name: declared?.name ?? port.textOf(callee),
      fileName: place && port.fileOf(place).fileName,
      arguments: [...(call?.arguments ?? [])],
    };
  }

  return {
    decoratorsOf: (declaration) =>
      [...((declaration as ts.PropertyDeclaration).modifiers ?? [])].flatMap((modifier) =>
        modifier.kind === Kind.Decorator ? describe(modifier) : [],
      ),
    thunkResult(expression) {
      const { body } = expression as ts.ArrowFunction;
      return expression.kind === Kind.ArrowFunction && body.kind !== Kind.Block ? body : undefined;
    },
    classNamedBy(expression) {
      const declared = isName(expression) ? port.declarationAt(expression) : undefined;
      const isBuiltIn = declared?.kind === "interface" && declared.origin === "library";
      return declared?.kind === "class" || isBuiltIn ? declared : undefined;
    },
  };
}
