import type { Type } from "../compiler/port.js";
import { type Fragment, NEVER } from "../graph/graph.js";
import { withoutRepeats } from "../graph/unions.js";
import { builtinOf } from "./builtins.js";
import type { Mapper } from "./mapper.js";
import { unbound, widened } from "./problems.js";
import { applyConstraints } from "./tags/apply.js";
import type { Doc } from "./tags/doc.js";
import { carrying, docsAlong } from "./trails/distribute.js";
import { recall } from "./trails/recall.js";
import { isInPart, select, standsFor } from "./trails/select.js";
import { optionsNear } from "./trails/shortlist.js";
import { coreOf, leavesOf, type Trail, type TrailOf, type Trails } from "./trails/trail.js";

/** Values that fit each of the schemas. Closed objects cannot be joined this way: they are merged instead. */
export function bothOf(given: readonly Fragment[]): Fragment {
  const schemas = withoutRepeats(given);
  const isBare = (schema: Fragment) => Object.keys(schema).every((keyword) => keyword === "type");
  const isImplied = (schema: Fragment) =>
    isBare(schema) && schemas.some((other) => !isBare(other) && (!schema.type || other.type === schema.type));
  const needed = schemas.filter((schema) => !isImplied(schema));
  if (needed.length === 1) return needed[0]!;
  const kinds = needed.flatMap(({ type }) =>
    typeof type === "string" ? type.replace("integer", "number") : [],
  );
  if (new Set(kinds).size > 1) return NEVER;
  // Validators in strict mode refuse a part whose type is not within that of the whole.
  const { type } = needed[0]!;
  const isShared = typeof type === "string" && needed.every((schema) => schema.type === type);
  return { ...(isShared && { type }), allOf: needed };
}

/** Values that fit types which the checker has not intersected for us, as under an index signature. */
export function allAtOnce(mapper: Mapper, parts: readonly { type: Type; schema: Fragment }[]): Fragment {
  const { compiler } = mapper;
  const isPlainObject = (type: Type) =>
    compiler.intersectionParts(type).every((part) => compiler.shapeOf(part).kind === "object") &&
    !builtinOf(mapper, type);
  const objects = parts.filter(({ type }) => mapper.valuesOf(type).some(isPlainObject));
  if (objects.length < 2 || mapper.options.additionalProperties)
    return bothOf(parts.map(({ schema }) => schema));
  const names = objects.map(({ type }) => compiler.print(type)).join(" and ");
  return widened(
    mapper,
    {},
    `This must be both ${names}, which cannot be merged here, so anything is accepted. Declare it as their intersection.`,
  );
}

/**
 * The schema for members that whole parts of a written intersection stand for: `Email & Short` is a
 * `string` to the checker, and a member that both sides declare has the tags of both.
 */
export function schemaFromParts(
  mapper: Mapper,
  trail: TrailOf<"intersection">,
  members: ReadonlySet<Type>,
): Fragment | undefined {
  const { trails } = mapper;
  const whole = trail.parts.filter((part) => standsForAll(trails, part, members));
  if (whole.length === 0) return undefined;

  // A part's own constraints are laid on the result, so that they need no second copy of an object.
  const telling = whole.filter((part) => part.kind !== "lost" && part.kind !== "exact");
  const cores = (telling.length > 0 ? telling : whole.slice(0, 1)).map((part) => peeled(part).core);
  const matching = cores.filter((core) => core.kind !== "lost" && select(trails, core, members).length > 0);
  const sources =
    matching.length > 0 ? matching : [cores.length > 1 ? trails.intersection(cores) : trails.lost];
  const docs = [
    ...whole.flatMap((part) => peeled(part).docs),
    ...trail.parts.flatMap((part) => (whole.includes(part) ? [] : docsAlong(trails, part))),
  ];
  return docs.reduce(
    (schema, doc) => applyConstraints(mapper, schema, doc, false),
    bothOf(sources.map((source) => mapper.among(members, source))),
  );
}

