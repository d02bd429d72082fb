// The two programs have a checker each and share no type, so their types are paired by what they look like.
import type { Compiler, Copy, Type } from "../../compiler/port.js";
import { remember } from "../../memoize.js";

/** A member of a union of the copy, with the members of the real union that it stands for. */
export interface Counterpart {
  branded: Type;
  reals: readonly Type[];
  /** The real `string` that has swallowed this literal. */
  absorbedBy?: Type;
}

/** One program. Only the copy has brands to look past. */
type ProgramView = Pick<Copy, "compiler"> & Partial<Pick<Copy, "isBrand" | "isBoxed">>;

/** How far into members two types are compared when nothing else tells them apart. */
const MAX_DEPTH = 5;

/** The parts of an intersection, less the brands. Any other type is its own one piece. */
export function piecesOf({ compiler, isBrand }: ProgramView, type: Type): readonly Type[] {
  const parts = compiler.intersectionParts(type);
  return isBrand ? parts.filter((part) => compiler.shapeOf(part).kind !== "object" || !isBrand(part)) : parts;
}

/** The members of a union that are data. */
export function dataIn(compiler: Compiler, type: Type): Type[] {
  const isData = (part: Type) => !compiler.isKind(part, "undefined", "function", "symbol");
  return compiler.unionMembers(type).filter((member) => compiler.intersectionParts(member).every(isData));
}

/** Pairs each member of the copy's union with those of the real one, comparing deeper until they are told apart. */
export function pairUp(compiler: Compiler, copy: Copy, real: Type, branded: readonly Type[]): Counterpart[] {
  const reals = dataIn(compiler, real);
  const members = [...new Set(branded.flatMap((type) => dataIn(copy.compiler, type)))];
  const [ours, theirs] = [describer({ compiler }), describer(copy)];
  const paired = new Map<Type, readonly Type[]>();

  const refine = (left: readonly Type[], right: readonly Type[], depth: number): void => {
    if (depth > 0) for (const member of right) paired.set(member, left);
    if (depth > MAX_DEPTH || (depth > 0 && left.length === 1)) return;
    const groups = new Map<string, [Type[], Type[]]>();
    for (const type of left)
      remember(groups, ours(type, depth), (): [Type[], Type[]] => [[], []])[0].push(type);
    for (const member of right) {
      const group = groups.get(theirs(member, depth));
      if (group) group[1].push(member);
      else paired.delete(member);
    }
    for (const [some, others] of groups.values()) if (others.length > 0) refine(some, others, depth + 1);
  };
  refine(reals, members, 0);

  const taken = new Set([...paired.values()].flat());
  return members.map((member): Counterpart => {
    if (paired.has(member)) return { branded: member, reals: paired.get(member)! };
    const [family, value] = theirs(member, 0).split(" ");
    const kin = reals.filter((type) => ours(type, 0).split(" ")[0] === family && SCALARS.has(family!));
    // A mapped type turns a branded literal into an object that has forgotten its value.
    if (value === undefined)
      return { branded: member, reals: copy.isBoxed(member) ? kin.filter((type) => !taken.has(type)) : [] };
    const absorbedBy =
      kin.find((type) => ours(type, 0) === family) ?? kin.find((type) => ours(type, 0).includes("`"));
    return {
      branded: member,
      reals: [],
      absorbedBy: absorbedBy && taken.has(absorbedBy) ? absorbedBy : undefined,
    };
  });
}

const SCALARS = new Set(["string", "number", "bigint", "boolean"]);

/** A mapped type turns a branded primitive or list into an object, a "box". Its methods show what it was. */
const BOXES = [
  ["charCodeAt", "string"],
  ["toFixed", "number"],
  ["copyWithin", "list"],
  ["reduceRight", "list"],
] as const;

/** Describes a type that is no union, alike in both programs. At depth 0 that is its kind, and a literal's value. */
function describer(side: ProgramView): (type: Type, depth: number) => string {
  const { compiler } = side;
  const known = new Map<string, string>();

  function head(type: Type): string {
    const pieces = piecesOf(side, type);
    const shapes = pieces.map(compiler.shapeOf);
    const shape = shapes.find(({ kind }) => kind !== "object" && kind !== "nonPrimitive");
    switch (shape?.kind) {
      case undefined: {
        const isMapped = pieces.some((piece) => compiler.mappedKeysOf(piece).length > 0);
        const box = isMapped ? BOXES.find(([method]) => compiler.hasProperty(type, method))?.[1] : undefined;
        return pieces.length === 0 ? "unknown" : (box ?? (side.isBoxed?.(type) ? "boolean" : "object"));
      }
      case "literal":
        return `${typeof shape.value} ${JSON.stringify(`${shape.value}`)}`;
      case "template":
        return `string \`${JSON.stringify(shape.texts)}${shape.holes.map(head)}`;
      case "casing":
        return `string \`${shape.mapping}`;
      case "array":
      case "tuple":
        return "list";
      default:
        return shape!.kind;
    }
  }

  /** Leaves out what only the copy has: the null of `@nullable`, and a literal beside a branded `string`. */
  function ofUnion(type: Type, depth: number): string {
    const texts = new Set(dataIn(compiler, type).map((member) => describe(member, depth)));
    return [...texts]
      .filter((text) => text !== "null" && !(text.includes(" ") && texts.has(text.split(" ")[0]!)))
      .sort()
      .join("|");
  }

  function inside(piece: Type, depth: number): string {
    const shape = compiler.shapeOf(piece);
    const inner = (part: Type) => ofUnion(part, depth - 1);
    if (shape.kind === "array") return `[${inner(shape.element)}*]`;
    if (shape.kind === "tuple")
      return `[${shape.elements.map(({ type, presence }) => presence + inner(type))}]`;
    if (shape.kind !== "object") return "";
    const declaration = compiler.declarationOf(piece);
    const name = declaration ? `${declaration.name}<${compiler.typeArgumentsOf(piece).map(inner)}>` : "";
    if (declaration?.origin === "library") return name;
    const members = compiler
      .membersOf(piece)
      .map((it) => `${JSON.stringify(it.name)}${it.optional ? "?" : ""}:${inner(it.type)}`);
    const indexes = compiler.indexesOf(piece).map(({ key, value }) => `[${head(key)}]:${inner(value)}`);
    return `${name}{${[...new Set([...members, ...indexes])].sort()}}`;
  }

  const describe = (type: Type, depth: number): string =>
    remember(known, `${compiler.idOf(type)} ${depth}`, () => {
      const kind = head(type);
      if (depth === 0 || side.isBoxed?.(type)) return kind;
      return kind + [...new Set(piecesOf(side, type).map((piece) => inside(piece, depth)))].sort().join("");
    });
  return describe;
}
