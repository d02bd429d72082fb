// The edits that turn a program into its branded copy. Each adds text and removes none.
import type * as ts from "typescript";
import type { Adapter } from "./adapter.js";
import { declaredBy } from "./members.js";
import type { SourceReader } from "./source.js";
import type { SyntaxReader } from "./syntax.js";

type Node = ts.Node;

/** A tagged declaration, and how the copy is to mark it. */
export interface BrandSite {
  node: Node;
  addsNull: boolean;
  /** Its tags are about what a mapped type unwraps from it, as on `mail: z.string()`. */
  isWrapper: boolean;
  /** Its tags are about a list as a whole. */
  isOnList: boolean;
}

export interface Insertion {
  at: number;
  text: string;
}

/** Starts every global name of the copy. */
export const PREFIX = "$schemaOf";

/**
 * A brand is an optional member with a symbol key of its own, so a branded type is assignable to and from
 * the plain one, and two brands never conflict.
 */
export function globalsFor(sites: readonly BrandSite[]): string {
  const keysOf = (kind: "isWrapper" | "isOnList") =>
    sites.flatMap((site, at) => (site[kind] ? `typeof $$Key${at}` : [])).join(" | ") || "never";
  const declarations = sites.map(
    ({ addsNull }, at) => `
declare const $$Key${at}: unique symbol;
interface $$Brand${at} { readonly [$$Key${at}]?: never }
declare function $$brand${at}<T>(value: T): [$$Branded<T, $$Brand${at}>${addsNull ? " | null" : ""}];`,
  );
  return `${declarations.join("")}
declare const $$KeyPrimitive: unique symbol;
interface $$Primitive { readonly [$$KeyPrimitive]?: true }
interface $$NotPrimitive { readonly [$$KeyPrimitive]?: never }
type $$Branded<T, B> = T extends null | undefined | void ? T : T extends object ? T & B : T & B & $$Primitive;
type $$BrandsOf<T, Keys> = symbol extends keyof T ? never : keyof T & Keys;
type $$Unwrapped<T, Wrapper, Key, Keys = $$BrandsOf<Wrapper & {}, ${keysOf("isWrapper")}>> =
  [Keys] extends [never] ? T
  : Wrapper & {} extends string | number | boolean | bigint | readonly unknown[] ? T
  : [T] extends [Key] ? T
  : $$Branded<T, { readonly [_ in Keys & symbol]?: never }>;
declare const $$KeyMarks: unique symbol;
type $$MarksOf<T> = T[Exclude<$$BrandsOf<T, symbol>, keyof unknown[]>] & {};
type $$ListBrands<T, Keys = $$BrandsOf<T, ${keysOf("isOnList")}>> =
  ([Keys] extends [never] ? unknown : { readonly [_ in Keys & symbol]?: never }) &
  ([$$MarksOf<T>] extends [never] ? unknown : { readonly [$$KeyMarks]?: $$MarksOf<T> });
`.replaceAll("$$", () => PREFIX);
}

export interface BrandEditor {
  /** Whether the copy has a way to brand a node of this kind. */
  canBrand(node: Node): boolean;
  brand(site: BrandSite, index: number): Insertion[];
  /** Lets the type operators of a file treat a branded type as they treat the plain one, and hand brands on. */
  adaptOperators(fileName: string, sites: { hasWrappers: boolean; hasLists: boolean }): Insertion[];
}