function standsForAll(trails: Trails, part: Trail, members: ReadonlySet<Type>): boolean {
  const found = new Set(select(trails, part, members));
  // What cannot be followed matches anything, though it is most likely just one piece of an intersection.
  const isPieced = (member: Type) => trails.compiler.shapeOf(member).kind === "intersection";
  const isGuess = (member: Type) => isPieced(member) && !part.known && isPartlyLost(part);
  return [...members].every((member) => found.has(member) && !isGuess(member));
}

function isPartlyLost(trail: Trail): boolean {
  return leavesOf(trail).some((leaf) =>
    leaf.kind === "intersection" ? leaf.parts.some(isPartlyLost) : leaf.kind === "lost",
  );
}

/** A member's trail, apart from the member's own doc comments. */
function peeled(part: Trail): { core: Trail; docs: Doc[] } {
  if (part.kind !== "tagged" || part.role === "carried") return { core: part, docs: [] };
  const { core, docs } = peeled(part.inner);
  return { core, docs: [part.doc, ...docs] };
}

/** The schema of a type that the checker keeps as an intersection. */
export function intersectionSchema(mapper: Mapper, type: Type, written: Trail): Fragment {
  const { compiler, trails } = mapper;
  const pieces = compiler.intersectionParts(type).filter((piece) => !compiler.isAnnotation(piece));
  const kindOf = (piece: Type) => compiler.shapeOf(piece).kind;
  const open = pieces.find((piece) => kindOf(piece) === "unbound");
  if (open) return unbound(mapper, open);

  const parts = partsFor(mapper, written, pieces);
  const pieceSchema = (piece: Type) => {
    const members = new Set([piece]);
    const own = parts.filter((part) => standsFor(trails, part, piece));
    return mapper.among(members, own.length > 0 ? trails.intersection(own) : trails.lost);
  };
  const primitives = pieces.filter((piece) => !/^(object|array|tuple|nonPrimitive)$/.test(kindOf(piece)));
  const solid = pieces.filter((piece) => kindOf(piece) !== "nonPrimitive");
  const tuples = pieces.filter((piece) => kindOf(piece) === "tuple");
  if (primitives.length === 0 && solid.length > 1 && tuples.length === 0) {
    return mapper.object(type, trails.make({ kind: "intersection", parts }, "", parts));
  }

  // What is left of a brand is the type that it is put on.
  const lists = pieces.filter((piece) => /^(array|tuple)$/.test(kindOf(piece)));
  const bearers = [primitives, lists, solid, pieces].find((list) => list.length > 0)!;
  const others = parts.filter((part) => !bearers.some((piece) => standsFor(trails, part, piece)));
  const docs = others.flatMap((part) => docsAlong(trails, part));
  return docs.reduce(
    (schema, doc) => applyConstraints(mapper, schema, doc, false),
    bothOf(bearers.map(pieceSchema)),
  );
}

/** The written parts that the checker's pieces came from: of `(A | B) & C`, just `A` and `C`. */
function partsFor(mapper: Mapper, written: Trail, pieces: readonly Type[]): Trail[] {
  const { trails } = mapper;
  const isSource = (trail: Trail) => pieces.some((piece) => isInPart(trails, trail, piece));
  const narrow = (trail: Trail): Trail[] => {
    const core = coreOf(trail);
    if (core.kind === "lost" || !isSource(trail))
      return core.kind === "lost" ? [] : docsAlong(trails, trail).length > 0 ? [trail] : [];
    if (core.kind !== "choice" && core.kind !== "intersection") return [trail];
    const docs = trail === core ? [] : docsAlong(trails, trail);
    if (core.kind === "intersection")
      return core.parts.flatMap(narrow).map((part) => carrying(trails, docs, part));
    // Of several options that share a piece, the ones that explain the most are the ones that were taken.
    const options = optionsNear(trails, core, pieces).filter(isSource);
    const explains = (option: Trail) =>
      leavesOf(option).some((leaf) => leaf.kind !== "intersection" || leaf.parts.every(isSource));
    const taken = options.filter(explains).map((option) => trails.intersection(narrow(option)));
    return taken.length > 0 ? [carrying(trails, docs, trails.choice(taken))] : [];
  };
  const parts = narrow(written);
  const missing = pieces.filter((piece) => !parts.some((part) => isInPart(trails, part, piece)));
  return [...parts, ...missing.map((piece) => recall(trails, piece))];
}
