import type * as ts from "typescript";
import type { Call } from "../compiler/calls.js";
import type { Compiler, Node } from "../compiler/port.js";
import type { Diagnostic } from "../diagnostics.js";

/** One change to a file. Each `code` is a JavaScript expression that needs no parentheses as an argument. */
export type Edit =
  | { kind: "replace"; node: Node; code: string }
  | { kind: "addArguments"; node: Call; codes: string[] }
  | { kind: "removeImport"; node: Node };

/** All that is to be done to one file, whichever host does it. */
export interface FilePlan {
  file: ts.SourceFile;
  edits: Edit[];
  /** Names that the file must declare with `var`, to keep hoisted values in. */
  variables: string[];
  /** Function declarations for the end of the file, each on one line. They hold the generated code. */
  functions: string[];
  /** Each is an `import * as name from "…"` for those functions, to go before the file's first import. */
  imports: { name: string; from: string }[];
  diagnostics: Diagnostic[];
}

export function emptyPlan(file: ts.SourceFile): FilePlan {
  return { file, edits: [], variables: [], functions: [], imports: [], diagnostics: [] };
}

/** A name that the file does not use. The hash keeps apart the names of scripts, which share one scope. */
function freshName({ file }: FilePlan, prefix: string, content: string): string {
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  let name = `${prefix}_${createHash("sha256").update(content).digest("hex").slice(0, 8)}`;
  while (file.text.includes(name)) name += "_";
  return name;
}

/** Built on first use rather than at the top, so that it is there even in a cycle of imports. */
export function hoisted(plan: FilePlan, expression: string, prefix: string = "schema"): string {
  const name = freshName(plan, `${prefix}${plan.variables.length}`, expression);
  plan.variables.push(name);
  return `(${name} || (${name} = ${expression}))`;
}

/** The globals that generated code uses. */
const GLOBALS =
  /\b(?:Array|BigInt|Boolean|Date|JSON|Map|Math|Number|Object|RangeError|RegExp|Set|String|URL|parseInt)\b/g;

/** Moves generated code to the end of the file, and gives a call that evaluates it once. */
export function declared(compiler: Compiler, plan: FilePlan, prefix: string, expression: string): string {
  const name = freshName(plan, prefix, expression);
  if (!plan.functions.some((it) => it.startsWith(`function ${name}(`))) {
    // As after `import { Array } from "effect"`.
    const shadowed = [...new Set(expression.match(GLOBALS))].filter((it) =>
      declares(compiler, plan.file, it),
    );
    const restore = shadowed.length > 0 ? `const {${shadowed}} = globalThis; ` : "";
    plan.functions.push(`function ${name}() { ${restore}return ${hoisted(plan, expression, prefix)}; }`);
  }
  return `${name}()`;
}

function declares({ adapter, fileOf }: Compiler, file: ts.SourceFile, name: string): boolean {
  const symbol = file.text.includes(name)
    ? adapter.resolveName(name, file, adapter.SymbolFlags.Value)
    : undefined;
  return (
    symbol !== undefined && adapter.declarationsOf(symbol).some((it) => fileOf(it).fileName === file.fileName)
  );
}

/** The name under which the file has a module of ours. */
export function imported(plan: FilePlan, from: string): string {
  const name = freshName(plan, "schemaof", from);
  if (!plan.imports.some((it) => it.name === name)) plan.imports.push({ name, from });
  return name;
}
