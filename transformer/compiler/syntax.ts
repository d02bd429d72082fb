import type * as ts from "typescript";
import { memoize, remember } from "../memoize.js";
import type { Adapter } from "./adapter.js";
import type { SourceReader } from "./source.js";

type Node = ts.Node;

/** How a type was written. It says where tags are, never what the type is. */
export type TypeSyntax =
  | { kind: "reference"; name: Node; plainName: string | undefined; typeArguments: readonly Node[] }
  | { kind: "union" | "intersection"; parts: readonly Node[] }
  | { kind: "array"; element: Node }
  | { kind: "tuple"; elements: { node: Node; type: Node; spread: boolean }[] }
  | { kind: "object"; node: Node }
  | MappedSyntax
  | { kind: "keyof"; operand: Node }
  | { kind: "template"; texts: readonly string[]; holes: readonly Node[] }
  | { kind: "index"; object: Node; index: Node }
  | ConditionalSyntax
  | { kind: "this" | "other" };

export interface MappedSyntax {
  kind: "mapped";
  node: Node;
  parameter: string;
  keys: Node;
  template: Node | undefined;
  /** What follows `as`. */
  newName: Node | undefined;
  optionality: "add" | "remove" | "keep";
}

export interface ConditionalSyntax {
  kind: "conditional";
  check: Node;
  pattern: Node;
  whenTrue: Node;
  whenFalse: Node;
}

export interface SyntaxReader {
  syntaxOf(typeNode: Node): TypeSyntax;
  /** The checker's type for a type node, with any type parameters left unbound. */
  typeAt(typeNode: Node): ts.Type;
  /** The type of a keyword or a literal; `undefined` for any other node. */
  leafTypeAt(typeNode: Node): ts.Type | undefined;
  /** The unqualified names that a type node refers to, `this` among them. */
  namesIn(typeNode: Node): ReadonlySet<string>;
  /** The names that `infer` declares inside a type node. */
  inferredIn(typeNode: Node): string[];
  /** The `T` of each `T[key]` in a type node. */
  objectsIndexedBy(typeNode: Node, key: string): Node[];
  /** The names of the type parameters that are in scope at a node. */
  parametersAround(node: Node): string[];
  /** The nodes of one kind in a node, itself included, outermost first. */
  descendants(node: Node, kind: ts.SyntaxKind): Node[];
}

const OTHER: TypeSyntax = { kind: "other" };

