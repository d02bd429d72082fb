import type * as ts from "typescript";
import { lazy, memoize, remember } from "../../memoize.js";
import { type Adapter, isInPackage } from "../adapter.js";
import { brandEditor, type BrandSite, globalsFor, type Insertion, inTextOrder, PREFIX } from "./edits.js";
import type { Declaration, DeclarationReader } from "../declarations.js";
import type { MemberReader } from "../members.js";
import { operatorEditor } from "./operator-edits.js";
import type { ShapeReader } from "../shapes.js";
import type { SourceReader } from "../source.js";
import type { SyntaxReader } from "../syntax.js";

type Node = ts.Node;
type Port = SourceReader & DeclarationReader & SyntaxReader & ShapeReader & MemberReader;

/** A second program in which each tagged declaration has a brand, which the checker carries through inference. */
export interface BrandedCopy<Compiler> {
  compiler: Compiler;
  /** The copy's node for one of the real program. */
  nodeFor(node: Node): Node | undefined;
  /** The copy's type for a type node, and for a declaration, of the real program. None if it has no such node. */
  typesAt(typeNode: Node): ts.Type[];
  declaredTypes(declaration: Declaration): ts.Type[];
  /** The brands among an object type's own members, by their place in the list of sites. */
  brandsOn(object: ts.Type): readonly number[];
  /** The keywords of `Annotated` that an object type hands on from a list to the one that was built from it. */
  keywordsOn(object: ts.Type): readonly ts.Type[];
  /** Whether an object type holds brands and nothing else. */
  isBrand(object: ts.Type): boolean;
  /** Whether an object type is what a mapped type has made of a branded primitive. */
  isBoxed(object: ts.Type): boolean;
}

export interface BrandReader<Compiler> {
  /** The declarations that can be branded and whose doc comment has a match of the pattern for their kind of file. */
  declarationsMentioning(patterns: { own: RegExp; dependency: RegExp }): Node[];
  /** Whether the program may constrain a list with `Annotated`, which only the copy takes to a list built from it. */
  mayAnnotateLists(): boolean;
  brandedCopy(sites: readonly BrandSite[]): BrandedCopy<Compiler>;
}

const KEY = `__@${PREFIX}Key`;
/** Any mention but its own declaration. */
const ANNOTATED_IN_USE = /Annotated(?:(?<!type Annotated)\s*<| as )/;
const LIST_KEYWORD = /\b(?:m(?:in|ax)Items|uniqueItems|contains)"?\s*:/;

