import type * as ts from "typescript";
import { isImport } from "../compiler/mentions.js";
import type { Compiler } from "../compiler/port.js";
import { inPlaceOf } from "./placement.js";
import type { Edit, FilePlan } from "./plan.js";

/**
 * Carries a plan out on a classic syntax tree. `file` may have been through other transformers already,
 * so nodes are known by the original that they stand for.
 */
export function rewriteTree(
  host: typeof ts,
  context: ts.TransformationContext,
  compiler: Compiler,
  { edits, variables, functions, imports }: FilePlan,
  file: ts.SourceFile,
): ts.SourceFile {
  const { factory } = context;
  const byNode = new Map<ts.Node, Edit>(edits.map((edit) => [edit.node, edit]));
  const onTheWay = new Set<ts.Node>();
  for (const edit of edits)
    for (let node = edit.node; node && !onTheWay.has(node); node = node.parent) onTheWay.add(node);

  // The printer writes an identifier's text as it is, which costs a tenth of printing a tree of nodes.
  const verbatim = (code: string) => factory.createIdentifier(code);

  function visit(given: ts.Node): ts.Node | undefined {
    const original = host.getOriginalNode(given);
    if (given === original && given.pos >= 0 && !onTheWay.has(given)) return given;
    const edit = byNode.get(original);
    if (edit?.kind === "removeImport")
      return host.setOriginalNode(factory.createNotEmittedStatement(given), given);
    if (edit?.kind === "replace")
      return host.setSourceMapRange(verbatim(inPlaceOf(compiler, original, edit.code)), original);

    const node = host.visitEachChild(given, visit, context);
    if (!edit || !(host.isCallExpression(node) || host.isNewExpression(node))) return node;
    const all = [...(node.arguments ?? []), ...edit.codes.map(verbatim)];
    return host.isNewExpression(node)
      ? factory.updateNewExpression(node, node.expression, node.typeArguments, all)
      : factory.updateCallExpression(node, node.expression, node.typeArguments, all);
  }

  const result = host.visitEachChild(file, visit, context);
  if (variables.length === 0) return result;
  const declarations = variables.map((name) => factory.createVariableDeclaration(name));
  const statements = [
    ...result.statements,
    factory.createVariableStatement(undefined, declarations),
    ...functions.map((code) => factory.createExpressionStatement(verbatim(code))),
  ];
  // A namespace keeps its name in every module format, which the verbatim code relies on.
  const added = imports.map(({ name, from }) =>
    factory.createImportDeclaration(
      undefined,
      factory.createImportClause(
        false,
        undefined,
        factory.createNamespaceImport(factory.createIdentifier(name)),
      ),
      factory.createStringLiteral(from),
    ),
  );
  const first = statements.findIndex((it) => isImport(compiler.adapter, host.getOriginalNode(it)));
  statements.splice(Math.max(first, 0), 0, ...added);
  return factory.updateSourceFile(
    result,
    host.setTextRange(factory.createNodeArray(statements), result.statements),
  );
}
