import type { Type } from "../compiler/port.js";
import type { Fragment } from "../graph/graph.js";
import { bothOf, intersect } from "../graph/intersect.js";
import { remember } from "../memoize.js";
import { hasTags } from "./brands/needs-copy.js";
import { withPlaceInCopy } from "./brands/tracer.js";
import { isBuiltin } from "./builtins.js";
import { shapesList } from "./derived-arrays.js";
import type { Mapper } from "./mapper.js";
import { unbound } from "./problems.js";
import { applyConstraints } from "./tags/apply.js";
import type { Doc } from "./tags/doc.js";
import { docsAlong } from "./trails/lookup.js";
import { isInPart, isPrimitive, isSurelyInPart, select, standsFor } from "./trails/select.js";
import { leavesOf, onlyConstrains, type Trail, type TrailOf, writtenCoreOf } from "./trails/trail.js";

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
  const whole = trail.parts.filter((part) => {
    const found = new Set(select(trails, part, members));
    return [...members].every((member) => found.has(member));
  });
  if (whole.length === 0) return undefined;

  // A part's own constraints are laid on the result, so that they need no second copy of an object.
  const informative = whole.filter((part) => part.kind !== "exact");
  const cores = (informative.length > 0 ? informative : whole.slice(0, 1)).map(
    (part) => withoutOwnDocs(part).core,
  );
  const matching = cores.filter((core) => select(trails, core, members).length > 0);
  // Of primitives, parts without tags all say the same, so one of them is enough.
  const isScalar = [...members].every((member) => isPrimitive(mapper.compiler, member));
  const tagged = matching.filter((core) => !isScalar || hasTags(trails, core));
  const sources =
    tagged.length > 0
      ? tagged
      : [matching[0] ?? (cores.length > 1 ? trails.intersection(cores) : trails.nothing)];
  const docs = [
    ...whole.flatMap((part) => withoutOwnDocs(part).docs),
    ...trail.parts.flatMap((part) => (whole.includes(part) ? [] : docsAlong(trails, part))),
  ];
  return docs.reduce(
    (schema, doc) => applyConstraints(mapper, schema, doc, "skip", members),
    bothOf(sources.map((source) => mapper.among(members, withPlaceInCopy(trail.inCopy, source)))),
  );
}

/** Splits a member's own doc comments off its trail. */
function withoutOwnDocs(part: Trail): { core: Trail; docs: Doc[] } {
  if (part.kind !== "tagged" || onlyConstrains(part.role)) return { core: part, docs: [] };
  const { core, docs } = withoutOwnDocs(part.inner);
  return { core, docs: [part.doc, ...docs] };
}

/** The schema of a type that the checker keeps as an intersection. */
export function intersectionSchema(mapper: Mapper, type: Type, written: Trail): Fragment {
  const { compiler, trails } = mapper;
  const pieces = compiler.intersectionParts(type).filter((piece) => !compiler.isAnnotation(piece));
  const { isKind } = compiler;
  const parameter = pieces.find((piece) => isKind(piece, "unbound"));
  if (parameter) return unbound(mapper, parameter);

  const parts = partsFor(mapper, written, pieces);
  const pieceSchema = (piece: Type) => {
    const members = new Set([piece]);
    const own = parts.filter((part) => standsFor(trails, part, piece));
    return mapper.among(
      members,
      withPlaceInCopy(written.inCopy, own.length > 0 ? trails.intersection(own) : trails.nothing),
    );
  };
  const primitives = pieces.filter((piece) => !isKind(piece, "object", "array", "tuple", "nonPrimitive"));
  const specific = pieces.filter((piece) => !isKind(piece, "nonPrimitive"));
  const tuples = pieces.filter((piece) => isKind(piece, "tuple"));
  const asOne = () =>
    mapper.object(type, {
      ...trails.make(
        { kind: "intersection", parts },
        written.known && written.inCopy && parts.some((it) => it.isLoose || it.kind === "mirrored")
          ? written.id
          : "",
        parts,
      ),
      inCopy: written.inCopy,
    });
  if (primitives.length === 0 && specific.length > 1 && tuples.length === 0) {
    // To the checker, `Set<A> & Set<B>` has overloaded methods and no one type of element.
    const collections = specific.filter((piece) => isCollection(mapper, piece));
    return collections.length > 1 ? merged(mapper, collections.map(pieceSchema)) : asOne();
  }

  // A brand may be an object with a symbol key alone, which by itself would be an empty one.
  if (
    primitives.length === 0 &&
    specific.length === 1 &&
    specific.length < pieces.length &&
    compiler.membersOf(specific[0]!).length + compiler.indexesOf(specific[0]!).length === 0
  )
    return pieceSchema(pieces.find((piece) => !specific.includes(piece))!);

  // In `string & { brand: "id" }`, only the string describes the value.
  const lists = pieces.filter((piece) => isKind(piece, "array", "tuple"));
  const valuePieces = [primitives, lists, specific, pieces].find((list) => list.length > 0)!;
  const others = parts.filter((part) => !valuePieces.some((piece) => standsFor(trails, part, piece)));
  const docs = others.flatMap((part) => docsAlong(trails, part));
  const schemas = valuePieces.map(pieceSchema);
  const isList = valuePieces === lists;
  if (isList && specific.some((piece) => isKind(piece, "object") && shapesList(mapper, piece)))
    schemas.push(asOne());
  const joined = isList ? merged(mapper, schemas) : bothOf(schemas);
  return docs.reduce((schema, doc) => applyConstraints(mapper, schema, doc), joined);
}