/** A branded string is an intersection with an object, and would pass these tests. */
const OBJECT_TEST = /\bextends\s+(?:object|Record<\w+,\s*any>)(?=\s*\?)/g;
const MAPPED_TYPE = /\[\s*\w+\s+in\s/;
const INFERRED_ELEMENT = /\(infer \w+\)\[\]|Array<infer \w+>/;

export function brandEditor(adapter: Adapter, port: SourceReader & SyntaxReader): BrandEditor {
  const { SyntaxKind: Kind } = adapter;
  const CONTAINERS = [Kind.InterfaceDeclaration, Kind.ClassDeclaration];
  const TYPED = [
    ...[Kind.TypeAliasDeclaration, Kind.PropertySignature, Kind.PropertyDeclaration, Kind.IndexSignature],
    ...[Kind.PropertyAssignment, Kind.ShorthandPropertyAssignment, Kind.Parameter, Kind.VariableStatement],
    ...[Kind.GetAccessor, Kind.MethodSignature, Kind.MethodDeclaration, Kind.NamedTupleMember],
    Kind.OptionalType,
  ];

  const wrap = (node: Node, before: string, after: string): Insertion[] => [
    { at: port.placeOf(node).start, text: before },
    { at: node.end, text: after },
  ];

  /** The written type or, failing that, the value that gives a declaration its type. */
  function targetOf(node: Node): { type?: Node; value?: Node } {
    if (!TYPED.includes(node.kind))
      return node.parent?.kind === Kind.TupleType && node.kind !== Kind.RestType ? { type: node } : {};
    const { type, initializer } = declaredBy(node);
    if ((node as ts.ParameterDeclaration).dotDotDotToken) return {};
    return type ? { type } : { value: node.kind === Kind.ShorthandPropertyAssignment ? node : initializer };
  }

  function brand({ node, addsNull }: BrandSite, index: number): Insertion[] {
    if (CONTAINERS.includes(node.kind))
      return [{ at: node.end - 1, text: `\nreadonly [${PREFIX}Key${index}]?: never;` }];
    const { type, value } = targetOf(node);
    if (type)
      return wrap(type, `(${PREFIX}Branded<`, `, ${PREFIX}Brand${index}>${addsNull ? " | null" : ""})`);
    // The tuple lets a literal widen as it would without the call.
    const call = `${PREFIX}brand${index}(`;
    return wrap(value!, value === node ? `${port.textOf(node)}: ${call}` : call, ")[0]");
  }

  /** In `{ [K in keyof T]: Output<T[K]> }`, the brands of `T[K]` go to the output. */
  function unwrapping(node: Node, key: string): Insertion[] {
    const syntax = port.syntaxOf(node);
    const sourcesIn = (root: Node) => {
      const indexed = port.descendants(root, Kind.IndexedAccessType) as ts.IndexedAccessTypeNode[];
      const texts = indexed.filter(({ indexType }) => port.textOf(indexType) === key).map(port.textOf);
      return [...new Set(texts)];
    };
    const [source, ...others] = sourcesIn(node);
    const inEach = (nodes: readonly Node[]) => nodes.flatMap((inner) => unwrapping(inner, key));
    if (source === undefined || source === port.textOf(node)) return [];
    if (syntax.kind === "union") return inEach(syntax.parts);
    if (syntax.kind === "conditional" && (others.length > 0 || sourcesIn(syntax.check).length === 0))
      return inEach([syntax.whenTrue, syntax.whenFalse]);
    const isWrapping = ["array", "tuple", "object", "mapped"].includes(syntax.kind);
    return others.length > 0 || isWrapping ? [] : wrap(node, `${PREFIX}Unwrapped<`, `, ${source}, ${key}>`);
  }

  /** The lists that a conditional type, or one in its branches, may give. */
  function listsIn(branch: Node): Node[] {
    const syntax = port.syntaxOf(branch);
    if (syntax.kind === "conditional") return [syntax.whenTrue, syntax.whenFalse].flatMap(listsIn);
    const isList =
      syntax.kind === "array" ||
      (syntax.kind === "reference" && /^(Readonly)?Array$/.test(`${syntax.plainName}`));
    return isList ? [branch] : [];
  }

  /**
   * In `T extends (infer Item)[] ? Output<Item>[] : …`, and with `T[number]` for `Item`, the brands and the
   * `Annotated` of `T` go to the new list.
   */
  function rebuilding(test: ts.ConditionalTypeNode): Insertion[] {
    const [list, pattern] = [port.textOf(test.checkType), port.textOf(test.extendsType)];
    const infersElement = /^(?:readonly |Readonly)?$/.test(pattern.replace(INFERRED_ELEMENT, ""));
    const takesElement = (node: Node) =>
      port.descendants(node, Kind.IndexedAccessType).some((it) => port.textOf(it) === `${list}[number]`);
    const rebuilt = infersElement ? listsIn(test.trueType) : listsIn(test).filter(takesElement);
    return rebuilt.flatMap((branch) => wrap(branch, "((", `) & ${PREFIX}ListBrands<${list}>)`));
  }

  return {
    brand,
    canBrand(node) {
      // A script can hold no types, and only its values can be branded.
      if (CONTAINERS.includes(node.kind)) return !/\.[cm]?jsx?$/.test(port.fileOf(node).fileName);
      const { type, value } = targetOf(node);
      return (type ?? value) !== undefined;
    },
    adaptOperators(fileName, { hasWrappers, hasLists }) {
      const text = adapter.textOf(fileName);
      const all = <Found>(kind: ts.SyntaxKind, isNeeded: boolean) =>
        (isNeeded ? port.descendants(adapter.file(fileName)!, kind) : []) as Found[];
      const mapped = all<ts.MappedTypeNode>(Kind.MappedType, hasWrappers && MAPPED_TYPE.test(text));
      const tests = all<ts.ConditionalTypeNode>(
        Kind.ConditionalType,
        hasLists && (INFERRED_ELEMENT.test(text) || text.includes("[number]")),
      );
      return [
        ...[...text.matchAll(OBJECT_TEST)].map(({ 0: test, index }) => ({
          at: index + test.length,
          text: ` & ${PREFIX}NotPrimitive`,
        })),
        ...mapped.flatMap(({ type, typeParameter }) =>
          type ? unwrapping(type, port.textOf(typeParameter.name)) : [],
        ),
        ...tests.flatMap(rebuilding),
      ];
    },
  };
}
