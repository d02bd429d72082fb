import type * as ts from "typescript";
import { memoize } from "../../memoize.js";
import type { Adapter } from "../adapter.js";
import type { Declaration } from "../declarations.js";
import { DecoratorInterpreter } from "./interpreter.js";
import type { DecoratorSyntax } from "./syntax.js";
import { ClassValue, Closure, External, ExternalCall, functionsIn, isRecord, Unreadable } from "./values.js";

type Node = ts.Node;

/** Gives what stands for a class among a decorator's arguments. */
export type ClassFacts = (declaration: Declaration) => unknown;

/** One use of a decorator that is declared without its source. */
export interface AppliedDecorator extends External {
  arguments: unknown[];
  /** Whether this is the decorator as written, and not one that it applies in turn. */
  isWritten: boolean;
  /** The external functions that its arguments refer to. It may apply them in turn. */
  given: readonly External[];
}

export interface DecoratorEffect {
  /** In the order in which they would be written, which is the reverse of the order in which they run. */
  applied: AppliedDecorator[];
  /** The code that could not be followed, and every external function that the decorator can reach. */
  unread?: { code: string; reaches: readonly External[] };
}

export interface EffectReader {
  /** What a decorator comes down to, through the user's own functions. No code is run. */
  effectOf(decorator: Node, ofClass: ClassFacts): DecoratorEffect;
}

export function effectReader(adapter: Adapter, port: DecoratorSyntax): EffectReader {
  const { SyntaxKind: Kind } = adapter;

  function effectOf(decorator: Node, ofClass: ClassFacts): DecoratorEffect {
    const { expression } = decorator as ts.Decorator;
    const interpreter = new DecoratorInterpreter(adapter, port);

    /** A value in the form that modules get. */
    function plain(value: unknown): unknown {
      if (Array.isArray(value)) return value.map(plain);
      if (isRecord(value))
        return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, plain(it)]));
      if (value instanceof ClassValue) return ofClass(value.declaration);
      if (value instanceof External) return Symbol(value.name);
      if (value instanceof ExternalCall) return Symbol(port.textOf(value.node));
      if (!(value instanceof Closure)) return value;
      const result = thunkValue(value);
      return typeof result === "symbol" ? Symbol(port.textOf(value.node)) : result;
    }

    function thunkValue({ node, variables }: Closure): unknown {
      const result = node.parameters.length === 0 ? port.thunkResult(node) : undefined;
      const value = result && unlessUnreadable(() => interpreter.evaluate(result, variables));
      return !result || value instanceof Unreadable || value instanceof Closure ? Symbol() : plain(value);
    }

    const calls = unlessUnreadable(() => interpreter.apply(expression));
    if (calls instanceof Unreadable)
      return { applied: [], unread: { code: port.textOf(calls.node), reaches: reachedFrom(expression) } };

    const [declaration] = port.valueDeclarationsOf(
      (expression as ts.CallExpression).expression ?? expression,
    );
    const written = declaration && port.externalAt(declaration);
    const applied = calls.toReversed().map(({ callee, args }) => ({
      ...callee,
      arguments: args.map(plain),
      isWritten: callee.name === written?.name && callee.fileName === written.fileName,
      given: externalsIn(args),
    }));
    return { applied };
  }

  function externalsIn(value: unknown): External[] {
    return functionsIn(value).flatMap((it) => {
      if (it instanceof Closure) return reachedFrom(it.node);
      return it instanceof ExternalCall ? [it.callee, ...externalsIn(it.args)] : it;
    });
  }

  /** The external functions that some code names, or that the functions and constants which it names do. */
  function reachedFrom(code: Node): External[] {
    const reached = new Set([code]);
    const externals: External[] = [];
    for (const node of reached) {
      const isModule = node.kind === Kind.SourceFile && (node as ts.SourceFile).isDeclarationFile;
      // A namespace that is used as a value, as in `validators[name]`, may give any of its functions.
      const external = isModule ? new External("*", port.fileOf(node).fileName) : port.externalAt(node);
      if (external) externals.push(external);
      else for (const declaration of declarationsNamedIn(node)) reached.add(declaration);
    }
    return externals;
  }

  const declarationsNamedIn = memoize((code: Node): Node[] => {
    const found: Node[] = [];
    const visit = (node: Node): void => {
      if (node.kind >= Kind.FirstTypeNode && node.kind <= Kind.LastTypeNode) return;
      if (node.kind !== Kind.Identifier) return adapter.forEachChild(node, visit);
      const isQualifier = node.parent.kind === Kind.PropertyAccessExpression;
      for (const declaration of port.valueDeclarationsOf(node)) {
        // The decorators of another class are not applied by naming that class.
        if (declaration.kind === Kind.ClassDeclaration || port.originOf(declaration) === "library") continue;
        if (declaration.kind === Kind.BindingElement) found.push(declaration.parent.parent);
        else if (!isQualifier || declaration.kind !== Kind.SourceFile) found.push(declaration);
      }
    };
    visit(code);
    return found;
  });

  return { effectOf };
}

function unlessUnreadable<Value>(read: () => Value): Value | Unreadable {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}
