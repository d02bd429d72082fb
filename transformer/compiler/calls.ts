import type * as ts from "typescript";
import { lazy, memoize } from "../memoize.js";
import type { Compiler } from "./port.js";
import { identifierText } from "./syntax.js";

type Node = ts.Node;

export type StubName = "schemaOf" | "schemasOf";
export type Call = ts.CallExpression | ts.NewExpression;

/** What a file does with the stubs, and with functions that take a schema. */
export interface Uses {
  stubCalls: { name: StubName; call: ts.CallExpression }[];
  /** A stub that is mentioned as a value without being called. */
  escapes: { name: StubName; node: Node }[];
  /** Calls of something with an `InjectSchema` parameter. */
  wrapperCalls: Call[];
  /** The imports that nothing needs once the stub calls are gone. */
  spentImports: Node[];
}

export interface CallFinder {
  /** A quick look at a file's text, which can only err towards true. */
  mayHaveUses(text: string): boolean;
  usesIn(file: ts.SourceFile): Uses;
}

/** Only the file that declares the stubs has this in it, wherever it was installed or copied to. */
const STUB_FILE_MARK = "declare const schemaOfKeywords: unique symbol";

export const INJECT_KEY = "~inject";

export function callFinder(compiler: Compiler): CallFinder {
  const { adapter } = compiler;
  const { SyntaxKind: Kind, SymbolFlags, SignatureKind, checker } = adapter;
  const survey = lazy(() => surveyTexts(adapter.fileNames().map(adapter.textOf)));

  const stubOf = memoize((type: ts.Type): StubName | undefined => {
    const symbol = adapter.symbolOf(type);
    const name = `${symbol?.escapedName}`;
    if (name !== "schemaOf" && name !== "schemasOf") return undefined;
    const [declaration] = adapter.declarationsOf(symbol!);
    return declaration && compiler.fileOf(declaration).text.includes(STUB_FILE_MARK) ? name : undefined;
  });

  const takesSchema = memoize((callee: ts.Type): boolean =>
    compiler
      .unionMembers(callee)
      .some((member) =>
        [SignatureKind.Call, SignatureKind.Construct]
          .flatMap((kind) => checker.getSignaturesOfType(member, kind))
          .some((signature) =>
            adapter
              .typesOfSymbols(adapter.parametersOf(signature))
              .some((type) => injectionOf(compiler, type)),
          ),
      ),
  );

  const isTypeOnly = ({ kind }: Node) =>
    (kind >= Kind.FirstTypeNode && kind <= Kind.LastTypeNode) ||
    kind === Kind.InterfaceDeclaration ||
    kind === Kind.TypeAliasDeclaration;
  const isImport = ({ kind }: Node) =>
    kind === Kind.ImportDeclaration || kind === Kind.ImportEqualsDeclaration;

  /** Visits what is left of a file at run time, apart from its imports and its re-exports. */
  function forEachValue(node: Node, visit: (node: Node) => void): void {
    adapter.forEachChild(node, (child) => {
      const isReExport =
        child.kind === Kind.ExportDeclaration && (child as ts.ExportDeclaration).moduleSpecifier;
      if (isTypeOnly(child) || isImport(child) || isReExport) return;
      visit(child);
      forEachValue(child, visit);
    });
  }

  /** `ns.schemaOf` or `(schemaOf)` as a whole, from the name in it. */
  function referenceAround(name: Node): Node {
    const { parent } = name;
    const isMember =
      (parent as ts.PropertyAccessExpression).name === name && parent.kind === Kind.PropertyAccessExpression;
    let reference =
      isMember || (parent.kind === Kind.ElementAccessExpression && name.kind === Kind.StringLiteral)
        ? parent
        : name;
    while ([Kind.ParenthesizedExpression, Kind.NonNullExpression].includes(reference.parent.kind))
      reference = reference.parent;
    return reference;
  }

  function usesIn(file: ts.SourceFile): Uses {
    const { stubNames, hasWrappers } = survey();
    const uses: Uses = { stubCalls: [], escapes: [], wrapperCalls: [], spentImports: [] };
    const mentions: Node[] = [];
    const calls: Call[] = [];
    forEachValue(file, (node) => {
      const isName =
        node.kind === Kind.Identifier ||
        (node.kind === Kind.StringLiteral && node.parent.kind === Kind.ElementAccessExpression);
      if (isName && stubNames.has(identifierText(node))) mentions.push(referenceAround(node));
      else if (hasWrappers && (node.kind === Kind.CallExpression || node.kind === Kind.NewExpression))
        calls.push(node as Call);
    });

    adapter.typesOfExpressions(mentions).forEach((type, at) => {
      const [name, node] = [stubOf(type), mentions[at]!];
      const { parent } = node;
      if (
        !name ||
        [Kind.ExportSpecifier, Kind.BindingElement, Kind.FunctionDeclaration].includes(parent.kind)
      )
        return;
      const isCallee = parent.kind === Kind.CallExpression && (parent as Call).expression === node;
      if (isCallee) uses.stubCalls.push({ name, call: parent as ts.CallExpression });
      else if (
        (parent as ts.VariableDeclaration).name !== node ||
        parent.kind === Kind.ShorthandPropertyAssignment
      )
        uses.escapes.push({ name, node });
    });
    adapter.typesOfExpressions(calls.map((call) => call.expression)).forEach((callee, at) => {
      if (takesSchema(callee)) uses.wrapperCalls.push(calls[at]!);
    });
    if ([...stubNames].some((name) => file.text.includes(name))) uses.spentImports = spentImports(file, uses);
    return uses;
  }

  function spentImports(file: ts.SourceFile, { stubCalls }: Uses): Node[] {
    const imports = [...file.statements]
      .filter(isImport)
      .map((node) => ({ node, bindings: bindingsOf(node) }));
    const callers = new Set(
      stubCalls.map(({ call }) => /[\p{ID_Continue}$]+/u.exec(compiler.textOf(call))![0]),
    );
    const isForStub = (binding: Node) =>
      callers.has(identifierText(binding)) || survey().stubNames.has(identifierText(binding));
    const stillUsed = lazy(() => {
      const names = new Set<string>();
      const isGone = (node: Node) =>
        stubCalls.some(({ call }) => node.pos >= call.pos && node.end <= call.end);
      const candidates = new Set(
        imports.flatMap(({ bindings }) => bindings.filter(isForStub).map(identifierText)),
      );
      forEachValue(file, (node) => {
        if (node.kind === Kind.Identifier && candidates.has(identifierText(node)) && !isGone(node))
          names.add(identifierText(node));
      });
      return names;
    });
    const isValue = (binding: Node) => {
      const symbol = checker.getSymbolAtLocation(binding);
      return !symbol || (checker.getAliasedSymbol(symbol).flags & SymbolFlags.Value) !== 0;
    };
    const isSpent = (binding: Node) =>
      isForStub(binding) ? !stillUsed().has(identifierText(binding)) : !isValue(binding);
    return imports
      .filter(({ node, bindings }) => {
        // Under `verbatimModuleSyntax` another module is promised its side effects; ours has none.
        const mayGo = !adapter.keepsUnusedImports || /["']schema-of["']/.test(compiler.textOf(node));
        return mayGo && bindings.some(isForStub) && bindings.every(isSpent);
      })
      .map(({ node }) => node);
  }

  function bindingsOf(node: Node): Node[] {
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

  return {
    usesIn,
    mayHaveUses: (text) =>
      survey().hasWrappers || [...survey().stubNames].some((name) => text.includes(name)),
  };
}

/** The `[T, Options]` of an `InjectSchema` parameter's type. */
export function injectionOf(compiler: Compiler, parameter: ts.Type): readonly ts.Type[] | undefined {
  for (const member of compiler.unionMembers(parameter)) {
    if (compiler.shapeOf(member).kind !== "intersection") continue;
    const mark = compiler.adapter.checker.getPropertyOfType(member, INJECT_KEY);
    const pairs = mark ? compiler.unionMembers(compiler.adapter.checker.getTypeOfSymbol(mark)) : [];
    const pair = pairs.map(compiler.shapeOf).find((shape) => shape.kind === "tuple");
    if (pair) return pair.elements.map((element) => element.type);
  }
  return undefined;
}

/** The names that the stubs may go by in a program, and whether any function in it takes a schema. */
function surveyTexts(allTexts: readonly string[]): { stubNames: Set<string>; hasWrappers: boolean } {
  const texts = allTexts.filter((text) => !text.includes(STUB_FILE_MARK));
  const stubNames = new Set(["schemaOf", "schemasOf"]);
  const [gap, name] = ["(?:\\s|/\\*[^]*?\\*/|//.*)+", "[\\p{ID_Continue}$]+"];
  for (const known of stubNames) {
    // A default export has no name of its own, so each of its importers picks one.
    const before =
      known === "default"
        ? `(?:import|default${gap}as)${gap}`
        : `${known.replaceAll("$", "\\$")}(?:${gap}as${gap}|\\s*:\\s*)`;
    const renaming = new RegExp(`(?<![\\p{ID_Continue}$])${before}(${name})`, "gu");
    for (const text of texts) {
      if (known === "default" || text.includes(known))
        for (const match of text.matchAll(renaming)) stubNames.add(match[1]!);
    }
  }
  return { stubNames, hasWrappers: texts.some((text) => text.includes("InjectSchema")) };
}
