import type * as ts from "typescript";
import type { Compiler, Node } from "../compiler/port.js";

/** Spells an expression so that it means the same wherever `node` stands. */
export function inPlaceOf({ adapter }: Compiler, node: Node, code: string): string {
  const { SyntaxKind: Kind } = adapter;
  const { parent } = node;
  const isArgument = parent.kind === Kind.CallExpression && (parent as ts.CallExpression).expression !== node;
  const takesAnyExpression = [
    Kind.VariableDeclaration,
    Kind.PropertyAssignment,
    Kind.PropertyDeclaration,
    Kind.ArrayLiteralExpression,
    Kind.ReturnStatement,
  ];
  if (isArgument || takesAnyExpression.includes(parent.kind)) return code;
  const wrapped = code.startsWith("{") ? `(${code})` : code;

  // After a line without a semicolon, a statement that opens with a parenthesis would be a call.
  let outer = node;
  while (
    outer.parent.pos === node.pos &&
    outer.parent.kind !== Kind.SourceFile &&
    outer.kind !== Kind.ExpressionStatement
  )
    outer = outer.parent;
  return outer.kind === Kind.ExpressionStatement ? `void 0, ${wrapped}` : wrapped;
}
