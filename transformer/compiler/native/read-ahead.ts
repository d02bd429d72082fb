import type * as ts from "typescript";
import type { Node as NativeNode } from "typescript-7/ast";
import type * as native from "typescript-7/sync";
import { lazy, memoize, remember } from "../../memoize.js";
import type { Enums } from "../adapter.js";
import { blockAround } from "../declarations.js";
import { type Asking, type Question, Questions } from "./questions.js";
import { identifierText, isLeafType } from "../syntax.js";

/** What is fetched of every compound type. Its handle keeps the rest: parts, symbol, members, signatures. */
interface PrefetchedType {
  typeArguments?: readonly native.Type[];
  isNever?: boolean;
}

const NO_PARAMETERS: ReadonlySet<string> = new Set();

/**
 * The port's most frequent questions to TypeScript 7. Each answer suggests what the mapper will ask next,
 * and those guesses are fetched along the way. They change no answer, only the number of round trips.
 */
export class ReadAhead {
  readonly type: Question<native.Type, PrefetchedType>;
  readonly typeOfNode: Question<ts.Node, native.Type>;
  /** For the plain name in a type reference. */
  readonly symbolOfName: Question<ts.Node, native.Symbol | undefined>;
  readonly aliasedSymbol: Question<native.Symbol, native.Symbol>;
  readonly declaredType: Question<native.Symbol, native.Type>;
  private readonly fields: Question<readonly native.Symbol[], void>;
  private readonly symbolTypes = new Map<native.Symbol, native.Type>();
  private readonly never = lazy(() => this.checker.getNeverType());
  /** The pieces of intersections, whose members are read from the whole. */
  private readonly pieces = new Set<native.Type>();
  private readonly seenNodes = new Set<ts.Node>();

  constructor(
    private readonly enums: Enums,
    private readonly all: typeof native.all,
    api: native.API,
    private readonly checker: native.Checker,
    private readonly isInLibrary: (symbol: native.Symbol) => boolean,
  ) {
    const questions = new Questions(api);
    const namesIn = memoize((_block: ts.Node) => new Map<string, ts.Node>());
    const firstOfItsName = (name: ts.Node) =>
      remember(namesIn(blockAround(enums.SyntaxKind, name)), identifierText(name), () => name);

    this.type = questions.define((type) => this.readType(type));
    this.fields = questions.define((symbols) => this.readFields(symbols));
    this.typeOfNode = questions.define(
      (node: ts.Node) => checker.getTypeFromTypeNode.gen(node as never),
      (type) => this.expectTypes([type]),
      (node) => this.stringIn(node) ?? node,
    );
    this.symbolOfName = questions.define(
      (name: ts.Node) => checker.getSymbolAtLocation.gen(name as unknown as NativeNode),
      (symbol) => symbol && this.expectSymbol(symbol),
      firstOfItsName,
    );
    this.aliasedSymbol = questions.define(checker.getAliasedSymbol.gen, (symbol) =>
      this.expectSymbol(symbol),
    );
    this.declaredType = questions.define(checker.getDeclaredTypeOfSymbol.gen, (type, symbol) => {
      this.expectTypes([type]);
      this.expectDeclared(symbol);
    });
  }

  /** Whether a type holds others, or has members. */
  isCompound({ flags }: native.Type): boolean {
    const { Union, Intersection, Object } = this.enums.TypeFlags;
    return (flags & (Union | Intersection | Object)) !== 0;
  }

  typesOfSymbols(symbols: readonly native.Symbol[]): native.Type[] {
    const missing = symbols.filter((symbol) => !this.symbolTypes.has(symbol));
    if (missing.length > 0) this.fields.ask(missing);
    return symbols.map((symbol) => this.symbolTypes.get(symbol)!);
  }

  /** Expects the names in a type node, and the types of those parts of it that have no type parameter. */
  expectSyntax(root: ts.Node): void {
    const Kind = this.enums.SyntaxKind;
    if (isLeafType(Kind, root)) return void this.expectParts(root, NO_PARAMETERS);
    if (this.seenNodes.has(root)) return;
    this.seenNodes.add(root);
    const parameters = new Set<string>();
    for (let outer: ts.Node | undefined = root; outer; outer = outer.parent) {
      for (const { name } of (outer as ts.InterfaceDeclaration).typeParameters ?? [])
        parameters.add(identifierText(name));
      if (outer.kind === Kind.MappedType || outer.kind === Kind.ConditionalType) return;
    }

    this.expectParts(root, parameters);
  }

