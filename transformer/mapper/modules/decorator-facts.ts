import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Node } from "../../compiler/port.js";
import type { Decorator } from "../../config/module.js";
import { memoize } from "../../memoize.js";
import { decodeText } from "../../text.js";
import type { TypeFacts } from "./type-facts.js";

/** Describes the decorators on some declarations to modules. */
export function decoratorFacts(types: TypeFacts, declarations: readonly Node[]): Decorator[] {
  const { compiler } = types.mapper;
  const valueOf = (expression: Node): unknown => compiler.constantOf(expression, notConstant);
  const notConstant = (expression: Node): unknown => {
    const result = compiler.thunkResult(expression);
    const value = result && valueOf(result);
    if (result && typeof value !== "symbol") return value;
    const named = compiler.classNamedBy(expression);
    return named ? types.ofDeclared(named) : Symbol(compiler.textOf(expression));
  };
  return declarations.flatMap(compiler.decoratorsOf).map(({ name, fileName, arguments: written }) => ({
    name,
    package: fileName && packageAt(dirname(fileName)),
    arguments: written.map(valueOf),
  }));
}

const packageAt = memoize((directory: string): string | undefined => {
  const parent = dirname(directory);
  return nameIn(join(directory, "package.json")) ?? (parent === directory ? undefined : packageAt(parent));
});

function nameIn(manifest: string): string | undefined {
  try {
    return (JSON.parse(decodeText(readFileSync(manifest))) as { name?: string }).name;
  } catch {
    return undefined;
  }
}
