// The edits that correct the copy where the checker has given a value a brand that is not true of it.
import type * as ts from "typescript";
import type { Adapter } from "../adapter.js";
import type { SourceReader } from "../source.js";
import { identifierText } from "../syntax.js";
import { type Insertion, PREFIX, surrounder } from "./edits.js";

type Node = ts.Node;

/** What becomes of an expression's type in the copy. */
export type Correction =
  /** It becomes `any`, and so all that is made from it loses its constraints. */
  | "unproven"
  /** It stays a member of its own in a union, where a tagged type would absorb it. */
  | "apart"
  /** A literal is not widened. */
  | "exact"
  /** It becomes `never`, since the value fits another member of the union. */
  | "covered"
  /** An object loses the brands that are on it as a whole. */
  | "reshaped";

export type Corrections = ReadonlyMap<Node, Correction>;

const CALL = `${PREFIX}_`;

/** A value is corrected by a call, which a JavaScript file can hold too, and a `typeof` by the type of that name. */
export const CORRECTION_GLOBALS: string = `
declare const $$KeyApart: unique symbol;
interface $$Apart { readonly [$$KeyApart]?: never }
type $$_unproven<T> = any;
type $$_reshaped<T> = T extends object ? { [K in keyof T as K extends symbol ? never : K]: T[K] } : T;
declare function $$_unproven(value: unknown): any;
declare function $$_apart<T>(value: T): T extends object ? T & $$Apart : T;
declare function $$_exact<T extends string | number>(value: T): T;
declare function $$_covered(value: unknown): never;
declare function $$_reshaped<T>(value: T): $$_reshaped<T>;
declare function $$_emptyList(value: unknown): never[];
declare function $$_emptyObject(value: unknown): { [key: string]: never };
`.replaceAll("$$", () => PREFIX);

/** A node of the copy, with the corrections that stand around it. */
export function withCorrections(adapter: Adapter, node: Node): Node {
  const { expression, typeName } = node.parent as { expression?: Node; typeName?: Node };
  const callee = node.parent.kind === adapter.SyntaxKind.CallExpression ? expression : typeName;
  return callee && identifierText(callee).startsWith(CALL) ? withCorrections(adapter, node.parent) : node;
}

/** The insertions for each corrected node, from the outside in. `branded` are the nodes that get a brand. */
export function correctionEdits(
  adapter: Adapter,
  port: SourceReader,
  corrections: Corrections,
  branded: ReadonlySet<Node>,
): [Node, Insertion[]][] {
  const { SyntaxKind: Kind } = adapter;
  const surround = surrounder(port);
  const LITERAL_PARTS = [
    ...[Kind.ArrayLiteralExpression, Kind.ObjectLiteralExpression, Kind.PropertyAssignment],
    ...[Kind.ParenthesizedExpression, Kind.AsExpression],
  ];

  function call(name: string, node: Node): Insertion[] {
    if (node.kind === Kind.TypeQuery) return surround(node, `${CALL}${name}<`, ">");
    if (node.kind === Kind.SpreadElement) return call(name, (node as ts.SpreadElement).expression);
    const needsKey = node.parent.kind === Kind.ShorthandPropertyAssignment && !branded.has(node.parent);
    return surround(node, `${needsKey ? `${port.textOf(node)}: ` : ""}${CALL}${name}(`, ")");
  }

  /** The checker lets any branded list or object absorb `[]` or `{}`, so these get types that it keeps apart. */
  function emptyLiteralsIn(node: Node): Insertion[] {
    const { elements, properties } = node as { elements?: readonly Node[]; properties?: readonly Node[] };
    if (!LITERAL_PARTS.includes(node.kind) || (node.kind === Kind.PropertyAssignment && branded.has(node)))
      return [];
    if (elements?.length === 0) return call("emptyList", node);
    if (properties?.length === 0) return call("emptyObject", node);
    const inside: Insertion[] = [];
    adapter.forEachChild(node, (child) => corrections.has(child) || inside.push(...emptyLiteralsIn(child)));
    return inside;
  }

  const widthOf = (node: Node) => node.end - node.pos;
  return [...corrections]
    .sort(([a], [b]) => widthOf(b) - widthOf(a))
    .map(([node, name]) => [node, [...call(name, node), ...(name === "apart" ? emptyLiteralsIn(node) : [])]]);
}
