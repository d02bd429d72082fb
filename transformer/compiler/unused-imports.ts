import type * as ts from "typescript";
import { closest, isImport, valueMentionsOf } from "./mentions.js";
import type { Compiler, Node } from "./port.js";
import { identifierText } from "./syntax.js";

/** The imports of a file that nothing needs once these calls or callees are gone. */
export function unusedImports(
  compiler: Compiler,
  file: ts.SourceFile,
  replaced: readonly Node[],
  stubNames: ReadonlySet<string>,
): Node[] {
  const { adapter } = compiler;
  const { SymbolFlags, checker } = adapter;
  // A call starts with the stub's own name, or with that of a namespace that holds it.
  const callers = new Set(replaced.map((call) => /[\p{ID_Continue}$]+/u.exec(compiler.textOf(call))![0]));
  const isForStub = (name: string) => callers.has(name) || stubNames.has(name);

  const imports = [...file.statements]
    .filter((node) => isImport(adapter, node))
    // Under `verbatimModuleSyntax` another module is promised its side effects; ours has none.
    .filter(
      (node) =>
        !adapter.keepsUnusedImports || /["']schema-of(?:\/validate|\/tools)?["']/.test(compiler.textOf(node)),
    )
    .map((node) => ({ node, bindings: bindingsOf(compiler, node) }))
    .filter(({ bindings }) => bindings.map(identifierText).some(isForStub));

  const gone = new Set(replaced);
  const imported = new Set(imports.flatMap(({ bindings }) => bindings.map(identifierText).filter(isForStub)));
  const stillUsed = new Set(
    valueMentionsOf(adapter, file, imported)
      .filter((mention) => !closest(mention, (node) => gone.has(node)))
      .map(identifierText),
  );

  function isUnused(binding: Node): boolean {
    const name = identifierText(binding);
    if (isForStub(name)) return !stillUsed.has(name);
    const symbol = checker.getSymbolAtLocation(binding);
    return symbol !== undefined && !(checker.getAliasedSymbol(symbol).flags & SymbolFlags.Value);
  }
  return imports.filter(({ bindings }) => bindings.every(isUnused)).map(({ node }) => node);
}

function bindingsOf({ adapter }: Compiler, node: Node): Node[] {
  const { SyntaxKind: Kind } = adapter;
  if (node.kind === Kind.ImportEqualsDeclaration) {
    const { name, modifiers } = node as ts.ImportEqualsDeclaration;
    return modifiers ? [] : [name];
  }
  const { name, namedBindings } = (node as ts.ImportDeclaration).importClause ?? {};
  const named =
    namedBindings?.kind === Kind.NamedImports
      ? [...namedBindings.elements]
      : namedBindings
        ? [namedBindings]
        : [];
  return [...(name ? [name] : []), ...named.map((binding) => binding.name)];
}
