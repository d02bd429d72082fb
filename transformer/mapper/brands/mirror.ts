import { type Compiler, type Copy, isFromLibrary, type Type } from "../../compiler/port.js";
import { trailOfNamed } from "../trails/named.js";
import { trailOfStructure } from "../trails/of-type.js";
import { standsFor } from "../trails/select.js";
import { align, coreOf, type InCopy, type Trail } from "../trails/trail.js";
import { isComplete, piecesIn } from "./needs-copy.js";
import { dataIn, piecesOf } from "./pairing.js";
import { type TypeStep, toElement, toPosition } from "./steps.js";
import type { ChosenCopy } from "./copies.js";
import { isOfOtherSource, withOverride } from "./merged.js";
import type { Tracer } from "./tracer.js";

/** A type of the copy, and how it was found. */
export type FoundInCopy = ChosenCopy & Omit<InCopy, "find"> & { branded: Type };

/** The trail of a type that is no union, with the tags that the copy has inside it. `hint` gives names and order. */
export function mirror(tracer: Tracer, real: Type, found: FoundInCopy | undefined, hint: Trail): Trail {
  const trail = mirrorShape(tracer, real, found, hint);
  const isAnnotated = (side: Compiler, type: Type) => side.annotationsOf(type).length > 0;
  const lacksKeywords =
    found?.isInferred &&
    isAnnotated(tracer.compiler, real) &&
    !isAnnotated(found.copy.compiler, found.branded);
  return lacksKeywords ? withOverride(tracer, real, { kind: "unannotated", trail }) : trail;
}

function mirrorShape(tracer: Tracer, real: Type, found: FoundInCopy | undefined, hint: Trail): Trail {
  const { compiler } = tracer;
  const { copy, branded } = found ?? {};
  const plain = trailOfStructure(tracer, real);
  const isTwin = found?.isInferred && isOfOtherSource(compiler, real, found.copy, found.branded);
  if (isComplete(plain) && !isTwin) return plain;

  const placeInCopy = (type: Type, types: readonly Type[] | undefined): InCopy => ({
    origins: found?.origins ?? [],
    isPartial: found?.isPartial,
    find: (asked) => (types && asked === copy ? { real: type, branded: types } : undefined),
  });
  const partial = found?.isPartial ? "partial" : "";
  const completed = (trail: Trail): Trail => ({
    ...trail,
    known: () => real,
    inCopy: placeInCopy(real, branded && [branded]),
  });
  const inside = (type: Type, written: Trail | undefined, step: TypeStep): Trail => {
    const types = found && step(found.copy.compiler, found.branded);
    const guess = tracer.derived("guess", [written ?? tracer.nothing], () => written ?? tracer.nothing);
    const inner = placeInCopy(type, types);
    // A written type that the copy confirms keeps its identity, and with it its definition.
    if (written && isSameInCopy(tracer, copy, written, type, types)) return written;
    const body = tracer.later(() => tracer.complete(type, guess, inner));
    const detail = `${[type, ...(types ?? [])].map(compiler.idOf)} ${guess.id} ${partial}`;
    return { ...tracer.make({ kind: "lazy", body, hint: guess }, detail), known: () => type, inCopy: inner };
  };

  const mirrored = (body: Trail) => {
    const detail = `${[real, branded ?? real].map(compiler.idOf)} ${body.id} ${partial}`;
    return completed(tracer.make({ kind: "mirrored", body: () => body }, detail));
  };
  if (isTwin) return mirrored(tracer.exact(real));

  const core = coreOf(hint);
  const shape = compiler.shapeOf(real);
  switch (shape.kind) {
    case "array":
      return completed(
        tracer.array(inside(shape.element, core.kind === "array" ? core.element : undefined, toElement)),
      );
    case "tuple": {
      const written = core.kind === "tuple" ? align(core, shape.elements.length) : [];
      const elements = shape.elements.map(({ type, presence }, at) => ({
        trail: inside(type, written[at], toPosition(at)),
        rest: presence === "rest",
      }));
      return completed(tracer.tuple(elements));
    }
    case "intersection": {
      const hintFor = (piece: Type) =>
        piecesIn(core, coreOf).find((leaf) => leaf.kind !== "keys" && standsFor(tracer, leaf, piece));
      // The element of `A[] & B[]` is `A & B`, so each list is read from its own counterpart.
      const lists = listsIn(compiler, real);
      const theirs = found ? listsIn(found.copy.compiler, found.branded) : [];
      const foundFor = (piece: Type) => {
        const own = lists.length > 1 && lists.length === theirs.length && theirs[lists.indexOf(piece)];
        return own ? { ...found!, branded: own } : found;
      };
      const parts = shape.parts.map((piece) =>
        isComplete(trailOfStructure(tracer, piece))
          ? tracer.ofType(piece)
          : mirrorShape(tracer, piece, foundFor(piece), hintFor(piece) ?? tracer.nothing),
      );
      return completed(
        tracer.make({ kind: "intersection", parts }, branded ? compiler.idOf(branded) : "", parts),
      );
    }
  }

  const declaration = compiler.declarationOf(real);
  const [instance, ...others] = copy
    ? piecesOf(copy, branded!).filter((it) => copy.compiler.declarationOf(it)?.name === declaration?.name)
    : [];
  const isLocal = declaration && compiler.parametersAround(declaration.nodes[0]!).length > 0;
  if (declaration && !isLocal && (!copy || (instance && others.length === 0))) {
    const written = core.kind === "instance" ? core.typeArguments : [];
    const typeArguments = compiler
      .typeArgumentsOf(real)
      .map((type, at) =>
        inside(type, written[at], (inner) => inner.typeArgumentsOf(instance!).slice(at, at + 1)),
      );
    return completed(trailOfNamed(tracer, declaration, typeArguments));
  }
  const isWritten = core.kind === "object" || core.kind === "mapped" || core.kind === "instance";
  return mirrored(isWritten ? core : coreOf(plain));
}

function listsIn({ declarationOf, intersectionParts, isKind }: Compiler, type: Type): Type[] {
  const isSet = (piece: Type) => isFromLibrary(declarationOf(piece), "Set", "ReadonlySet");
  return intersectionParts(type).filter((piece) => isKind(piece, "array", "tuple") || isSet(piece));
}

/** Whether the copy has the same type at a place as it has for `written`. */
function isSameInCopy(
  tracer: Tracer,
  copy: Copy | undefined,
  written: Trail,
  real: Type,
  branded: readonly Type[] | undefined,
): boolean {
  const compiler = copy?.compiler ?? tracer.compiler;
  const keysOf = (side: Compiler, types: readonly Type[]) =>
    types
      .flatMap((type) => dataIn(side, type))
      .map((type) => {
        const shape = side.shapeOf(type);
        if (shape.kind === "literal") return JSON.stringify(`${shape.value}`);
        return side.isKind(type, "string", "number", "null", "any", "unknown") ? shape.kind : type;
      });
  const options = written.kind === "choice" && !isComplete(written) ? written.options : [written];
  if (!options.every((option) => option.known && isComplete(option))) return false;
  const own = new Set(
    options.flatMap(({ known, inCopy }) =>
      copy && inCopy
        ? keysOf(compiler, inCopy.find(copy)?.branded ?? [])
        : keysOf(tracer.compiler, [known!()]),
    ),
  );
  const found = new Set(keysOf(compiler, branded ?? [real]));
  return own.size === found.size && [...own].every((key) => found.has(key));
}
