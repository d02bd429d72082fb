// Finds syntax by its text, so that files and subtrees without it cost neither a walk nor a round trip.
import type * as ts from "typescript";
import type { Adapter } from "./adapter.js";
import { identifierText } from "./syntax.js";

type Node = ts.Node;

export type Call = ts.CallExpression | ts.NewExpression;

/** The source of a pattern that matches any of the names as a whole word. */
export function anyOf(names: Iterable<string>): string {
  const escaped = [...names].map((name) => name.replaceAll("$", "\\$"));
  return `(?<![\\w$])(?:${escaped.join("|")})(?![\\w$])`;
}

/** The innermost node at the end of each match, once each and in the order of the text. */
export function nodesMatching(adapter: Adapter, file: ts.SourceFile, pattern: string): Node[] {
  const found = new Set<Node>();
  const childrenOf = (node: Node) => {
    const children: Node[] = [];
    adapter.forEachChild(node, (child) => children.push(child));
    return children.reverse();
  };
  // The path from the file to the last match, each node with its children that are not yet passed.
  const path = [{ node: file as Node, ahead: childrenOf(file) }];
  for (const { index, 0: text } of file.text.matchAll(new RegExp(pattern, "g"))) {
    const position = index + text.length - 1;
    while (path.length > 1 && path.at(-1)!.node.end <= position) path.pop();
    for (;;) {
      const { ahead } = path.at(-1)!;
      while (ahead.length > 0 && ahead.at(-1)!.end <= position) ahead.pop();
      const next = ahead.at(-1);
      if (!next || next.pos > position) break;
      path.push({ node: next, ahead: childrenOf(next) });
    }
    found.add(path.at(-1)!.node);
  }
  return [...found];
}

/** The identifiers, strings and `super`s that spell one of the names. `pattern` may narrow the search. */
export function mentionsOf(
  adapter: Adapter,
  file: ts.SourceFile,
  names: ReadonlySet<string>,
  pattern: string = anyOf(names),
): Node[] {
  const { SyntaxKind: Kind } = adapter;
  const spelt = [
    Kind.Identifier,
    Kind.PrivateIdentifier,
    Kind.StringLiteral,
    Kind.NoSubstitutionTemplateLiteral,
  ];
  if (names.size === 0) return [];
  return nodesMatching(adapter, file, pattern).filter((node) =>
    node.kind === Kind.SuperKeyword
      ? names.has("super")
      : spelt.includes(node.kind) && names.has(identifierText(node)),
  );
}

/** The mentions in what is left of a file at run time, apart from its imports and its re-exports. */
export function valueMentionsOf(adapter: Adapter, file: ts.SourceFile, names: ReadonlySet<string>): Node[] {
  const { SyntaxKind: Kind } = adapter;
  const holdsNoValue = (node: Node) =>
    (node.kind >= Kind.FirstTypeNode && node.kind <= Kind.LastTypeNode) ||
    node.kind === Kind.InterfaceDeclaration ||
    node.kind === Kind.TypeAliasDeclaration ||
    isImport(adapter, node) ||
    (node.kind === Kind.ExportDeclaration && (node as ts.ExportDeclaration).moduleSpecifier !== undefined);
  return mentionsOf(adapter, file, names)
    .filter(({ kind, parent }) => kind === Kind.Identifier || parent.kind === Kind.ElementAccessExpression)
    .filter((mention) => !closest(mention, holdsNoValue));
}

export function isImport({ SyntaxKind: Kind }: Adapter, { kind }: Node): boolean {
  return kind === Kind.ImportDeclaration || kind === Kind.ImportEqualsDeclaration;
}

/** `ns.name`, `ns["name"]` or `(name)` as a whole, from the name in it. */
export function referenceAround({ SyntaxKind: Kind }: Adapter, name: Node): Node {
  const { parent } = name;
  const isMember =
    parent.kind === Kind.PropertyAccessExpression
      ? (parent as ts.PropertyAccessExpression).name === name
      : parent.kind === Kind.ElementAccessExpression && name.kind !== Kind.Identifier;
  let reference = isMember ? parent : name;
  while ([Kind.ParenthesizedExpression, Kind.NonNullExpression].includes(reference.parent.kind))
    reference = reference.parent;
  return reference;
}

export function isCall({ SyntaxKind: Kind }: Adapter, node: Node): node is Call {
  return node.kind === Kind.CallExpression || node.kind === Kind.NewExpression;
}

/** The call of which `reference` is the callee. */
export function callOf(adapter: Adapter, reference: Node): Call | undefined {
  const { parent } = reference;
  return isCall(adapter, parent) && parent.expression === reference ? parent : undefined;
}

/** The `parse` of `parse.call(…)`. */
export function lenderOf({ SyntaxKind: Kind }: Adapter, { expression }: Call): Node | undefined {
  const member = expression as ts.PropertyAccessExpression;
  const isMember = member.kind === Kind.PropertyAccessExpression;
  return isMember && identifierText(member.name) === "call" ? member.expression : undefined;
}

/** Searches for the names in a set, and again for those that a search adds to it, until one gives `false`. */
export function searchAll(
  names: ReadonlySet<string>,
  search: (fresh: Set<string>) => boolean | void,
): boolean {
  for (let done = 0; done < names.size;) {
    const fresh = new Set([...names].slice(done));
    done = names.size;
    if (search(fresh) === false) return false;
  }
  return true;
}

export function isDefaultExport({ SyntaxKind: Kind }: Adapter, node: Node): boolean {
  const { modifiers } = node as ts.FunctionDeclaration;
  return (
    node.kind === Kind.ExportAssignment || Boolean(modifiers?.some((it) => it.kind === Kind.DefaultKeyword))
  );
}

/** The node itself or the nearest one around it that passes `test`. */
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined {
  let outer: Node | undefined = node;
  while (outer && !test(outer)) outer = outer.parent;
  return outer;
}
