// What the Nest CLI loads for `"plugins": ["schema-of"]` in nest-cli.json.
import type * as ts from "typescript";
import { Code, fail } from "../../diagnostics.js";
import { isBuilderDriven } from "./builder.js";
import { entryOf, hostOf } from "./host.js";
import { transformFor } from "./transform.js";

/** `options` are those beside the plugin's name, and win over the tsconfig entry. */
export function before(
  options: object | undefined,
  program: ts.Program,
): ts.TransformerFactory<ts.SourceFile> {
  // Nest's tsc builder writes to disk and reports an emit's errors, as tsc does. Its webpack builder does neither.
  const host = { ...hostOf(program, undefined), isCommandLine: isBuilderDriven(program), mayWatch: true };
  const transform = transformFor(host, program, { ...entryOf(program), ...options });
  return (context) => (file) => transform(context, file);
}

/** Nest's swc builder runs no transformer. It uses this class under `typeCheck`, the one chance to say so. */
export class ReadonlyVisitor {
  visit(): never {
    return fail(
      Code.noProgram,
      'This Nest builder runs no compiler plugin, so no call would get its schema. Set "builder": "tsc" in nest-cli.json.',
    );
  }
}
