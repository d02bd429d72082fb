// A wrapper that is passed around as a value can be called under any name. But a type travels only within a
// statement, and to the statements that mention a name which that one declares. So those are the ones to search.
import type * as ts from "typescript";
import { isInPackage } from "../adapter.js";
import { anyOf, closest, isDefaultExport, mentionsOf, searchAll } from "../mentions.js";
import type { Compiler, Node } from "../port.js";
import { identifierText } from "../syntax.js";

/** Past this many names, to follow them costs more than to look at every call. */
const MAX_NAMES = 200;

/** `x = …`, `x.y = …` and `x.push(…)`, from which a variable without a written type takes one. */
const ASSIGNED = /([\p{ID_Continue}$]+)(?:\.[\p{ID_Continue}$]+)*\s*(?:=(?![=>])|\.push\()/gu;

/**
 * By file, the statements that may call the wrappers which are handed on at `escapes`.
 * `undefined` if they may be called anywhere.
 */
export function wrapperRegions(
  compiler: Compiler,
  escapes: readonly Node[],
): Map<string, Set<Node>> | undefined {
  const { adapter } = compiler;
  const { SyntaxKind: Kind } = adapter;
  const regions = new Map<string, Set<Node>>();
  const names = new Set<string>();

  /** Gives whether the type that `node` holds can be followed from here. */
  function follow(node: Node): boolean {
    const { fileName, text } = compiler.fileOf(node);
    const statement = closest(node, ({ parent }) =>
      [Kind.SourceFile, Kind.ModuleBlock].includes(parent?.kind),
    )!;
    if (!regions.has(fileName)) regions.set(fileName, new Set());
    regions.get(fileName)!.add(statement);
    if (closest(node, hasWrittenType)) return true;

    // Global declarations and packages reach code that never names them.
    const isAugmentation = (outer: Node) =>
      outer.kind === Kind.ModuleDeclaration &&
      /^(?:global$|["'])/.test(compiler.textOf((outer as ts.ModuleDeclaration).name));
    const isScript = !/\b(?:import|export)\b/.test(text);
    if (isInPackage(fileName) || isScript || closest(node, isAugmentation)) return false;
    const declared = namesDeclared(node, statement);
    for (const name of declared) names.add(name);
    return !names.has("default") && names.size <= MAX_NAMES;
  }

  /** Whether a node is a body or an initializer that adds nothing to the type which is written beside it. */
  function hasWrittenType(node: Node): boolean {
    const owner = node.parent as { type?: Node; body?: Node; initializer?: Node } | undefined;
    return owner?.type !== undefined && (owner.body === node || owner.initializer === node);
  }

  function namesDeclared(node: Node, statement: Node): string[] {
    if (isDefaultExport(adapter, statement)) return ["default"];
    if (statement.kind === Kind.VariableStatement)
      return [...(statement as ts.VariableStatement).declarationList.declarations].flatMap(
        ({ name }) => compiler.textOf(name).match(/[\p{ID_Continue}$]+/gu) ?? [],
      );
    const specifier = closest(
      node,
      ({ kind }) => kind === Kind.ImportSpecifier || kind === Kind.ExportSpecifier,
    );
    const { name } = (specifier ?? statement) as ts.NamedDeclaration;
    if (name) return [identifierText(name)];
    return Array.from(compiler.textOf(statement).matchAll(ASSIGNED), (match) => match[1]!);
  }

  if (!escapes.every(follow)) return undefined;
  const sources = names.size > 0 ? adapter.fileNames().filter((name) => !isInPackage(name)) : [];
  const texts = sources.map(adapter.textOf);
  const isFollowed = searchAll(names, (fresh) => {
    const hint = new RegExp(anyOf(fresh));
    const files = sources.flatMap((name, at) => (hint.test(texts[at]!) && adapter.file(name)) || []);
    return files.every((file) => mentionsOf(adapter, file, fresh).every(follow));
  });
  return isFollowed ? regions : undefined;
}
