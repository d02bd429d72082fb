import type * as ts from "typescript";
import { lazy, memoize } from "../memoize.js";
import type { Adapter } from "./adapter.js";
import type { Declaration } from "./declarations.js";
import type { ShapeReader } from "./shapes.js";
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
  members: ReadonlyMap<string, readonly Node[]>;
  indexes: readonly { node: Node; key: Node }[];
}

export interface MemberReader {
  /** In no order that can be relied on. */
  membersOf(type: ts.Type): readonly Member[];
  staticMembersOf(declaration: Declaration): readonly Member[];
  /** Whether a type has any property at all, symbol-keyed ones included. */
  hasProperties(type: ts.Type): boolean;
  /** The keyword types that `Annotated` put on a type. */
  annotationsOf(type: ts.Type): readonly ts.Type[];
  /** Whether a type is nothing but the mark of `Annotated`. */
  isAnnotation(type: ts.Type): boolean;
  bodyOf(container: Node): Body;
  /** The interface, class or `{ … }` that a member is written in, and its name. */
  containerOf(member: Node): { node: Node; name: string | undefined; isClass: boolean };
  /** The written type of a member; of a method or getter, its return type. */
  typeNodeOf(member: Node): Node | undefined;
  isWrittenOptional(member: Node): boolean;
  isGetAccessor(member: Node): boolean;
  hasInitializer(member: Node): boolean;
  modifiersOf(declaration: Node): Modifier[];
}

const ANNOTATION_KEY = "__@schemaOfKeywords@";

export function memberReader(adapter: Adapter, shapes: ShapeReader): MemberReader {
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
  const keyOf = (symbol: ts.Symbol) => `${symbol.escapedName}`;
  const nameOf = (symbol: ts.Symbol) => unescapeName(keyOf(symbol).replace(/^__#\d+@/, ""));
  const writtenModifiers = (node: Node) => [...((node as ts.PropertyDeclaration).modifiers ?? [])];

  function modifiersOf(node: Node): Modifier[] {
    const written = writtenModifiers(node).flatMap(({ kind }) => MODIFIERS.get(kind) ?? []);
    return (node as ts.PropertyDeclaration).name?.kind === Kind.PrivateIdentifier
      ? [...written, "private"]
      : written;
  }

  function kindOf(symbol: ts.Symbol, declarations: readonly Node[]): Member["kind"] {
    if (symbol.flags & SymbolFlags.Method) return "method";
    // The accessors of an object literal are own and enumerable, so JSON has them.
    const isAccessor = (node: Node, kind: ts.SyntaxKind) =>
      node.kind === kind && node.parent.kind !== Kind.ObjectLiteralExpression;
    const isAutoAccessor = (node: Node) =>
      writtenModifiers(node).some(({ kind }) => kind === Kind.AccessorKeyword);
    if (declarations.some((node) => isAccessor(node, Kind.GetAccessor) || isAutoAccessor(node)))
      return "getter";
    return declarations.some((node) => isAccessor(node, Kind.SetAccessor)) ? "setter" : "field";
  }

  const membersOf = memoize((type: ts.Type): Member[] => {
    const symbols = propertiesOf(type).filter(
      (symbol) => !keyOf(symbol).startsWith("__@") && !(symbol.flags & SymbolFlags.Prototype),
    );
    const types = lazy(() => adapter.typesOfSymbols(symbols));
    return symbols.map((symbol, at) => {
      const own = adapter.declarationsOf(symbol);
      const root = own.length > 0 ? symbol : (checker.getRootSymbols(symbol)[0] ?? symbol);
      const declarations = root === symbol ? own : adapter.declarationsOf(root);
      return {
        name: nameOf(symbol),
        get type() {
          return types()[at]!;
        },
        optional: (symbol.flags & SymbolFlags.Optional) !== 0,
        kind: kindOf(symbol, own),
        modifiers: own[0] ? modifiersOf(own[0]) : [],
        declarations,
        declaredName: nameOf(root),
      };
    });
  });

  const annotationKeys = (type: ts.Type) =>
    shapes.shapeOf(type).kind === "object"
      ? propertiesOf(type).filter((symbol) => keyOf(symbol).startsWith(ANNOTATION_KEY))
      : [];

  const annotationsOf = memoize((type: ts.Type) =>
    adapter
      .typesOfSymbols(shapes.intersectionParts(type).flatMap(annotationKeys))
      .flatMap(shapes.unionMembers)
      .filter((keywords) => shapes.shapeOf(keywords).kind !== "undefined"),
  );

  function writtenName(name: Node): string | undefined {
    if (name.kind !== Kind.ComputedPropertyName) return identifierText(name);
    const key = shapes.shapeOf(checker.getTypeAtLocation((name as ts.ComputedPropertyName).expression));
    return key.kind === "literal" ? `${key.value}` : undefined;
  }

  const bodyOf = memoize((container: Node): Body => {
    const members = new Map<string, Node[]>();
    const indexes: { node: Node; key: Node }[] = [];
    const add = (node: Node) => {
      const { name } = node as ts.PropertySignature;
      const text = name && !modifiersOf(node).includes("static") ? writtenName(name) : undefined;
      if (text !== undefined) members.set(text, [...(members.get(text) ?? []), node]);
    };
    for (const node of (container as ts.InterfaceDeclaration).members ?? []) {
      const parameters = () => [...(node as ts.IndexSignatureDeclaration).parameters];
      if (node.kind === Kind.IndexSignature) {
        const key = parameters()[0]?.type;
        if (key) indexes.push({ node, key });
      } else if (node.kind === Kind.Constructor) {
        for (const parameter of parameters()) if (modifiersOf(parameter).length > 0) add(parameter);
      } else add(node);
    }
    return { members, indexes };
  });

  return {
    membersOf,
    annotationsOf,
    bodyOf,
    modifiersOf,
    staticMembersOf: ({ symbol }) =>
      membersOf(checker.getTypeOfSymbol(symbol)).filter(({ modifiers }) => modifiers.includes("static")),
    hasProperties: (type) => propertiesOf(type).length > annotationKeys(type).length,
    isAnnotation: (type) => annotationKeys(type).length === 1 && propertiesOf(type).length === 1,
    containerOf(member) {
      const node = member.kind === Kind.Parameter ? member.parent.parent : member.parent;
      const { name } = node as ts.InterfaceDeclaration;
      const isClass = node.kind === Kind.ClassDeclaration || node.kind === Kind.ClassExpression;
      return { node, name: name && identifierText(name), isClass };
    },
    typeNodeOf: (member) => (member as ts.PropertySignature).type,
    isWrittenOptional: adapter.hasQuestionMark,
    isGetAccessor: ({ kind }) => kind === Kind.GetAccessor,
    hasInitializer: (member) => (member as ts.PropertyDeclaration).initializer !== undefined,
  };
}
