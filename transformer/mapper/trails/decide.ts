import type { Member, Type } from "../../compiler/port.js";
import { followWritten } from "./follow.js";
import { all, hasKey, not } from "./keys.js";
import { recallCore } from "./recall.js";
import { isPrimitive } from "./select.js";
import { containersOf, coreOf, knownTypes, type Trail, type TrailOf, type Trails } from "./trail.js";

/** How far into members and elements a pattern is compared. */
const MAX_NESTING = 3;

/**
 * Whether `check` extends `pattern`. The checker is asked where it has a type for both; where one has a
 * type parameter or `infer` in it, only what is plain to see is answered, and the rest is `undefined`.
 */
export function decide(trails: Trails, check: Trail, pattern: Trail, nesting = 0): boolean | undefined {
  const { compiler } = trails;
  const left = coreOf(check);
  const right = coreOf(pattern);
  if (right.kind === "infer") return right.constrained ? undefined : true;
  if (left.kind === "key") return hasKey(trails, pattern, left.name);
  if (nesting > MAX_NESTING) return undefined;

  const sources = knownTypes(check);
  const targets = knownTypes(pattern);
  const isOfKind = (kind: string) => (type: Type) => compiler.shapeOf(type).kind === kind;
  if (targets?.some(isOfKind("any")) || targets?.some(isOfKind("unknown"))) return true;
  if (sources?.some(isOfKind("any"))) return undefined;
  if (sources && targets) {
    const fits = (source: Type) => targets.some((target) => compiler.isAssignable(source, target));
    return sources.every((source) => compiler.unionMembers(source).every(fits));
  }

  const [actual, wanted] = [categoryOf(trails, check), categoryOf(trails, pattern)];
  if (actual !== undefined && actual !== "primitive" && targets?.some(isOfKind("nonPrimitive"))) return true;
  if (actual !== undefined && wanted !== undefined && wanted !== "object" && wanted !== actual) return false;

  const inner = (source: Trail, target: Trail) => decide(trails, source, target, nesting + 1);
  const list = recallCore(trails, check);
  const members = sources?.flatMap(compiler.unionMembers);
  switch (right.kind) {
    case "choice":
      return members?.length === 1
        ? not(all(right.options.map((option) => not(inner(check, option)))))
        : undefined;
    case "intersection":
      return all(right.parts.map((part) => inner(check, part)));
    case "key":
      return members?.length === 1 ? isKey(trails, members[0]!, right.name) : undefined;
    case "array":
      if (list.kind !== "array" && list.kind !== "tuple") return undefined;
      return unlessReadonly(
        trails,
        members,
        inner(list.kind === "array" ? list.element : trails.anyElement(list), right.element),
      );
    case "tuple":
      if (list.kind !== "tuple" || [...list.elements, ...right.elements].some(({ rest }) => rest))
        return undefined;
      if (list.elements.length !== 1 || right.elements.length !== 1) return undefined;
      return inner(list.elements[0]!.trail, right.elements[0]!.trail);
    case "object":
    case "instance":
      return members?.length === 1 ? byMembers(trails, members[0]!, right, inner) : undefined;
    case "mapped":
      return actual === "primitive" && isRecord(pattern) ? false : undefined;
    default:
      return undefined;
  }
}

function isKey({ compiler }: Trails, type: Type, name: string): boolean | undefined {
  const shape = compiler.shapeOf(type);
  return shape.kind === "literal" ? `${shape.value}` === name : undefined;
}

function isRecord(trail: Trail): boolean {
  return (
    trail.kind === "alias" && trail.declaration.origin === "library" && trail.declaration.name === "Record"
  );
}

/** Trails do not know `readonly`, and a read-only list does not extend a mutable one. */
function unlessReadonly(
  { compiler }: Trails,
  lists: readonly Type[] | undefined,
  verdict: boolean | undefined,
): boolean | undefined {
  const isMutable = lists?.every((list) => compiler.hasProperty(list, "push")) ?? true;
  return verdict && !isMutable ? undefined : verdict;
}

/** Compares a type with the members that a pattern spells out. */
function byMembers(
  trails: Trails,
  source: Type,
  pattern: TrailOf<"object" | "instance">,
  inner: (source: Trail, target: Trail) => boolean | undefined,
): boolean | undefined {
  const { compiler } = trails;
  const { kind } = compiler.shapeOf(source);
  if (kind === "null" || kind === "undefined") return false;
  const { containers, scope } = containersOf(pattern);
  const own: readonly Member[] =
    kind === "object" || kind === "intersection" ? compiler.membersOf(source) : [];
  const bodies = containers.map(compiler.bodyOf);

  const isSpelledOut = bodies.every(({ members, size }) => size > 0 && members.size === size);
  let verdict =
    isSpelledOut && !(pattern.kind === "instance" && pattern.declaration.bases.length > 0) ? true : undefined;
  for (const [name, [node]] of bodies.flatMap(({ members }) => [...members])) {
    const isRequired = !compiler.isWrittenOptional(node!);
    const member = own.find((it) => it.name === name);
    if (isRequired && (member ? member.optional : !compiler.hasProperty(source, name))) return false;
    const written = compiler.isField(node!) ? compiler.typeNodeOf(node!) : undefined;
    const fits =
      isRequired && member && written
        ? inner(trails.exact(member.type), followWritten(trails, written, scope))
        : undefined;
    if (fits === false) return false;
    if (fits === undefined) verdict = undefined;
  }
  return verdict;
}

/** `Set` for both `Set` and `ReadonlySet`; for a type of the user's, its declaration. */
export function plainName({ declaration }: TrailOf<"instance">): unknown {
  return declaration.origin === "library" ? declaration.name.replace(/^Readonly/, "") : declaration;
}

/** Kinds of type that do not extend each other. */
function categoryOf(trails: Trails, trail: Trail): string | undefined {
  const { compiler } = trails;
  const members = knownTypes(trail)?.flatMap(compiler.unionMembers);
  if (members?.length && members.every((member) => isPrimitive(compiler, member))) return "primitive";
  const core = recallCore(trails, trail);
  if (core.kind === "array" || core.kind === "tuple") return "list";
  if (core.kind === "object" || core.kind === "mapped") return "object";
  if (core.kind !== "instance") return undefined;
  const name = plainName(core);
  if (name === "Map" || name === "Set" || name === "Promise") return name;
  return core.declaration.origin === "library" || core.declaration.bases.length > 0 ? undefined : "object";
}
