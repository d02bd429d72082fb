import type * as ts from "typescript";
import { lazy, memoize, PairMap } from "../memoize.js";
import type { Adapter } from "./adapter.js";
import type { Declaration } from "./declarations.js";
import type { Shape, ShapeReader } from "./shapes.js";
import type { SourceReader } from "./source.js";
import { identifierText, unescapeName } from "./syntax.js";

type Node = ts.Node;

export type Modifier = "public" | "protected" | "private" | "static" | "readonly" | "abstract";

/** A property of a resolved type. Symbol-keyed ones are never listed. */
export interface Member {
  name: string;
  type: ts.Type;
  optional: boolean;
  kind: "field" | "getter" | "setter" | "method";
  modifiers: readonly Modifier[];
  /** Where it was written. A mapped type's member leads back to the one that it was made from. */
  declarations: readonly Node[];
  /** The name at those declarations, which differs after an `as` clause. */
  declaredName: string;
}

/** What is written inside one interface, class or `{ … }`. */
export interface Body {
  /** How many things are written there, named or not. */
  size: number;
  members: ReadonlyMap<string, readonly Node[]>;
  indexes: readonly { node: Node; key: Node }[];
}

export interface MemberReader {
  /** In no order that can be relied on. */
  membersOf(type: ts.Type): readonly Member[];
  staticMembersOf(declaration: Declaration): readonly Member[];
  /** The symbol-keyed members whose key, as the compiler spells it, starts with `prefix`. `name` is the rest of it. */
  symbolMembersOf(type: ts.Type, prefix: string): { name: string; type: ts.Type }[];
  /** Whether a type has any property at all, symbol-keyed ones included. */
  hasProperties(type: ts.Type): boolean;
  /** A `string` has the properties of `String`, and every object those of `Object`. */
  hasProperty(type: ts.Type, name: string): boolean;
  /** The keyword types that `Annotated` put on a type, with `undefined` for those that were lost. */
  annotationsOf(type: ts.Type): readonly ts.Type[];
  /** The members of a union that are keywords of `Annotated`. */
  keywordsIn(mark: ts.Type): readonly ts.Type[];
  /** Whether a type is nothing but the mark of `Annotated`. */
  isAnnotation(type: ts.Type): boolean;
  bodyOf(container: Node): Body;
  /** The interface, class or `{ … }` that a member is written in, and its name. */
  containerOf(member: Node): { node: Node; name: string | undefined; isClass: boolean };
  /** The constructor whose parameter declares a member, if one does. */
  constructorOf(member: Node): Node | undefined;
  /** The written type of a member; of a method or getter, its return type. */
  typeNodeOf(member: Node): Node | undefined;
  hasWrittenType(declaration: Node): boolean;
  isWrittenOptional(member: Node): boolean;
  /** Whether a declaration spells out a function, so that its tags are about that function's result. */
  declaresFunction(declaration: Node): boolean;
  /** The type that a declaration's tags are about. For a function, that is its result, once awaited. */
  typeOfDeclaration(declaration: Node): ts.Type;
  isGetAccessor(member: Node): boolean;
  hasInitializer(member: Node): boolean;
  modifiersOf(declaration: Node): Modifier[];
}

const ANNOTATION_KEY = "__@schemaOfKeywords@";

/** A variable's doc comment stands on its statement. */
export function declaredBy(node: Node): ts.VariableDeclaration {
  return (node as ts.VariableStatement).declarationList?.declarations[0] ?? (node as ts.VariableDeclaration);
}

/** The function that a declaration spells out, as `function f() {}`, `f: () => string` and `const f = () => ""` do. */
export function functionIn(
  { SyntaxKind: Kind }: Adapter,
  node: Node,
): ts.FunctionLikeDeclaration | undefined {
  switch (node.kind) {
    case Kind.FunctionDeclaration:
    case Kind.MethodDeclaration:
    case Kind.MethodSignature:
    case Kind.CallSignature:
      return node as ts.FunctionDeclaration;
    case Kind.VariableStatement:
    case Kind.TypeAliasDeclaration:
    case Kind.PropertySignature:
    case Kind.PropertyDeclaration:
    case Kind.PropertyAssignment: {
      const written: Node = declaredBy(node).type ?? declaredBy(node).initializer ?? node;
      const isFunction = [Kind.FunctionType, Kind.ArrowFunction, Kind.FunctionExpression].includes(
        written.kind,
      );
      return isFunction ? (written as ts.ArrowFunction) : undefined;
    }
  }
  return undefined;
}

