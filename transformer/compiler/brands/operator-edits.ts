// The edits that let the copy's type operators treat a branded type as the plain one, and hand its brands on.
import type * as ts from "typescript";
import type { Adapter } from "../adapter.js";
import { type Insertion, PREFIX, surrounder } from "./edits.js";
import type { SourceReader } from "../source.js";
import type { SyntaxReader } from "../syntax.js";

type Node = ts.Node;

/** The kinds of brand that the program has. Each needs edits of its own, which most programs can do without. */
export interface OperatorNeeds {
  hasBuilders: boolean;
  hasScalarBuilders: boolean;
  hasLists: boolean;
}

/** Finds `extends object ?`, which a branded string would pass, as it is an intersection with an object. */
const OBJECT_TEST = /\bextends\s+\[?(?:object|Record<\w+,\s*any>)(?=\]?\s*\?)/g;
const MAPPED_TYPE = /\[\s*\w+\s+in\s/;
const GENERIC_ALIAS = /\btype\s+[\w$]+\s*</;
const READS_ELEMENT = /\(infer |Array<infer |\[number\]/;

export function operatorEditor(
  adapter: Adapter,
  port: SourceReader & SyntaxReader,
): (fileName: string, needs: OperatorNeeds) => Insertion[] {
  const { SyntaxKind: Kind } = adapter;
  const surround = surrounder(port);

  /** In `{ [K in keyof T]: Output<T[K]> }`, the brands of `T[K]` go to the output. */
  function intoOutput(node: Node, key: string): Insertion[] {
    const syntax = port.syntaxOf(node);
    const sourcesIn = (root: Node) => [
      ...new Set(port.objectsIndexedBy(root, key).map(({ parent }) => port.textOf(parent))),
    ];
    const [source, ...others] = sourcesIn(node);
    const inEach = (nodes: readonly Node[]) => nodes.flatMap((inner) => intoOutput(inner, key));
    if (source === undefined || source === port.textOf(node)) return [];
    if (syntax.kind === "union") return inEach(syntax.parts);
    if (syntax.kind === "conditional" && (others.length > 0 || sourcesIn(syntax.check).length === 0))
      return inEach([syntax.whenTrue, syntax.whenFalse]);
    const isContainer = ["array", "tuple", "object", "mapped"].includes(syntax.kind);
    return others.length > 0 || isContainer ? [] : surround(node, `${PREFIX}Built<`, `, ${source}, ${key}>`);
  }

  /**
   * In `type Output<T> = T["output"]`, and in `T extends Column<infer Value> ? Value : …`, the brands of `T` go to
   * the part that is taken out. `sources` gives, for each name in reach, the type parameter that it is a part of.
   */
  function intoPart(node: Node, sources: ReadonlyMap<string, string>): Insertion[] {
    const syntax = port.syntaxOf(node);
    if (syntax.kind === "union") return syntax.parts.flatMap((part) => intoPart(part, sources));
    if (syntax.kind !== "conditional") {
      const source = sourceOf(node, sources);
      const isPart = source !== undefined && source !== port.textOf(node);
      return isPart ? surround(node, `${PREFIX}Projected<`, `, ${source}>`) : [];
    }
    const checked = sourceOf(syntax.check, sources);
    const inner = new Map(sources);
    for (const name of port.inferredIn(syntax.pattern)) {
      if (checked === undefined || sources.has(name)) inner.delete(name);
      else inner.set(name, checked);
    }
    return [...intoPart(syntax.whenTrue, inner), ...intoPart(syntax.whenFalse, sources)];
  }

  function sourceOf(node: Node, sources: ReadonlyMap<string, string>): string | undefined {
    const syntax = port.syntaxOf(node);
    if (syntax.kind === "index")
      return port.leafTypeAt(syntax.index) ? sourceOf(syntax.object, sources) : undefined;
    if (syntax.kind !== "reference" || syntax.plainName === undefined) return undefined;
    const [operand] = syntax.plainName === "NonNullable" ? syntax.typeArguments : [];
    return operand ? sourceOf(operand, sources) : sources.get(syntax.plainName);
  }

  function projectionsIn({ type, typeParameters }: ts.TypeAliasDeclaration): Insertion[] {
    const names = [...(typeParameters ?? [])].map(({ name }) => port.textOf(name));
    return names.length > 0 ? intoPart(type, new Map(names.map((name) => [name, name]))) : [];
  }

  /** The lists that a conditional type, or one in its branches, may give. */
  function listsIn(branch: Node): Node[] {
    const syntax = port.syntaxOf(branch);
    if (syntax.kind === "conditional") return [syntax.whenTrue, syntax.whenFalse].flatMap(listsIn);
    return elementOf(branch) ? [branch] : [];
  }

  /** The `T` of `T[]` or `Array<T>`. */
  function elementOf(node: Node): Node | undefined {
    const syntax = port.syntaxOf(node);
    if (syntax.kind !== "reference") return syntax.kind === "array" ? syntax.element : undefined;
    return syntax.plainName === "Array" || syntax.plainName === "ReadonlyArray"
      ? syntax.typeArguments[0]
      : undefined;
  }

  /**
   * In `T extends (infer Item)[] ? Output<Item>[] : …`, and with `T[number]` for `Item`, the brands and the
   * `Annotated` of `T` go to the new list.
   */
  function intoNewList(test: ts.ConditionalTypeNode): Insertion[] {
    const list = port.textOf(test.checkType);
    const element = elementOf(test.extendsType);
    const infersElement = element !== undefined && /^\(?infer /.test(port.textOf(element));
    const takesElement = (node: Node) =>
      port.descendants(node, Kind.IndexedAccessType).some((it) => port.textOf(it) === `${list}[number]`);
    const rebuilt = infersElement ? listsIn(test.trueType) : listsIn(test).filter(takesElement);
    return rebuilt.flatMap((branch) => surround(branch, "((", `) & ${PREFIX}ListBrands<${list}>)`));
  }

  return (fileName, { hasBuilders, hasScalarBuilders, hasLists }) => {
    const text = adapter.textOf(fileName);
    const all = <Found>(kind: ts.SyntaxKind, isNeeded: boolean) =>
      (isNeeded ? port.descendants(adapter.file(fileName)!, kind) : []) as Found[];
    const mapped = all<ts.MappedTypeNode>(Kind.MappedType, hasBuilders && MAPPED_TYPE.test(text));
    const tests = all<ts.ConditionalTypeNode>(Kind.ConditionalType, hasLists && READS_ELEMENT.test(text));
    const aliases = all<ts.TypeAliasDeclaration>(
      Kind.TypeAliasDeclaration,
      hasScalarBuilders && GENERIC_ALIAS.test(text),
    );
    return [
      ...[...text.matchAll(OBJECT_TEST)].map(({ 0: test, index }) => ({
        at: index + test.length,
        text: ` & ${PREFIX}NotPrimitive`,
      })),
      ...mapped.flatMap(({ type, typeParameter }) =>
        type ? intoOutput(type, port.textOf(typeParameter.name)) : [],
      ),
      ...aliases.flatMap(projectionsIn),
      ...tests.flatMap(intoNewList),
    ];
  };
}
