import type * as ts from "typescript";
import type { Compiler, Node } from "../../compiler/port.js";
import type { Edit, FilePlan } from "../../emit/plan.js";

/**
 * Respells a plan so that every expression keeps its type, for whoever checks the text that we write.
 * Each call stays in a dead branch, which bundlers drop, and names the stub only as a type.
 */
export function keepTypes(compiler: Compiler, plan: FilePlan): FilePlan {
  if (/\.[cm]?jsx?$/.test(plan.file.fileName)) return plan;
  const edits = plan.edits.flatMap((edit): Edit[] => {
    switch (edit.kind) {
      case "replace":
        return [{ ...edit, code: typedLike(compiler, edit.node, edit.code) }];
      case "addArguments":
        // To the compiler this adds no argument, so it picks the same overload and infers the same types.
        return [{ ...edit, codes: [`...([${edit.codes.join(", ")}] as unknown as [])`] }];
      case "removeImport":
        return [];
    }
  });
  return { ...plan, edits, variables: plan.variables.map((name) => `${name}: any`) };
}

/** What `typeof` takes: `name`, `ns.name` or `ns["name"]`. */
const TYPE_QUERY = /^[\p{ID_Continue}$.]+(?:\["\w+"\]|\['\w+'\])?$/u;

function typedLike(compiler: Compiler, node: Node, code: string): string {
  const { SyntaxKind: Kind } = compiler.adapter;
  const isCall = node.kind === Kind.CallExpression;
  const isCallee =
    node.parent.kind === Kind.CallExpression && (node.parent as ts.CallExpression).expression === node;
  if (!isCall && !isCallee) return `(${code} as any)`;

  const callee = compiler.textOf(isCall ? (node as ts.CallExpression).expression : node);
  const name = callee.replace(/^[\s(]+|[\s)!]+$|\s+(?=\.)|\?(?=\.)/g, "");
  const standIn = TYPE_QUERY.test(name) ? `(0 as unknown as typeof ${name})` : callee;
  return `(true ? ${code} as never : ${standIn}${compiler.textOf(node).slice(callee.length)})`;
}
