// The edits that turn a program into its branded copy. Each adds text and removes none.
import type * as ts from "typescript";
import type { Adapter } from "../adapter.js";
import { declaredBy, functionIn } from "../members.js";
import type { SourceReader } from "../source.js";

type Node = ts.Node;

/** A tagged declaration, and how the copy is to mark it. */
export interface BrandSite {
  node: Node;
  addsNull: boolean;
  /** It describes another type, as `mail: z.string()` does, and its tags are about that type. */
  isBuilder: boolean;
  /** It is a builder whose tags fit only a string or a number. */
  buildsScalar: boolean;
  /** Its tags are about a list as a whole. */
  isOnList: boolean;
}

export interface Insertion {
  at: number;
  text: string;
  /** Whether it is the second half of an edit that goes around a node. */
  closes?: boolean;
}

/** Gives the function that puts text around a node. */
export function surrounder(port: SourceReader): (node: Node, before: string, after: string) => Insertion[] {
  return (node, before, after) => [
    { at: port.placeOf(node).start, text: before },
    { at: node.end, text: after, closes: true },
  ];
}

/** By position. Edits are listed from the outside in, so of two that end at one place, the later closes first. */
export function inTextOrder(insertions: readonly Insertion[]): Insertion[] {
  const closing = insertions.filter(({ closes }) => closes).reverse();
  return [...closing, ...insertions.filter(({ closes }) => !closes)].sort((a, b) => a.at - b.at);
}

/** Starts every global name of the copy. */
export const PREFIX = "$schemaOf";

/**
 * A brand is an optional member with a symbol key of its own, so a branded type is assignable to and from
 * the plain one, and two brands never conflict.
 */
export function globalsFor(sites: readonly BrandSite[]): string {
  const keysOf = (kind: "isBuilder" | "buildsScalar" | "isOnList") =>
    sites.flatMap((site, at) => (site[kind] ? `typeof $$Key${at}` : [])).join(" | ") || "never";
  const declarations = sites.map(
    ({ addsNull }, at) => `
declare const $$Key${at}: unique symbol;
interface $$Brand${at} { readonly [$$Key${at}]?: never }
declare function $$brand${at}<T>(value: T): [$$Branded<T, $$Brand${at}>${addsNull ? " | null" : ""}];
declare function $$result${at}<T>(value: T): [$$Result<T, $$Brand${at}, ${addsNull ? "null" : "never"}>];`,
  );
  return `${declarations.join("")}
// A branded primitive is an intersection with an object. These keep the test for an object false for it.
declare const $$KeyPrimitive: unique symbol;
interface $$Primitive { readonly [$$KeyPrimitive]?: true }
interface $$NotPrimitive { readonly [$$KeyPrimitive]?: never }
type $$Branded<T, B> = T extends null | undefined | void ? T : T extends object ? T & B : T & B & $$Primitive;
type $$Result<T, B, Null> = T extends Promise<infer R> ? Promise<$$Branded<R, B> | Null> : $$Branded<T, B> | Null;
// The keys of those brands of T that are among Keys.
type $$BrandsOf<T, Keys> = symbol extends keyof T ? never : keyof T & Keys;
// T, which a mapped type made of the member Builder at Key, with the brands of that member.
type $$Built<T, Builder, Key, Keys = $$BrandsOf<Builder & {}, ${keysOf("isBuilder")}>> =
  [Keys] extends [never] ? T
  : Builder & {} extends string | number | boolean | bigint | readonly unknown[] ? T
  : [T] extends [Key] ? T
  : $$Branded<T, { readonly [_ in Keys & symbol]?: never }>;
// T, which a generic took out of Builder, with those of its brands that are for strings or numbers.
type $$Projected<T, Builder, Keys = $$BrandsOf<Builder & {}, ${keysOf("buildsScalar")}>> =
  [Keys] extends [never] ? T : $$BrandedIfWide<T, { readonly [_ in Keys & symbol]?: never }>;
type $$BrandedIfWide<T, B> = T extends string | number ? ({} extends { [_ in T]: 1 } ? $$Branded<T, B> : T) : T;
// The brands and the Annotated keywords of the list T, for a list that is built from it.
declare const $$KeyMarks: unique symbol;
type $$MarksOf<T> = T[Exclude<$$BrandsOf<T, symbol>, keyof unknown[]>] & {};
type $$ListBrands<T, Keys = $$BrandsOf<T, ${keysOf("isOnList")}>> =
  ([Keys] extends [never] ? unknown : { readonly [_ in Keys & symbol]?: never }) &
  ([$$MarksOf<T>] extends [never] ? unknown : { readonly [$$KeyMarks]?: $$MarksOf<T> });
`.replaceAll("$$", () => PREFIX);
}

