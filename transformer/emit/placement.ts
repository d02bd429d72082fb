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
  const isSafe = isArgument || takesAnyExpression.includes(parent.kind) || !code.startsWith("{");
  return isSafe ? code : `(${code})`;
}

/** The same for source text, where a statement that opens with a parenthesis may go on from the line before. */
export function inTextInPlaceOf(compiler: Compiler, node: Node, code: string): string {
  const { SyntaxKind: Kind } = compiler.adapter;
  let outer = node;
  while (
    outer.parent.pos === node.pos &&
    outer.parent.kind !== Kind.SourceFile &&
    outer.kind !== Kind.ExpressionStatement
  )
    outer = outer.parent;
  const placed = inPlaceOf(compiler, node, code);
  if (outer.kind !== Kind.ExpressionStatement || !placed.startsWith("(")) return placed;
  // A semicolon would be the whole body of an `if` or a loop, but there nothing comes before to go on from.
  const isInList = (outer.parent as ts.Block).statements !== undefined;
  return isInList ? `;${placed}` : placed;
}
