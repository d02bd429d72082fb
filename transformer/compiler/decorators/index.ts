import type * as ts from "typescript";
import type { Adapter } from "../adapter.js";
import { type BaseReaders, decoratorSyntax } from "./syntax.js";
import { type ClassFacts, type EffectReader, effectReader } from "./composed.js";

type Node = ts.Node;

export interface WrittenDecorator {
  node: Node;
  /** The name that it was declared with, whatever it was imported as. */
  name: string;
  /** The file that declares it, if the compiler can tell. */
  fileName: string | undefined;
  arguments: readonly Node[];
}

export interface DecoratorReader extends EffectReader {
  decoratorsOf(declaration: Node): WrittenDecorator[];
  /** An argument's value. `() => value` gives its value, and what is not constant gives a symbol. */
  decoratorArgument(expression: Node, ofClass: ClassFacts): unknown;
}

export function decoratorReader(adapter: Adapter, readers: BaseReaders): DecoratorReader {
  const { SyntaxKind: Kind } = adapter;
  const port = decoratorSyntax(adapter, readers);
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

  function decoratorArgument(argument: Node, ofClass: ClassFacts): unknown {
    return port.constantOf(argument, (expression) => {
      const result = port.thunkResult(expression);
      const value = result && decoratorArgument(result, ofClass);
      if (result && typeof value !== "symbol") return value;
      const named = port.classNamedBy(expression);
      return named ? ofClass(named) : Symbol(port.textOf(expression));
    });
  }

  return {
    ...effectReader(adapter, port),
    decoratorArgument,
    decoratorsOf: (declaration) =>
      [...((declaration as ts.PropertyDeclaration).modifiers ?? [])].flatMap((modifier) =>
        modifier.kind === Kind.Decorator ? describe(modifier) : [],
      ),
  };
}
