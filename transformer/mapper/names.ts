import type { Type } from "../compiler/port.js";
import { sortTypes } from "./order.js";
import { withDefaults } from "./trails/named.js";
import type { Trails } from "./trails/store.js";
import type { Trail, TrailOf } from "./trails/trail.js";

const MAX_LENGTH = 60;
const MAX_NESTING = 4;

/** A definition's name, such as `Page_User`. It need not be unique: the writer sees to that. */
export function nameOf(trails: Trails, trail: Trail): string {
  const spelled = spell(trails, trail, 0);
  const name = /^[\w.-]*$/.test(spelled)
    ? spelled
    : spelled
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .replace(/[^\w.-]+/g, "_");
  const isGeneric = "typeArguments" in trail && trail.typeArguments.length > 0;
  return /[A-Za-z0-9]/.test(name) ? (isGeneric ? name.slice(0, MAX_LENGTH).replace(/_$/, "") : name) : "Type";
}

function spell(trails: Trails, trail: Trail, nesting: number): string {
  if (nesting > MAX_NESTING) return "";
  const all = (parts: readonly Trail[], separator: string) =>
    parts
      .slice(0, MAX_LENGTH)
      .map((part) => spell(trails, part, nesting + 1))
      .filter(Boolean)
      .join(separator);
  switch (trail.kind) {
    case "alias":
    case "instance":
      return [trail.declaration.name, all(givenArguments(trails, trail), "_")].filter(Boolean).join("_");
    case "tagged":
      return spell(trails, trail.inner, nesting);
    case "lazy":
    case "mirrored":
    case "derived":
      return spell(trails, trail.body(), nesting);
    case "choice":
      return all(trail.options, "_or_");
    case "intersection":
      return all(trail.parts, "_and_");
    case "array":
      return `${all([trail.element], "")}Array`;
    case "tuple":
      return `${all(
        trail.elements.map((element) => element.trail),
        "_",
      )}Tuple`;
    case "keys":
      return `keyof_${all([trail.of], "")}`;
    case "key":
      return trail.name;
    case "object":
    case "mapped":
      return "Object";
    case "exact":
      return spellType(trails, trail.known!(), nesting);
    default:
      return "";
  }
}

/** The type arguments up to the last one that is not its parameter's default. */
function givenArguments(
  trails: Trails,
  { declaration, typeArguments, scope }: TrailOf<"alias" | "instance">,
): Trail[] {
  const isImplied = (count: number) =>
    isSame(
      withDefaults(trails, declaration, typeArguments.slice(0, count), scope())[count]!,
      typeArguments[count]!,
    );
  const isSame = (fallback: Trail, given: Trail): boolean =>
    fallback.id === given.id ||
    ((given.kind === "lazy" || given.kind === "derived") && isSame(fallback, given.body()));
  let count = typeArguments.length;
  while (count > 0 && isImplied(count - 1)) count--;
  return declaration.parameters.slice(0, count).map(({ name }) => scope().bindings.get(name)!);
}

function spellType(trails: Trails, type: Type, nesting: number): string {
  const { compiler } = trails;
  const declared = trails.ofType(type);
  if (declared.kind !== "exact" && declared.kind !== "derived") return spell(trails, declared, nesting + 1);
  const shape = compiler.shapeOf(type);
  switch (shape.kind) {
    case "literal":
      return `${shape.value}`;
    case "union": {
      const names = sortTypes(compiler, shape.parts).map((part) => spellType(trails, part, nesting + 1));
      return names.filter(Boolean).join("_or_").replace("false_or_true", "boolean");
    }
    case "undefined":
      return "";
    case "nonPrimitive":
    case "object":
      return "Object";
    case "template":
    case "casing":
      return "string";
    default:
      return shape.kind;
  }
}
