import type { Compiler, Member, Node, Type } from "../compiler/port.js";
import { remember } from "../memoize.js";

// The checker's order of types and members depends on its version and on what it checked first, so we sort.

const MAX_DEPTH = 5;

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Numbers by value, and everything else by what it is made of, looking deeper only to break a tie. `labelOf` names a brand. */
export function sortTypes(
  compiler: Compiler,
  types: readonly Type[],
  labelOf?: (object: Type) => string | undefined,
): readonly Type[] {
  if (types.length < 2) return types;
  const known = new Map<string, string>();

  const describe = (type: Type, depth: number): string =>
    remember(known, `${compiler.idOf(type)} ${depth}`, () => {
      const shape = compiler.shapeOf(type);
      const inner = (parts: readonly Type[]) =>
        depth > 0 ? parts.map((part) => describe(part, depth - 1)) : [];
      switch (shape.kind) {
        case "literal":
          return `literal ${typeof shape.value} ${shape.value}`;
        case "template":
          return `template ${JSON.stringify(shape.texts)} ${inner(shape.holes)}`;
        case "casing":
          return `casing ${shape.mapping} ${inner([shape.of])}`;
        case "union":
        case "intersection":
          return `${shape.kind}(${inner(shape.parts).sort()})`;
        case "array":
          return `array(${inner([shape.element])})`;
        case "tuple":
          return `tuple(${shape.elements.map(({ type, presence }) => presence + inner([type]))})`;
        case "object": {
          const label = labelOf?.(type);
          if (label !== undefined && compiler.membersOf(type).length === 0) return label;
          const declaration = compiler.declarationOf(type);
          const name = `object ${declaration?.name ?? ""}<${inner(compiler.typeArgumentsOf(type))}>`;
          if (depth === 0 || declaration?.origin === "library") return name;
          const members = compiler
            .membersOf(type)
            .map((it) => `${it.name}${it.optional ? "?" : ""}:${inner([it.type])}`);
          const indexes = compiler.indexesOf(type).map(({ key, value }) => `[${inner([key, value])}]`);
          return `${name}{${[...members, ...indexes].sort()}}`;
        }
        default:
          return shape.kind;
      }
    });

  return [...types].sort((a, b) => {
    const [left, right] = [compiler.shapeOf(a), compiler.shapeOf(b)];
    if (left.kind === "literal" && right.kind === "literal") {
      if (typeof left.value === "number" && typeof right.value === "number") return left.value - right.value;
    }
    for (let depth = 0; depth <= MAX_DEPTH; depth++) {
      const order = compareText(describe(a, depth), describe(b, depth));
      if (order !== 0) return order;
    }
    return 0;
  });
}

/** Members that were declared together stay together, as declared; all else goes by name. */
export function inDeclaredOrder(compiler: Compiler, members: readonly Member[]): Member[] {
  const groups = new Map<Node | Member, Member[]>();
  for (const member of [...members].sort((a, b) => compareText(a.name, b.name))) {
    const [declaration] = member.declarations;
    remember(groups, declaration ? compiler.containerOf(declaration).node : member, () => []).push(member);
  }
  const position = ({ declarations }: Member) => compiler.placeOf(declarations[0]!).start;
  return [...groups.values()].flatMap((group) => group.sort((a, b) => position(a) - position(b)));
}

/** Puts members in the order of `names`; those that it lacks follow. */
export function inOrderOf(
  compiler: Compiler,
  members: readonly Member[],
  names: readonly string[],
): Member[] {
  if (members.length === names.length && members.every((it, at) => it.declaredName === names[at]))
    return members.slice();

  const ranks = new Map<string, number>();
  names.forEach((name, rank) => ranks.set(name, rank));
  const ranked: { member: Member; rank: number }[] = [];
  const others: Member[] = [];
  for (const member of members) {
    const rank = ranks.get(member.declaredName) ?? ranks.get(member.name);
    if (rank === undefined) others.push(member);
    else ranked.push({ member, rank });
  }
  ranked.sort((a, b) => a.rank - b.rank || compareText(a.member.name, b.member.name));
  const sorted = ranked.map(({ member }) => member);
  return others.length === 0 ? sorted : sorted.concat(inDeclaredOrder(compiler, others));
}