export function brandReader<Compiler extends Port>(
  adapter: Adapter,
  port: Port,
  open: (copy: Adapter) => Compiler,
): BrandReader<Compiler> {
  const editor = brandEditor(adapter, port);
  const adaptOperators = operatorEditor(adapter, port);

  const mayAnnotateLists = lazy(() =>
    [ANNOTATED_IN_USE, LIST_KEYWORD].every((pattern) =>
      adapter.fileNames().some((name) => !name.endsWith(".json") && pattern.test(adapter.textOf(name))),
    ),
  );

  function declarationsAt(file: Node, offsets: readonly number[]): Node[] {
    const found: Node[] = [];
    const holdsOffset = (start: number, end: number) => offsets[countBelow(offsets, start)]! < end;
    const visit = (node: Node): void => {
      if (!holdsOffset(node.pos, node.end)) return;
      const comment = editor.canBrand(node) ? port.docCommentOf(node) : undefined;
      if (comment && holdsOffset(comment.start, comment.end)) found.push(node);
      adapter.forEachChild(node, visit);
    };
    visit(file);
    return found;
  }

  function insertionsFor(sites: readonly BrandSite[]): Map<string, Insertion[]> {
    const needs = {
      hasWrappers: sites.some((site) => site.isWrapper),
      hasWrappedScalars: sites.some((site) => site.wrapsScalar),
      hasLists: sites.some((site) => site.isOnList) || mayAnnotateLists(),
    };
    const byFile = new Map<string, Insertion[]>();
    const add = (fileName: string, insertions: readonly Insertion[]) =>
      insertions.forEach((insertion) => remember(byFile, fileName, () => []).push(insertion));
    sites.forEach((site, index) => add(port.fileOf(site.node).fileName, editor.brand(site, index)));
    for (const name of adapter.fileNames())
      if (/\.[cm]?tsx?$/.test(name)) add(name, adaptOperators(name, needs));
    return byFile;
  }

  function brandedCopy(sites: readonly BrandSite[]): BrandedCopy<Compiler> {
    const edited = new Map(
      [...insertionsFor(sites)].map(([name, list]) => [
        name,
        editedText(adapter.file(name)!.text, inTextOrder(list)),
      ]),
    );
    const copy = adapter.withTexts(
      new Map([...edited].map(([name, { text }]) => [name, text])),
      globalsFor(sites),
    );
    const compiler = open(copy);
    const keysOn = memoize((object: ts.Type) => compiler.symbolMembersOf(object, KEY));
    const childrenOf = memoize((node: Node) => {
      const children: Node[] = [];
      copy.forEachChild(node, (child) => children.push(child));
      return { children, ends: children.map((child) => child.end) };
    });
    const holdsNothing = (type: ts.Type) =>
      compiler.unionMembers(type).every((it) => /^(undefined|null)$/.test(compiler.shapeOf(it).kind));

    function nodeFor(node: Node): Node | undefined {
      const { fileName, start } = port.placeOf(node);
      const moved = edited.get(fileName)?.moved ?? ((offset: number) => offset);
      const [first, end] = [moved(start + 1) - 1, moved(node.end)];
      let found: Node | undefined = copy.file(fileName);
      while (
        found &&
        !(found.kind === node.kind && found.end === end && compiler.placeOf(found).start === first)
      ) {
        const { children, ends }: ReturnType<typeof childrenOf> = childrenOf(found);
        found = children[countBelow(ends, first + 1)];
      }
      return found;
    }

    return {
      compiler,
      nodeFor,
      typesAt: (node) => [nodeFor(node)].flatMap((found) => (found ? compiler.typeAt(found) : [])),
      declaredTypes({ nodes }) {
        const { name } = nodes[0] as ts.ClassDeclaration;
        const found = nodeFor(name ?? nodes[0]!);
        const declaration =
          found && (name ? compiler.declarationAt(found) : compiler.declarationOfNode(found));
        return declaration ? [compiler.declaredType(declaration)] : [];
      },
      // A mapped type that gives a brand's key another type, as `Record<keyof T, X>` does, has not kept the brand.
      brandsOn: memoize((object: ts.Type) =>
        keysOn(object).flatMap(({ name, type }) =>
          /^\d/.test(name) && holdsNothing(type) ? parseInt(name) : [],
        ),
      ),
      keywordsOn: (object) =>
        keysOn(object).flatMap(({ name, type }) =>
          name.startsWith("Marks") ? compiler.keywordsIn(type) : [],
        ),
      isBrand: (object) =>
        keysOn(object).length > 0 &&
        keysOn(object).length === compiler.symbolMembersOf(object, "__@").length &&
        compiler.membersOf(object).length + compiler.indexesOf(object).length === 0,
      isBoxed: (object) =>
        compiler.intersectionParts(object).every((part) => compiler.shapeOf(part).kind === "object") &&
        keysOn(object).some(({ name }) => name.startsWith("Primitive")),
    };
  }

  return {
    brandedCopy,
    mayAnnotateLists,
    declarationsMentioning: ({ own, dependency }) =>
      adapter.fileNames().flatMap((name) => {
        const pattern = isInPackage(name) ? dependency : own;
        if (name.endsWith(".json") || adapter.textOf(name).search(pattern) < 0) return [];
        const file = adapter.file(name)!;
        return declarationsAt(
          file,
          [...file.text.matchAll(pattern)].map(({ index }) => index),
        );
      }),
  };
}

/** `moved` gives the new place of the end of what ended at an offset. */
function editedText(
  original: string,
  insertions: readonly Insertion[],
): { text: string; moved(offset: number): number } {
  const offsets = insertions.map(({ at }) => at);
  const added = [0];
  let text = "";
  insertions.forEach((insertion, index) => {
    text += original.slice(offsets[index - 1] ?? 0, insertion.at) + insertion.text;
    added.push(added[index]! + insertion.text.length);
  });
  return {
    text: text + original.slice(offsets.at(-1)),
    moved: (offset) => offset + added[countBelow(offsets, offset)]!,
  };
}

function countBelow(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
