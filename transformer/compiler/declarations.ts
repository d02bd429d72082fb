import type * as ts from "typescript";
import { memoize, remember } from "../memoize.js";
import type { Adapter, Origin } from "./adapter.js";
import type { SourceReader } from "./source.js";
import { identifierText, unescapeName } from "./syntax.js";

type Node = ts.Node;

/** A named type. */
export interface Declaration {
  kind: "alias" | "interface" | "class" | "enum" | "other";
  name: string;
  symbol: ts.Symbol;
  /** Several for a merged interface, in an order that does not depend on the order of files. */
  nodes: readonly Node[];
  /** The file of its first declaration. */
  file: ts.SourceFile;
  origin: Origin;
  parameters: readonly TypeParameter[];
  /** What an alias stands for. */
  body: Node | undefined;
  /** The type nodes after `extends`. */
  bases: readonly Node[];
  /** The type nodes after `implements`. */
  implemented: readonly Node[];
}

export interface TypeParameter {
  name: string;
  constraint: Node | undefined;
  fallback: Node | undefined;
}

export interface DeclarationReader {
  /** What a name in a type refers to; `undefined` if the compiler cannot resolve it. */
  declarationAt(name: Node): Declaration | undefined;
  /** Whether a name that does not resolve stands in a dependency, or is one that a dependency exports. */
  isBrokenInDependency(name: Node): boolean;
  /** The interface, class or enum that a type is an instance of. */
  declarationOf(type: ts.Type): Declaration | undefined;
  declarationOfNode(declaration: Node): Declaration | undefined;
  kindOfDeclaration(node: Node): Declaration["kind"];
  /** The alias that the checker still remembers for a type. */
  aliasOf(type: ts.Type): { declaration: Declaration; typeArguments: readonly ts.Type[] } | undefined;
  /** The `{ … }` or mapped type node that an unnamed type was made from. */
  literalNodeOf(type: ts.Type): Node | undefined;
  declaredType(declaration: Declaration): ts.Type;
  /** The members of an enum that is a union, as declared. */
  enumMembers(declaration: Declaration): ts.Type[];
  /** The names of an enum's members, as declared. Other declarations have none. */
  enumNames(declaration: Declaration): string[];
  enumMemberName(member: Node): string;
  /** Where a literal type is declared, if it is a member of an enum. */
  enumMemberNodeOf(literal: ts.Type): Node | undefined;
  /** Looks up a possibly dotted type name as if it were written at `location`. */
  resolveTypeName(name: string, location: Node): Declaration | undefined;
  /** The types that a file exports, by exported name, or those that it declares if it is no module. */
  exportedTypes(file: ts.SourceFile): Map<string, Declaration>;
  /** The types declared in a file, at the top or in a namespace, exported or not. */
  declaredTypes(file: ts.SourceFile): Declaration[];
  typeParametersOf(node: Node): TypeParameter[];
}

/** Whether a declaration is the compiler's own type of one of these names, and not a user's namesake. */
export function isFromLibrary(declaration: Declaration | undefined, ...names: string[]): boolean {
  return declaration?.origin === "library" && names.includes(declaration.name);
}

/** A type's name means one thing throughout a block, so the checker is asked once per block and name. */
export function blockAround(Kind: Adapter["SyntaxKind"], node: Node): Node {
  for (let block = node.parent; ; block = block.parent) {
    switch (block.kind) {
      case Kind.SourceFile:
      case Kind.ModuleBlock:
      case Kind.Block:
      case Kind.CaseBlock:
      case Kind.ClassExpression:
        return block;
    }
  }
}