export function memberReader(adapter: Adapter, source: SourceReader, shapes: ShapeReader): MemberReader {
  const { SyntaxKind: Kind, SymbolFlags, checker } = adapter;
  const MODIFIERS = new Map<ts.SyntaxKind, Modifier>([
    [Kind.PublicKeyword, "public"],
    [Kind.ProtectedKeyword, "protected"],
    [Kind.PrivateKeyword, "private"],
    [Kind.StaticKeyword, "static"],
    [Kind.ReadonlyKeyword, "readonly"],
    [Kind.AbstractKeyword, "abstract"],
  ]);

  const propertiesOf = memoize((type: ts.Type) => checker.getPropertiesOfType(type));
  const keyOf = (symbol: ts.Symbol) => symbol.escapedName as string;

  function nameOf(symbol: ts.Symbol): string {
    const key = keyOf(symbol);
    return key.startsWith("__") ? unescapeName(key.replace(/^__#\d+@/, "")) : key;
  }

  function modifiersOf(node: Node): Modifier[] {
    const { modifiers, name } = node as ts.PropertyDeclaration;
    const written = modifiers ? [...modifiers].flatMap(({ kind }) => MODIFIERS.get(kind) ?? []) : [];
    if (name?.kind === Kind.PrivateIdentifier) written.push("private");
    return written;
  }

  function kindOf(symbol: ts.Symbol, declarations: readonly Node[]): Member["kind"] {
    if (symbol.flags & SymbolFlags.Method) return "method";
    let kind: Member["kind"] = "field";
    for (const node of declarations) {
      // The accessors of an object literal are own and enumerable, so JSON has them.
      if (node.kind === Kind.PropertySignature || node.parent.kind === Kind.ObjectLiteralExpression) continue;
      const { modifiers } = node as ts.PropertyDeclaration;
      if (node.kind === Kind.GetAccessor || modifiers?.some((it) => it.kind === Kind.AccessorKeyword))
        return "getter";
      if (node.kind === Kind.SetAccessor) kind = "setter";
    }
    return kind;
  }

  /** A class, since an object literal with a getter is many times slower to make. */
  class ResolvedMember implements Member {
    readonly name: string;
    readonly optional: boolean;
    readonly kind: Member["kind"];
    readonly modifiers: readonly Modifier[];
    readonly declarations: readonly Node[];
    readonly declaredName: string;

    constructor(
      symbol: ts.Symbol,
      private readonly types: () => readonly ts.Type[],
      private readonly position: number,
    ) {
      const own = adapter.declarationsOf(symbol);
      const root = own.length > 0 ? symbol : (checker.getRootSymbols(symbol)[0] ?? symbol);
      this.name = nameOf(symbol);
      this.optional = (symbol.flags & SymbolFlags.Optional) !== 0;
      this.kind = kindOf(symbol, own);
      this.modifiers = own[0] ? modifiersOf(own[0]) : [];
      this.declarations = root === symbol ? own : adapter.declarationsOf(root);
      this.declaredName = root === symbol ? this.name : nameOf(root);
    }

    get type(): ts.Type {
      return this.types()[this.position]!;
    }
  }

  const properties = new PairMap<ts.Type, string, boolean>();
  const knownMembers = new Map<ts.Symbol, Member>();

  const membersOf = memoize((type: ts.Type): Member[] => {
    const members: Member[] = [];
    const newSymbols: ts.Symbol[] = [];
    const types = lazy(() => adapter.typesOfSymbols(newSymbols));
    for (const symbol of propertiesOf(type)) {
      let member = knownMembers.get(symbol);
      if (!member) {
        if (keyOf(symbol).startsWith("__@") || symbol.flags & SymbolFlags.Prototype) continue;
        member = new ResolvedMember(symbol, types, newSymbols.push(symbol) - 1);
        knownMembers.set(symbol, member);
      }
      members.push(member);
    }
    return members;
  });

  const annotationKeys = memoize((type: ts.Type) =>
    shapes.shapeOf(type).kind === "object" && membersOf(type).length < propertiesOf(type).length
      ? propertiesOf(type).filter((symbol) => keyOf(symbol).startsWith(ANNOTATION_KEY))
      : [],
  );

  const holdsOnly = (type: ts.Type, ...kinds: Shape["kind"][]) =>
    shapes.unionMembers(type).every((member) => shapes.isKind(member, ...kinds));

  function keywordsIn(mark: ts.Type): ts.Type[] {
    return shapes.unionMembers(mark).filter((member) => {
      const inner = adapter.typesOfSymbols(shapes.intersectionParts(member).flatMap(annotationKeys));
      return inner.length > 0 && inner.every((type) => holdsOnly(type, "undefined", "null"));
    });
  }

  function annotationsOf(type: ts.Type): ts.Type[] {
    const keys = shapes.intersectionParts(type).flatMap(annotationKeys);
    if (keys.length === 0) return [];
    return adapter.typesOfSymbols(keys).flatMap((mark, at) => {
      if (holdsOnly(mark, "undefined")) return shapes.undefinedType();
      const [declared] = adapter.declarationsOf(keys[at]!);
      const keywords = keywordsIn(mark);
      // `Record<keyof T, X>` borrows the key alone, without its declaration, and is no copy of `T`.
      return keywords.length === 0 && declared ? shapes.undefinedType() : keywords;
    });
  }

  function writtenName(name: Node): string | undefined {
    if (name.kind !== Kind.ComputedPropertyName) return identifierText(name);
    const key = shapes.shapeOf(checker.getTypeAtLocation((name as ts.ComputedPropertyName).expression));
    return key.kind === "literal" ? `${key.value}` : undefined;
  }

  const bodyOf = memoize((container: Node): Body => {
    const members = new Map<string, Node[]>();
    const indexes: { node: Node; key: Node }[] = [];
    const add = (node: Node) => {
      const { name, modifiers } = node as ts.PropertySignature;
      if (!name || (modifiers && modifiersOf(node).includes("static"))) return;
      const text = writtenName(name);
      if (text !== undefined) members.set(text, members.get(text)?.concat(node) ?? [node]);
    };
    for (const node of (container as ts.InterfaceDeclaration).members ?? []) {
      if (node.kind === Kind.IndexSignature) {
        const key = (node as ts.IndexSignatureDeclaration).parameters[0]?.type;
        if (key) indexes.push({ node, key });
      } else if (node.kind === Kind.Constructor) {
        for (const parameter of (node as Node as ts.ConstructorDeclaration).parameters)
          if (modifiersOf(parameter).length > 0) add(parameter);
      } else add(node);
    }
    return { members, indexes, size: (container as ts.InterfaceDeclaration).members?.length ?? 0 };
  });

  return {
    membersOf,
    symbolMembersOf(type, prefix) {
      const symbols = propertiesOf(type).filter((symbol) => keyOf(symbol).startsWith(prefix));
      const types = adapter.typesOfSymbols(symbols);
      return symbols.map((symbol, at) => ({ name: keyOf(symbol).slice(prefix.length), type: types[at]! }));
    },
    annotationsOf,
    keywordsIn,
    bodyOf,
    modifiersOf,
    staticMembersOf: ({ symbol }) =>
      membersOf(checker.getTypeOfSymbol(symbol)).filter(({ modifiers }) => modifiers.includes("static")),
    hasProperty: (type, name) =>
      properties.get(type, name) ??
      properties.set(type, name, checker.getPropertyOfType(type, name) !== undefined),
    typeOfDeclaration(node) {
      const callable = functionIn(adapter, node);
      const { type } = callable ?? declaredBy(node);
      const own = type
        ? checker.getTypeFromTypeNode(type)
        : checker.getTypeAtLocation(declaredBy(node).name ?? node);
      if (!callable) return own;
      const result = type ? own : (shapes.signatureOf(own)?.result ?? own);
      const isPromise = adapter.symbolOf(result)?.escapedName === "Promise";
      return (isPromise && shapes.typeArgumentsOf(result)[0]) || result;
    },
    declaresFunction: (node) => functionIn(adapter, node) !== undefined,
    hasWrittenType: (node) =>
      (functionIn(adapter, node) ?? declaredBy(node)).type !== undefined ||
      node.parent.kind === Kind.TupleType,
    hasProperties: (type) => propertiesOf(type).length > annotationKeys(type).length,
    isAnnotation: (type) => annotationKeys(type).length === 1 && propertiesOf(type).length === 1,
    containerOf(member) {
      const node = member.kind === Kind.Parameter ? member.parent.parent : member.parent;
      const { name } = node as ts.InterfaceDeclaration;
      const isClass = node.kind === Kind.ClassDeclaration || node.kind === Kind.ClassExpression;
      return { node, name: name && identifierText(name), isClass };
    },
    constructorOf: (member) => (member.kind === Kind.Parameter ? member.parent : undefined),
    typeNodeOf: (member) => (source.isInScript(member) ? undefined : (member as ts.PropertySignature).type),
    isWrittenOptional: adapter.hasQuestionMark,
    isGetAccessor: ({ kind }) => kind === Kind.GetAccessor,
    hasInitializer: (member) => (member as ts.PropertyDeclaration).initializer !== undefined,
  };
}
