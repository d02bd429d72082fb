import type * as ts from "typescript";
import type { Compiler, Node } from "../../compiler/port.js";
import type { Edit, FilePlan } from "../../emit/plan.js";

/**
 * Respells a plan so that every expression keeps its type, for a loader that checks the text we hand it.
 * Each call stays in a dead branch, which webpack drops, and names the stub only as a type.
 */
export function keepTypes(compiler: Compiler, plan: FilePlan): FilePlan {
  if (/\.[cm]?jsx?$/.test(plan.file.fileName)) return plan;
  const edits = plan.edits.flatMap((edit): Edit[] => {
    switch (edit.kind) {
      case "replace":
        return [{ ...edit, code: typedLike(compiler, edit.node, edit.code) }];
      case "addArguments":
        return [{ ...edit, codes: edit.codes.map((code) => `(${code}) as never`) }];
      case "removeImport":
        return [];
    }
  });
  return { ...plan, edits, variables: plan.variables.map((name) => `${name}: any`) };
}

const DOTTED_NAME = /^[\p{ID_Continue}$.]+$/u;

function typedLike(compiler: Compiler, node: Node, code: string): string {
  const isCallee =
    (node.parent as ts.CallExpression).expression === node &&
    node.parent.kind === compiler.adapter.SyntaxKind.CallExpression;
  if (isCallee && DOTTED_NAME.test(compiler.textOf(node)))
    return `(${code} as unknown as typeof ${compiler.textOf(node)})`;
  const isCall = node.kind === compiler.adapter.SyntaxKind.CallExpression;
  const callee = isCall ? compiler.textOf((node as ts.CallExpression).expression) : "";
  if (!DOTTED_NAME.test(callee)) return `(${code} as any)`;
  const rest = compiler.textOf(node).slice(callee.length);
  return `(true ? ${code} as never : (0 as unknown as typeof ${callee})${rest})`;
}