export function syntaxReader(adapter: Adapter, source: SourceReader): SyntaxReader {
  const { SyntaxKind: Kind, checker } = adapter;
  const plainNameOf = (name: Node) => (name.kind === Kind.Identifier ? identifierText(name) : undefined);

  const isLeaf = (node: Node) => isLeafType(Kind, node);
  const syntaxOf = (node: Node) => (isLeaf(node) ? OTHER : compoundSyntaxOf(node));

  const compoundSyntaxOf = memoize((node: Node): TypeSyntax => {
    switch (node.kind) {
      case Kind.ParenthesizedType:
        return syntaxOf((node as ts.ParenthesizedTypeNode).type);
      case Kind.TypeOperator: {
        const { operator, type } = node as ts.TypeOperatorNode;
        if (operator === Kind.ReadonlyKeyword) return syntaxOf(type);
        return operator === Kind.KeyOfKeyword ? { kind: "keyof", operand: type } : OTHER;
      }
      case Kind.TypeReference:
        return reference(node, (node as ts.TypeReferenceNode).typeName);
      case Kind.ExpressionWithTypeArguments:
        return reference(node, (node as ts.ExpressionWithTypeArguments).expression);
      case Kind.ImportType: {
        const { qualifier, isTypeOf } = node as ts.ImportTypeNode;
        return qualifier && !isTypeOf ? { ...reference(node, qualifier), plainName: undefined } : OTHER;
      }
      case Kind.UnionType:
        return { kind: "union", parts: [...(node as ts.UnionTypeNode).types] };
      case Kind.IntersectionType:
        return { kind: "intersection", parts: [...(node as ts.IntersectionTypeNode).types] };
      case Kind.ArrayType:
        return { kind: "array", element: (node as ts.ArrayTypeNode).elementType };
      case Kind.TupleType:
        return { kind: "tuple", elements: [...(node as ts.TupleTypeNode).elements].map(tupleElement) };
      case Kind.TypeLiteral:
        return { kind: "object", node };
      case Kind.TemplateLiteralType: {
        const { head, templateSpans } = node as ts.TemplateLiteralTypeNode;
        const texts = [head.text, ...[...templateSpans].map(({ literal }) => literal.text)];
        return { kind: "template", texts, holes: [...templateSpans].map(({ type }) => type) };
      }
      case Kind.MappedType:
        return mapped(node as ts.MappedTypeNode);
      case Kind.IndexedAccessType: {
        const { objectType, indexType } = node as ts.IndexedAccessTypeNode;
        return { kind: "index", object: objectType, index: indexType };
      }
      case Kind.ConditionalType: {
        const { checkType, extendsType, trueType, falseType } = node as ts.ConditionalTypeNode;
        return {
          kind: "conditional",
          check: checkType,
          pattern: extendsType,
          whenTrue: trueType,
          whenFalse: falseType,
        };
      }
      default:
        return node.kind === Kind.ThisType ? { kind: "this" } : OTHER;
    }
  });

  function reference(node: Node, name: Node): TypeSyntax & { kind: "reference" } {
    const typeArguments = [...((node as ts.NodeWithTypeArguments).typeArguments ?? [])];
    return { kind: "reference", name, plainName: plainNameOf(name), typeArguments };
  }

  function tupleElement(node: Node): { node: Node; type: Node; spread: boolean } {
    const wraps = [Kind.NamedTupleMember, Kind.OptionalType, Kind.RestType].includes(node.kind);
    const { type, dotDotDotToken } = node as ts.NamedTupleMember;
    return {
      node,
      type: wraps ? type : node,
      spread: node.kind === Kind.RestType || Boolean(dotDotDotToken),
    };
  }

  function mapped(node: ts.MappedTypeNode): MappedSyntax {
    const { typeParameter, type, nameType, questionToken } = node;
    return {
      kind: "mapped",
      node,
      parameter: identifierText(typeParameter.name),
      keys: typeParameter.constraint!,
      template: type,
      newName: nameType,
      optionality: !questionToken ? "keep" : questionToken.kind === Kind.MinusToken ? "remove" : "add",
    };
  }

  // This saves most questions to the checker.
  const leafTypes = new Map<string | number, ts.Type>();

  function leafTypeAt(node: Node): ts.Type | undefined {
    if (!isLeaf(node)) return undefined;
    const { literal } = node as ts.LiteralTypeNode;
    const key = !literal ? node.kind : isLeaf(literal) ? literal.kind : source.textOf(node);
    return (
      leafTypes.get(key) ?? remember(leafTypes, key, () => checker.getTypeFromTypeNode(node as ts.TypeNode))
    );
  }

  const typeAt = memoize((node: Node): ts.Type => {
    // A class may extend a value, and asking for that as a type would add an error to the user's build.
    if (node.kind === Kind.ExpressionWithTypeArguments) return checker.getTypeAtLocation(node);
    return leafTypeAt(node) ?? checker.getTypeFromTypeNode(node as ts.TypeNode);
  });

  function descendants(node: Node, kind: ts.SyntaxKind, found: Node[] = []): Node[] {
    if (node.kind === kind) found.push(node);
    if (node.kind !== Kind.Identifier && !isLeaf(node))
      adapter.forEachChild(node, (child) => descendants(child, kind, found));
    return found;
  }

  const namesIn = memoize((node: Node): ReadonlySet<string> => {
    const names = new Set<string>();
    for (const { typeName } of descendants(node, Kind.TypeReference) as ts.TypeReferenceNode[])
      if (typeName.kind === Kind.Identifier) names.add(identifierText(typeName));
    if (descendants(node, Kind.ThisType).length > 0) names.add("this");
    return names;
  });

  const inferredIn = memoize((node: Node) =>
    (descendants(node, Kind.InferType) as ts.InferTypeNode[]).map((infer) =>
      identifierText(infer.typeParameter.name),
    ),
  );

  function objectsIndexedBy(node: Node, key: string): Node[] {
    const indexed = descendants(node, Kind.IndexedAccessType) as ts.IndexedAccessTypeNode[];
    return indexed.filter(({ indexType }) => source.textOf(indexType) === key).map((it) => it.objectType);
  }

  function parametersAround(node: Node): string[] {
    const names: string[] = [];
    for (let outer = node.parent; outer && outer.kind !== Kind.SourceFile; outer = outer.parent) {
      const { typeParameters, typeParameter, extendsType } = outer as Partial<
        Pick<ts.InterfaceDeclaration, "typeParameters"> &
          Pick<ts.MappedTypeNode, "typeParameter"> &
          Pick<ts.ConditionalTypeNode, "extendsType">
      >;
      for (const { name } of typeParameters ?? []) names.push(identifierText(name));
      if (typeParameter) names.push(identifierText(typeParameter.name));
      if (extendsType) names.push(...inferredIn(extendsType));
    }
    return names;
  }

  return {
    syntaxOf,
    typeAt,
    leafTypeAt,
    namesIn,
    inferredIn,
    objectsIndexedBy,
    parametersAround,
    descendants,
  };
}

/** A keyword or a literal, which means one thing wherever it stands. */
export function isLeafType(Kind: Adapter["SyntaxKind"], { kind }: Node): boolean {
  return (kind >= Kind.FirstKeyword && kind <= Kind.LastKeyword) || kind === Kind.LiteralType;
}

export function identifierText(identifier: Node): string {
  const { escapedText } = identifier as { escapedText?: string };
  return escapedText === undefined
    ? ((identifier as { text?: string }).text ?? "")
    : unescapeName(escapedText);
}

/** The compilers add an underscore to names that start with two, to keep those for themselves. */
export function unescapeName(escaped: string): string {
  return escaped.startsWith("___") ? escaped.slice(1) : escaped;
}
