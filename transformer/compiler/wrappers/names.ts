// A wrapper is a function or class with an `InjectSchema` parameter. To ask the checker about every call in
// a program would cost more than TypeScript 7 takes to compile it, so the names of wrappers are found first.
import type * as ts from "typescript";
import {
  anyOf,
  callOf,
  closest,
  isDefaultExport,
  mentionsOf,
  referenceAround,
  searchAll,
} from "../mentions.js";
import type { Compiler, Node, Type } from "../port.js";
import { INJECT_KEY } from "../signatures.js";
import { identifierText } from "../syntax.js";

export interface WrapperNames {
  /** Every name that a wrapper goes by, and perhaps some others. */
  names: ReadonlySet<string>;
  /** Whether one is a member of an object, from which it can be taken without being named. */
  hasMembers: boolean;
  /** Where one is handed on as a value, or has no name. `undefined` if that is unknown, as in JavaScript. */
  escapes: Node[] | undefined;
}

const JAVASCRIPT_FILE = /\.[cm]?jsx?$/;
const DECLARATION_FILE = /\.d\.[cm]?ts$/;

export function findWrapperNames(compiler: Compiler, isWrapper: (type: Type) => boolean): WrapperNames {
  const { adapter } = compiler;
  const { SyntaxKind: Kind } = adapter;
  const schemaTypes = new Set([INJECT_KEY]);
  const names = new Set<string>();
  let hasMembers = false;
  const escapes: Node[] = [];
  let isInJavaScript = false;

  const isOneOf = (node: Node, ...kinds: ts.SyntaxKind[]) => kinds.includes(node.kind);
  const nameOf = (node: Node) => (node as ts.NamedDeclaration).name;

  function filesWith(pattern: string, among: (fileName: string) => boolean = () => true): ts.SourceFile[] {
    const regExp = new RegExp(pattern);
    const fileNames = adapter.fileNames().filter((name) => among(name) && regExp.test(adapter.textOf(name)));
    return fileNames.flatMap((name) => adapter.file(name) ?? []);
  }

  function noteName(declaration: Node): void {
    const name = nameOf(declaration);
    const isPlain = name && isOneOf(name, Kind.Identifier, Kind.PrivateIdentifier);
    const isNamed = isPlain && identifierText(name) !== "default";
    if (isNamed) names.add(identifierText(name));
    // Each importer picks its own name for a default export.
    if (!isNamed || isDefaultExport(adapter, declaration)) escapes.push(declaration);
  }

  /** Notes a function or class under the name that callers know it by. */
  function noteWrapper(node: Node): void {
    if (node.kind === Kind.Constructor) return noteWrapper(node.parent);
    const isExpression = isOneOf(
      node,
      Kind.ArrowFunction,
      Kind.FunctionExpression,
      Kind.ClassExpression,
      Kind.FunctionType,
    );
    const holder = isExpression ? node.parent : node;
    const isFree = isOneOf(holder, Kind.FunctionDeclaration, Kind.ClassDeclaration, Kind.VariableDeclaration);
    const isMember = isOneOf(
      holder,
      ...[Kind.MethodDeclaration, Kind.MethodSignature, Kind.PropertyAssignment],
      ...[Kind.PropertyDeclaration, Kind.PropertySignature],
    );
    if (!isFree && !isMember) return void escapes.push(node);
    hasMembers ||= isMember;
    noteName(holder);
    if (isExpression && nameOf(node)) noteName(node);
  }

  function searchSchemaTypes(fresh: Set<string>): void {
    const holders = [Kind.TypeAliasDeclaration, Kind.InterfaceDeclaration, Kind.ImportEqualsDeclaration];
    for (const file of filesWith(anyOf(fresh))) {
      // JavaScript has its types in comments, which this search cannot follow.
      if (JAVASCRIPT_FILE.test(file.fileName)) isInJavaScript = true;
      for (const mention of mentionsOf(adapter, file, fresh)) {
        const holder = closest(mention, (node) =>
          isOneOf(node, Kind.Parameter, Kind.ImportSpecifier, Kind.ExportSpecifier, ...holders),
        );
        if (holder?.kind === Kind.Parameter) noteWrapper(holder.parent);
        else if (holder) schemaTypes.add(identifierText(nameOf(holder)!));
      }
    }
  }

  /** Looks at where wrappers are mentioned without being called, since there they can get another name. */
  function searchWrappers(fresh: Set<string>): void {
    const name = anyOf(fresh);
    const inSource = `${name}(?!\\s*\\()`;
    // Packages are large, and full of words such as `get` and `parse`.
    const inDeclarations = `(?:typeof |extends |default |= |\\[["'])[\\w$.()"'@/-]*${name}|${name}(?=\\s+as\\s)`;
    for (const file of filesWith(inSource, (fileName) => !DECLARATION_FILE.test(fileName)))
      follow(mentionsOf(adapter, file, fresh, inSource));
    for (const file of filesWith(inDeclarations, (fileName) => DECLARATION_FILE.test(fileName)))
      follow(mentionsOf(adapter, file, fresh, inDeclarations));
  }

  function follow(mentions: Node[]): void {
    const suspects: { node: Node; renamedBy?: Node }[] = [];
    for (const reference of mentions.map((mention) => referenceAround(adapter, mention))) {
      const { parent } = reference;
      hasMembers ||= parent.kind === Kind.ShorthandPropertyAssignment;
      if (callOf(adapter, reference) || nameOf(parent) === reference || parent.kind === Kind.TypeReference)
        continue;
      // In `export default Store` and `import Box = ns.Store` the checker takes a class for its instances.
      const alias = aliasAround(reference);
      if (alias) noteAlias(reference, alias);
      else if ((parent as ts.BindingElement).propertyName === reference)
        suspects.push({ node: nameOf(parent)!, renamedBy: parent });
      else if (parent.parent?.kind === Kind.HeritageClause) noteSubclass(parent.parent.parent);
      else if (parent.kind === Kind.LiteralType) suspects.push({ node: parent.parent });
      else if (parent.kind === Kind.ImportType) suspects.push({ node: parent });
      else if (parent.kind === Kind.VariableDeclaration)
        suspects.push({ node: reference, renamedBy: parent });
      else suspects.push({ node: reference });
    }
    adapter.typesOfExpressions(suspects.map(({ node }) => node)).forEach((type, at) => {
      const { node, renamedBy } = suspects[at]!;
      if (!isWrapper(type)) return;
      if (renamedBy) noteName(renamedBy);
      else escapes.push(node);
    });
  }

  function aliasAround(reference: Node): Node | undefined {
    const whole = reference.parent.kind === Kind.QualifiedName ? reference.parent : reference;
    return isOneOf(whole.parent, Kind.ExportAssignment, Kind.ImportEqualsDeclaration)
      ? whole.parent
      : undefined;
  }

  function noteAlias(reference: Node, alias: Node): void {
    const symbol = adapter.checker.getSymbolAtLocation(reference);
    if (symbol && isWrapper(adapter.checker.getTypeOfSymbol(symbol))) noteName(alias);
  }

  function noteSubclass(subclass: Node): void {
    if (subclass.kind === Kind.InterfaceDeclaration) return;
    names.add("super");
    noteWrapper(subclass);
  }

  searchAll(schemaTypes, searchSchemaTypes);
  searchAll(names, searchWrappers);
  return { names, hasMembers, escapes: isInJavaScript ? undefined : escapes };
}
