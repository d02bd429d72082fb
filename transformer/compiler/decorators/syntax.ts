import type * as ts from "typescript";
import type { Adapter } from "../adapter.js";
import type { ConstantReader } from "../constants.js";
import type { Declaration, DeclarationReader } from "../declarations.js";
import { External } from "./values.js";
import type { SourceReader } from "../source.js";
import { identifierText } from "../syntax.js";

type Node = ts.Node;

export type BaseReaders = SourceReader & DeclarationReader & ConstantReader;

/** What the readers of decorators ask about functions and classes. */
export interface DecoratorSyntax extends BaseReaders {
  /** Whether a node is a function with a body. */
  isFunction(node: Node): node is ts.FunctionLikeDeclaration;
  /** What `() => value` gives, if that is all that a function does. */
  thunkResult(expression: Node): Node | undefined;
  /** The class or built-in constructor that an expression names. */
  classNamedBy(expression: Node): Declaration | undefined;
  /** The function or constant that a declaration declares without its source. */
  externalAt(declaration: Node): External | undefined;
}

export function decoratorSyntax({ SyntaxKind: Kind }: Adapter, port: BaseReaders): DecoratorSyntax {
  const FUNCTIONS = [
    Kind.ArrowFunction,
    Kind.FunctionExpression,
    Kind.FunctionDeclaration,
    Kind.MethodDeclaration,
  ];
  const VALUES = [
    Kind.VariableDeclaration,
    Kind.PropertyDeclaration,
    Kind.PropertySignature,
    Kind.MethodSignature,
  ];
  return {
    ...port,
    isFunction: (node): node is ts.FunctionLikeDeclaration =>
      FUNCTIONS.includes(node.kind) && (node as ts.FunctionLikeDeclaration).body !== undefined,
    thunkResult(expression) {
      const { body } = expression as ts.ArrowFunction;
      return expression.kind === Kind.ArrowFunction && body.kind !== Kind.Block ? body : undefined;
    },
    classNamedBy(expression) {
      const isName = expression.kind === Kind.Identifier || expression.kind === Kind.PropertyAccessExpression;
      const declared = isName ? port.declarationAt(expression) : undefined;
      const isBuiltIn = declared?.kind === "interface" && declared.origin === "library";
      return declared?.kind === "class" || isBuiltIn ? declared : undefined;
    },
    externalAt(declaration) {
      const { name, body } = declaration as ts.FunctionDeclaration;
      const { fileName, isDeclarationFile } = port.fileOf(declaration);
      const isExternal = FUNCTIONS.includes(declaration.kind)
        ? !body
        : isDeclarationFile && VALUES.includes(declaration.kind);
      return isExternal ? new External(name ? identifierText(name) : "default", fileName) : undefined;
    },
  };
}