/** The expressions that a function returns. */
export function resultsOf(adapter: Adapter, { body }: ts.FunctionLikeDeclaration): Node[] {
  const { SyntaxKind: Kind } = adapter;
  if (body?.kind !== Kind.Block) return body ? [body] : [];
  const results: Node[] = [];
  const visit = (node: Node): void => {
    const { expression, parameters } = node as { expression?: Node; parameters?: unknown };
    if (node.kind === Kind.ReturnStatement && expression) results.push(expression);
    else if (!parameters) adapter.forEachChild(node, visit);
  };
  visit(body);
  return results;
}

export interface BrandEditor {
  /** Whether the copy has a way to brand a node of this kind. */
  canBrand(node: Node): boolean;
  brand(site: BrandSite, index: number): Insertion[];
}

export function brandEditor(adapter: Adapter, port: SourceReader): BrandEditor {
  const { SyntaxKind: Kind } = adapter;
  const surround = surrounder(port);
  const CONTAINERS = [Kind.InterfaceDeclaration, Kind.ClassDeclaration];
  const TYPED = [
    ...[Kind.TypeAliasDeclaration, Kind.PropertySignature, Kind.PropertyDeclaration, Kind.IndexSignature],
    ...[Kind.PropertyAssignment, Kind.ShorthandPropertyAssignment, Kind.Parameter, Kind.VariableStatement],
    ...[Kind.GetAccessor, Kind.NamedTupleMember, Kind.OptionalType],
  ];

  /** The written type or, failing that, the value that gives a declaration its type. */
  function targetOf(node: Node): { type?: Node; value?: Node } {
    if (!TYPED.includes(node.kind))
      return node.parent?.kind === Kind.TupleType && node.kind !== Kind.RestType ? { type: node } : {};
    const { type, initializer } = declaredBy(node);
    // A tuple of parameters drops the brands of its rest, unless that list is all there is to it.
    const isWholeList = () =>
      type?.kind === Kind.ArrayType && (node.parent as ts.ArrowFunction).parameters?.length === 1;
    if ((node as ts.ParameterDeclaration).dotDotDotToken && !isWholeList()) return {};
    return type ? { type } : { value: node.kind === Kind.ShorthandPropertyAssignment ? node : initializer };
  }

  function brand({ node, addsNull }: BrandSite, index: number): Insertion[] {
    if (CONTAINERS.includes(node.kind))
      return [{ at: node.end - 1, text: `\nreadonly [${PREFIX}Key${index}]?: never;` }];
    const callable = functionIn(adapter, node);
    if (callable?.type)
      return surround(
        callable.type,
        `${PREFIX}Result<`,
        `, ${PREFIX}Brand${index}, ${addsNull ? "null" : "never"}>`,
      );
    if (callable)
      return resultsOf(adapter, callable).flatMap((it) => surround(it, `${PREFIX}result${index}((`, "))[0]"));
    const { type, value } = targetOf(node);
    if (type)
      return surround(type, `(${PREFIX}Branded<`, `, ${PREFIX}Brand${index}>${addsNull ? " | null" : ""})`);
    // The tuple lets a literal widen as it would without the call.
    const call = `${PREFIX}brand${index}(`;
    return surround(value!, value === node ? `${port.textOf(node)}: ${call}` : call, ")[0]");
  }

  return {
    brand,
    canBrand(node) {
      // A script can hold no types, and only its values can be branded.
      if (CONTAINERS.includes(node.kind)) return !port.isInScript(node);
      const callable = functionIn(adapter, node);
      if (callable) return callable.type?.kind !== Kind.TypePredicate;
      const { type, value } = targetOf(node);
      return (type ?? value) !== undefined;
    },
  };
}
