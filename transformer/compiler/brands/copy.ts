import type * as ts from "typescript";
import { lazy, memoize, remember } from "../../memoize.js";
import { type Adapter, isInPackage } from "../adapter.js";
import { brandEditor, type BrandSite, globalsFor, type Insertion, inTextOrder, PREFIX } from "./edits.js";
import type { ConstantReader } from "../constants.js";
import { CORRECTION_GLOBALS, correctionEdits, type Corrections, withCorrections } from "./corrections.js";
import { type MeetingFilters, type MeetingFinder, meetingFinder } from "./meetings.js";
import { type ValueReader, valueReader } from "./values.js";
import type { Declaration, DeclarationReader } from "../declarations.js";
import type { MemberReader } from "../members.js";
import { operatorEditor } from "./operator-edits.js";
import type { ShapeReader } from "../shapes.js";
import type { SourceReader } from "../source.js";
import type { SyntaxReader } from "../syntax.js";

type Node = ts.Node;
type Port = SourceReader & DeclarationReader & SyntaxReader & ShapeReader & MemberReader & ConstantReader;

/**
 * A second program, beside the user's real one, in which each tagged declaration has a brand: a `string` with
 * `@format email` becomes `string & Brand0`. The checker carries a brand through inference, and forgets a comment.
 */
export interface BrandedCopy<Compiler> extends ValueReader {
  compiler: Compiler;
  corrections: Corrections;
  /** The copy's node for one of the real program. */
  nodeFor(node: Node): Node | undefined;
  /** The real program's node for one of the copy. */
  originalOf(node: Node): Node | undefined;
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
  /** Whether the text of any file uses `Annotated`. */
  mayUseAnnotated(): boolean;
  brandedCopy(sites: readonly BrandSite[], corrections?: Corrections): BrandedCopy<Compiler>;
  meetingFinder(filters: MeetingFilters): MeetingFinder;
}

const KEY = `__@${PREFIX}Key`;
/** Any mention of `Annotated` but its own declaration. */
const ANNOTATED_IN_USE = /Annotated(?:(?<!type Annotated)\s*<| as )/;
const LIST_KEYWORD = /\b(?:m(?:in|ax)Items|uniqueItems|contains)"?\s*:/;