export function declarationReader(adapter: Adapter, source: SourceReader): DeclarationReader {
  const { SyntaxKind: Kind, SymbolFlags, checker } = adapter;
  const KINDS = new Map<ts.SyntaxKind, Declaration["kind"]>([
    [Kind.TypeAliasDeclaration, "alias"],
    [Kind.InterfaceDeclaration, "interface"],
    [Kind.ClassDeclaration, "class"],
    [Kind.ClassExpression, "class"],
    [Kind.EnumDeclaration, "enum"],
  ]);

  const targetOf = (symbol: ts.Symbol) =>
    symbol.flags & SymbolFlags.Alias && !(symbol.flags & SymbolFlags.Type)
      ? checker.getAliasedSymbol(symbol)
      : symbol;

  const describe = memoize((given: ts.Symbol): Declaration | undefined => {
    const symbol = targetOf(given);
    if (symbol !== given) return describe(symbol);
    const all = adapter.declarationsOf(symbol);
    const nodes = all.filter((node) => KINDS.has(node.kind)).sort(compareDeclarations);
    const first = nodes[0] ?? all[0];
    if (!first) return undefined;
    const kind = symbol.flags & SymbolFlags.Class ? "class" : (KINDS.get(first.kind) ?? "other");
    const { name } = first as ts.InterfaceDeclaration;
    return {
      kind,
      name: name?.kind === Kind.Identifier ? identifierText(name) : unescapeName(`${symbol.escapedName}`),
      symbol,
      nodes,
      file: source.fileOf(first),
      origin: nodes.some((node) => source.originOf(node) === "library") ? "library" : source.originOf(first),
      parameters: kind === "other" ? [] : typeParametersOf(first),
      body: kind === "alias" ? (first as ts.TypeAliasDeclaration).type : undefined,
      bases: heritage(nodes, Kind.ExtendsKeyword),
      implemented: heritage(nodes, Kind.ImplementsKeyword),
    };
  });

  function compareDeclarations(a: Node, b: Node): number {
    if (source.fileOf(a) === source.fileOf(b)) return a.pos - b.pos;
    // The original comes before its augmentations. Ties go by text, since paths differ between machines.
    const augments = (node: Node) => Number(node.parent.kind === Kind.ModuleBlock);
    const [left, right] = [source.fileOf(a).text, source.fileOf(b).text];
    return augments(a) - augments(b) || (left < right ? -1 : left > right ? 1 : 0);
  }

  function heritage(nodes: readonly Node[], token: ts.SyntaxKind): Node[] {
    return nodes
      .flatMap((node) => [...((node as ts.InterfaceDeclaration).heritageClauses ?? [])])
      .flatMap((clause) => (clause.token === token ? [...clause.types] : []));
  }

  function typeParametersOf(node: Node): TypeParameter[] {
    return [...((node as ts.InterfaceDeclaration).typeParameters ?? [])].map((parameter) => ({
      name: identifierText(parameter.name),
      constraint: parameter.constraint,
      fallback: parameter.default ?? (parameter as { defaultType?: Node }).defaultType,
    }));
  }

  const namesInBlock = memoize((_block: Node) => new Map<string, Declaration | undefined>());

  const declarationAt = memoize((name: Node): Declaration | undefined => {
    const ask = () => {
      const symbol = checker.getSymbolAtLocation(name);
      return symbol && describe(symbol);
    };
    if (name.parent.kind !== Kind.TypeReference) return ask();
    const text = name.kind === Kind.Identifier ? identifierText(name) : source.textOf(name);
    return remember(namesInBlock(blockAround(Kind, name)), text, ask);
  });

  function isBrokenInDependency(name: Node): boolean {
    if (source.originOf(name) !== "own") return true;
    const firstDeclaration = (symbol: ts.Symbol | undefined) => symbol && adapter.declarationsOf(symbol)[0];
    let declaration = firstDeclaration(checker.getSymbolAtLocation(name));
    if (declaration?.kind === Kind.ImportSpecifier && source.originOf(declaration) === "own") {
      const { propertyName, name: localName, parent } = declaration as ts.ImportSpecifier;
      const module = checker.getSymbolAtLocation(parent.parent.parent.moduleSpecifier);
      const imported = identifierText(propertyName ?? localName);
      const exported = module ? checker.getExportsOfModule(module) : [];
      declaration = firstDeclaration(exported.find((it) => unescapeName(`${it.escapedName}`) === imported));
    }
    return declaration !== undefined && source.originOf(declaration) !== "own";
  }

  function namedType(symbol: ts.Symbol | undefined): Declaration | undefined {
    const declaration = symbol && describe(symbol);
    return declaration?.kind === "other" ? undefined : declaration;
  }

  const declaredType = memoize(({ symbol }: Declaration) => checker.getDeclaredTypeOfSymbol(symbol));

  const declarationOf = memoize((type: ts.Type) => {
    // `typeof SomeClass` and `typeof SomeEnum` share their symbol with the instance type.
    const isValueSide =
      type.flags & adapter.TypeFlags.Object &&
      (type as ts.ObjectType).objectFlags & adapter.ObjectFlags.Anonymous;
    return isValueSide ? undefined : namedType(adapter.symbolOf(type));
  });

  function resolveTypeName(name: string, location: Node): Declaration | undefined {
    const [first, ...rest] = name.split(".");
    const meaning = rest.length > 0 ? SymbolFlags.Namespace : SymbolFlags.Type;
    let symbol = adapter.resolveName(first!, location, meaning);
    for (const part of rest) {
      symbol &&= checker.getExportsOfModule(targetOf(symbol)).find((inner) => nameOf(inner) === part);
    }
    return namedType(symbol);
  }

  const nameOf = (symbol: ts.Symbol) => unescapeName(`${symbol.escapedName}`);

  function declaredTypes(container: Node): Declaration[] {
    const found = [...((container as ts.SourceFile).statements ?? [])].flatMap((statement) => {
      const { name, body } = statement as ts.ModuleDeclaration;
      if (statement.kind === Kind.ModuleDeclaration) return body ? declaredTypes(body) : [];
      return (KINDS.has(statement.kind) && name && namedType(checker.getSymbolAtLocation(name))) || [];
    });
    const { body } = container as ts.ModuleDeclaration;
    return [...new Set(body ? declaredTypes(body) : found)];
  }

  function exportedTypes(file: ts.SourceFile): Map<string, Declaration> {
    const module = checker.getSymbolAtLocation(file);
    if (!module) return new Map(declaredTypes(file).map((declaration) => [declaration.name, declaration]));
    return new Map(
      checker.getExportsOfModule(module).flatMap((symbol) => {
        const declaration = namedType(symbol);
        if (!declaration) return [];
        return [[nameOf(symbol) === "default" ? declaration.name : nameOf(symbol), declaration]];
      }),
    );
  }

  return {
    declarationAt,
    isBrokenInDependency,
    declarationOf,
    declarationOfNode: (node) =>
      node.kind === Kind.TypeAliasDeclaration
        ? declarationAt((node as ts.TypeAliasDeclaration).name)
        : declarationOf(checker.getTypeAtLocation(node)),
    kindOfDeclaration: ({ kind }) => KINDS.get(kind) ?? "other",
    declaredType,
    resolveTypeName,
    exportedTypes,
    declaredTypes,
    typeParametersOf,
    aliasOf: memoize((type: ts.Type) => {
      const alias = adapter.aliasOf(type);
      const declaration = namedType(alias?.symbol);
      return alias && declaration && { declaration, typeArguments: alias.typeArguments };
    }),
    literalNodeOf(type) {
      const symbol = adapter.symbolOf(type);
      const node = symbol && adapter.declarationsOf(symbol)[0];
      const isLiteral = node?.kind === Kind.TypeLiteral || node?.kind === Kind.MappedType;
      return isLiteral && !source.isInScript(node) ? node : undefined;
    },
    enumNames: ({ kind, nodes }) =>
      (kind === "enum" ? nodes : []).flatMap((node) =>
        [...(node as ts.EnumDeclaration).members].map(({ name }) => identifierText(name)),
      ),
    enumMemberName: (member) => identifierText((member as ts.EnumMember).name),
    enumMemberNodeOf(literal) {
      const symbol = literal.flags & adapter.TypeFlags.EnumLiteral ? adapter.symbolOf(literal) : undefined;
      const node = symbol && adapter.declarationsOf(symbol)[0];
      // An enum of one member is that member's type.
      return (node as ts.EnumDeclaration | undefined)?.members?.[0] ?? node;
    },
    enumMembers(declaration) {
      const nodes = declaration.nodes.flatMap((node): Node[] => [...(node as ts.EnumDeclaration).members]);
      const ranks = new Map(nodes.map((node, rank) => [node, rank]));
      const rankOf = memoize(
        (member: ts.Type) => ranks.get(adapter.declarationsOf(adapter.symbolOf(member)!)[0]!) ?? 0,
      );
      return [...adapter.partsOf(declaredType(declaration))].sort((a, b) => rankOf(a) - rankOf(b));
    },
  };
}