  /** Gives whether the node is known to be free of `parameters`. */
  private expectParts(node: ts.Node, parameters: ReadonlySet<string>): boolean {
    const Kind = this.enums.SyntaxKind;
    const expectWith = (parts: readonly ts.Node[]) => {
      const isClosed = [...parts].map((part) => this.expectParts(part, parameters)).every(Boolean);
      if (isClosed) this.typeOfNode.expect(node);
      return isClosed;
    };
    switch (node.kind) {
      case Kind.TypeReference: {
        const { typeName, typeArguments } = node as ts.TypeReferenceNode;
        if (typeName.kind !== Kind.Identifier || parameters.has(identifierText(typeName))) return false;
        this.symbolOfName.expect(typeName);
        return !typeArguments || expectWith(typeArguments);
      }
      case Kind.UnionType:
      case Kind.IntersectionType:
        return expectWith((node as ts.UnionTypeNode).types);
      case Kind.ArrayType:
        return expectWith([(node as ts.ArrayTypeNode).elementType]);
      case Kind.ParenthesizedType:
        return this.expectParts((node as ts.ParenthesizedTypeNode).type, parameters);
      case Kind.TypeLiteral:
        return parameters.size === 0 && expectWith([]);
      default:
        if (this.stringIn(node) !== undefined) this.typeOfNode.expect(node);
        return isLeafType(Kind, node);
    }
  }

  /** The value of a string literal type, which is the same type wherever it is written. */
  private stringIn(node: ts.Node): string | undefined {
    const { LiteralType, StringLiteral } = this.enums.SyntaxKind;
    const literal = node.kind === LiteralType ? (node as ts.LiteralTypeNode).literal : undefined;
    return literal?.kind === StringLiteral ? (literal as ts.StringLiteral).text : undefined;
  }

  private expectTypes(types: readonly native.Type[]): void {
    for (const type of types) if (this.isCompound(type)) this.type.expect(type);
  }

  private expectSymbol(symbol: native.Symbol): void {
    const { Alias, Type } = this.enums.SymbolFlags;
    if (!(symbol.flags & Type)) {
      if (symbol.flags & Alias) this.aliasedSymbol.expect(symbol);
    } else if (!this.isInLibrary(symbol)) this.declaredType.expect(symbol);
  }

  /** Expects the written type of a member or an alias. */
  private expectDeclared(symbol: native.Symbol): void {
    if (symbol.declarations.length === 0 || this.isInLibrary(symbol)) return;
    const { type } = symbol.declarations[0]!.resolve() as unknown as ts.PropertySignature;
    if (type) this.expectSyntax(type);
  }

  private *readType(type: native.Type): Asking<PrefetchedType> {
    const { all, checker } = this;
    const { TypeFlags, ObjectFlags } = this.enums;
    if (!(type.flags & TypeFlags.Object)) {
      const parts = (type as native.UnionType).getTypes.gen();
      if (type.flags & TypeFlags.Union) {
        this.expectTypes(yield* parts);
        return {};
      }
      const [pieces, isNever] = yield* all(parts, checker.isTypeAssignableTo.gen(type, this.never()));
      for (const piece of pieces) this.pieces.add(piece);
      this.expectTypes(pieces);
      if (!isNever && pieces.every(({ flags }) => flags & TypeFlags.Object)) yield* this.readBody(type);
      return { isNever };
    }

    const reference = type as native.TypeReference;
    const isReference = reference.objectFlags & ObjectFlags.Reference;
    const [symbol, typeArguments] = isReference
      ? yield* all(type.getSymbol.gen(), checker.getTypeArguments.gen(reference), reference.getTarget.gen())
      : [yield* type.getSymbol.gen()];
    const isBuiltIn = !symbol || this.isInLibrary(symbol);
    if (isBuiltIn) this.expectTypes(typeArguments ?? []);
    if (reference.objectFlags & ObjectFlags.Mapped || !isBuiltIn) yield* this.readBody(type);
    return { typeArguments };
  }

  private *readBody(type: native.Type): Asking<void> {
    const [properties] = yield* this.all(
      type.getProperties.gen(),
      type.getIndexInfos.gen(),
      type.getCallSignatures.gen(),
      type.getConstructSignatures.gen(),
    );
    if (!this.pieces.has(type))
      this.fields.expect(properties.filter(({ flags }) => !(flags & this.enums.SymbolFlags.Method)));
  }

  private *readFields(symbols: readonly native.Symbol[]): Asking<void> {
    const missing = symbols.filter((symbol) => !this.symbolTypes.has(symbol));
    if (missing.length === 0) return;
    const types = yield* this.checker.getTypeOfSymbol.gen(missing);
    missing.forEach((symbol, at) => this.symbolTypes.set(symbol, types[at]!));
    this.expectTypes(types);
    for (const symbol of missing) this.expectDeclared(symbol);
  }
}