export function brandReader<Compiler extends Port>(
  adapter: Adapter,
  port: Port,
  open: (copy: Adapter) => Compiler,
): BrandReader<Compiler> {
  const editor = brandEditor(adapter, port);
  const findInOriginal = nodeFinder(adapter);
  const adaptOperators = operatorEditor(adapter, port);

  const isInProgram = (pattern: RegExp) =>
    adapter.fileNames().some((name) => !name.endsWith(".json") && pattern.test(adapter.textOf(name)));
  const mayUseAnnotated = lazy(() => isInProgram(ANNOTATED_IN_USE));
  const mayAnnotateLists = lazy(() => mayUseAnnotated() && isInProgram(LIST_KEYWORD));

  /** The declarations, and the parameters, whose doc comment holds one of the sorted `offsets`. */
  function declarationsAt(file: Node, offsets: readonly number[]): Node[] {
    const found: Node[] = [];
    const holdsOffset = (start: number, end: number) => offsets[countBelow(offsets, start)]! < end;
    const visit = (node: Node): void => {
      if (!holdsOffset(node.pos, node.end)) return;
      const comment = port.docCommentOf(node);
      if (comment && holdsOffset(comment.start, comment.end)) {
        const parameters = port.descendants(node, adapter.SyntaxKind.Parameter);
        found.push(
          node,
          ...parameters.filter((it) => port.paramCommentOf(it)?.comment.start === comment.start),
        );
      }
      adapter.forEachChild(node, visit);
    };
    visit(file);
    return [...new Set(found)].filter(editor.canBrand);
  }

  const insertionsFor = memoize((sites: readonly BrandSite[]): Map<string, Insertion[]> => {
    const needs = {
      hasBuilders: sites.some((site) => site.isBuilder),
      hasScalarBuilders: sites.some((site) => site.buildsScalar),
      hasLists: sites.some((site) => site.isOnList) || mayAnnotateLists(),
    };
    const byFile = new Map<string, Insertion[]>();
    const add = (fileName: string, insertions: readonly Insertion[]) =>
      insertions.forEach((insertion) => remember(byFile, fileName, () => []).push(insertion));
    sites.forEach((site, index) => add(port.fileOf(site.node).fileName, editor.brand(site, index)));
    for (const name of adapter.fileNames())
      if (/\.[cm]?tsx?$/.test(name)) add(name, adaptOperators(name, needs));
    return byFile;
  });

  function brandedCopy(
    sites: readonly BrandSite[],
    corrections: Corrections = new Map(),
  ): BrandedCopy<Compiler> {
    const insertions = new Map(insertionsFor(sites));
    const branded = new Set(sites.map(({ node }) => node));
    for (const [node, edits] of correctionEdits(adapter, port, corrections, branded)) {
      const { fileName } = port.fileOf(node);
      insertions.set(fileName, [...(insertions.get(fileName) ?? []), ...edits]);
    }
    const edited = new Map(
      [...insertions].map(([name, list]) => [name, editedText(adapter.file(name)!.text, inTextOrder(list))]),
    );
    const texts = new Map([...edited].map(([name, { text }]) => [name, text]));
    const copy = adapter.withTexts(texts, globalsFor(sites) + CORRECTION_GLOBALS);
    const compiler = open(copy);
    const findInCopy = nodeFinder(copy);
    const keysOn = memoize((object: ts.Type) => compiler.symbolMembersOf(object, KEY));
    const holdsNothing = (type: ts.Type) =>
      compiler.unionMembers(type).every((it) => compiler.isKind(it, "undefined", "null"));

    function nodeFor(node: Node): Node | undefined {
      const { fileName, start, end } = port.placeOf(node);
      const moved = edited.get(fileName)?.moved ?? ((offset: number) => offset);
      return findInCopy(fileName, node.kind, moved(start + 1) - 1, moved(end));
    }

    const originalOf = memoize((node: Node): Node | undefined => {
      const { fileName, start, end } = compiler.placeOf(node);
      const movedBack = edited.get(fileName)?.movedBack ?? ((offset: number) => offset);
      const found = findInOriginal(fileName, node.kind, movedBack(start), movedBack(end));
      return found && port.placeOf(found).start === movedBack(start) ? found : undefined;
    });

    return {
      ...valueReader({ adapter, compiler: port }, { adapter: copy, compiler }, nodeFor),
      compiler,
      corrections,
      nodeFor,
      originalOf,
      typesAt: (node) =>
        [nodeFor(node)].flatMap((found) => (found ? compiler.typeAt(withCorrections(copy, found)) : [])),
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
    mayUseAnnotated,
    meetingFinder: (filters) => meetingFinder(adapter, port, filters),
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

/** Gives the function that finds the innermost node of a kind around a span. */
function nodeFinder(adapter: Adapter) {
  const childrenOf = memoize((node: Node) => {
    const children: Node[] = [];
    adapter.forEachChild(node, (child) => children.push(child));
    return { children, ends: children.map((child) => child.end) };
  });
  return (fileName: string, kind: ts.SyntaxKind, start: number, end: number): Node | undefined => {
    let found: Node | undefined;
    let node: Node | undefined = adapter.file(fileName);
    while (node && node.pos <= start && end <= node.end) {
      if (node.kind === kind) found = node;
      const { children, ends }: ReturnType<typeof childrenOf> = childrenOf(node);
      node = children[countBelow(ends, start + 1)];
    }
    return found;
  };
}

interface EditedText {
  text: string;
  /** Maps the end of a node in the original text to its end in the new one. */
  moved(offset: number): number;
  /** Maps an offset of the new text to the original. Inserted text counts as the place where it was put. */
  movedBack(offset: number): number;
}

function editedText(original: string, insertions: readonly Insertion[]): EditedText {
  const offsets = insertions.map(({ at }) => at);
  const added = [0];
  let text = "";
  insertions.forEach((insertion, index) => {
    text += original.slice(offsets[index - 1] ?? 0, insertion.at) + insertion.text;
    added.push(added[index]! + insertion.text.length);
  });
  const ends = offsets.map((offset, index) => offset + added[index + 1]!);
  return {
    text: text + original.slice(offsets.at(-1)),
    moved: (offset) => offset + added[countBelow(offsets, offset)]!,
    movedBack(offset) {
      const passed = countBelow(ends, offset + 1);
      return Math.min(offset - added[passed]!, offsets[passed] ?? Infinity);
    },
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