/** Containers are joined element by element, since closed objects in them would refuse each other under `allOf`. */
function merged({ graph }: Mapper, containers: readonly Fragment[]): Fragment {
  return containers.reduce((a, b) => intersect(graph, a, b));
}

function isCollection(mapper: Mapper, piece: Type): boolean {
  const { compiler } = mapper;
  // Other types are spared the question for their members, which is a round trip on TypeScript 7.
  const declaration = compiler.declarationOf(piece);
  const mayBeOne = declaration?.origin === "library" || Boolean(declaration?.bases.length);
  return mayBeOne && isBuiltin(mapper, piece, "Set", "Map");
}

/** The written parts that the checker's pieces came from: of `(A | B) & C`, just `A` and `C`. */
function partsFor(mapper: Mapper, written: Trail, pieces: readonly Type[]): Trail[] {
  const { trails } = mapper;
  const isSource = (trail: Trail) => pieces.some((piece) => isInPart(trails, trail, piece));
  const isSureSource = (trail: Trail) => pieces.some((piece) => isSurelyInPart(trails, trail, piece));
  const narrow = (trail: Trail): Trail[] => {
    const core = writtenCoreOf(trail);
    if (!isSource(trail)) return docsAlong(trails, trail).length > 0 ? [trail] : [];
    if (core.kind !== "choice" && core.kind !== "intersection") return [trail];
    const docs = trail === core ? [] : docsAlong(trails, trail);
    if (core.kind === "intersection")
      return core.parts.flatMap(narrow).map((part) => trails.carrying(docs, part));
    // If several options share a piece, prefer those whose every part is in the checker's type.
    const options = optionsWith(mapper, core, pieces);
    const explaining = (test: (trail: Trail) => boolean) => (option: Trail) =>
      test(option) && leavesOf(option).some((leaf) => leaf.kind !== "intersection" || leaf.parts.every(test));
    const likely = options.filter(explaining(isSource));
    const sure = likely.length > 1 ? likely.filter(explaining(isSureSource)) : [];
    const taken = (sure.length > 0 ? sure : likely).map((option) => trails.intersection(narrow(option)));
    return taken.length > 0 ? [trails.carrying(docs, trails.choice(taken))] : [];
  };
  const parts = narrow(written);
  const missing = pieces.filter((piece) => !parts.some((part) => isInPart(trails, part, piece)));
  return [...parts, ...missing.map((piece) => trails.ofType(piece))];
}

/** The options that may hold one of `pieces`. An index spares a large union quadratic time. */
function optionsWith(
  { compiler, trails }: Mapper,
  { id, options }: TrailOf<"choice">,
  pieces: readonly Type[],
): readonly Trail[] {
  if (options.length < 16) return options;
  const index = trails.cached(`options ${id}`, () => {
    const positions = new Map<Type | undefined, number[]>();
    options.forEach(({ known }, at) => {
      const own = known ? compiler.unionMembers(known()).flatMap(compiler.intersectionParts) : [undefined];
      for (const piece of own) remember(positions, piece, () => []).push(at);
    });
    return positions;
  });
  const positions = new Set([...pieces, undefined].flatMap((piece) => index.get(piece) ?? []));
  return [...positions].sort((a, b) => a - b).map((at) => options[at]!);
}
