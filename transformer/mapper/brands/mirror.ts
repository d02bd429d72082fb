import type { Compiler, Type } from "../../compiler/port.js";
import { applied } from "../trails/named.js";
import { byStructure } from "../trails/of-type.js";
import { standsFor } from "../trails/select.js";
import { align, coreOf, type InCopy, type Trail } from "../trails/trail.js";
import { isComplete, piecesIn } from "./needs-copy.js";
import { dataIn, piecesOf } from "./pairing.js";
import { type TypeStep, toElement, toPosition } from "./steps.js";
import type { Tracer } from "./tracer.js";

/**
 * The trail of `real`, which is no union, with all that is inside it to be read from `branded`, its
 * counterpart in the copy. `hint` is how it seems to have been written.
 */
export function mirror(tracer: Tracer, real: Type, branded: Type | undefined, hint: Trail): Trail {
  const { compiler } = tracer;
  const plain = byStructure(tracer, real);
  if (isComplete(plain)) return plain;

  const copy = branded && tracer.brands.copy()!;
  const inCopy: InCopy = () => ({ real, branded: branded ? [branded] : [] });
  const completed = (trail: Trail): Trail => ({
    ...trail,
    known: () => real,
    inCopy: branded ? inCopy : NO_COPY,
  });
  const inside = (type: Type, written: Trail | undefined, step: TypeStep): Trail => {
    const types = copy && step(copy.compiler, branded);
    const guess = tracer.derived("guess", [written ?? tracer.nothing], () => written ?? tracer.nothing);
    const inner: InCopy = types ? () => ({ real: type, branded: types }) : NO_COPY;
    // A written type that the copy confirms keeps its identity, and with it its definition.
    if (written && isSameInCopy(tracer, written, type, types)) return written;
    const body = tracer.later(() => tracer.complete(type, guess, inner));
    const detail = `${[type, ...(types ?? [])].map(compiler.idOf)} ${guess.id}`;
    return { ...tracer.make({ kind: "lazy", body, hint: guess }, detail), known: () => type, inCopy: inner };
  };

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
      const parts = shape.parts.map((piece) =>
        isComplete(byStructure(tracer, piece))
          ? tracer.ofType(piece)
          : mirror(tracer, piece, branded, hintFor(piece) ?? tracer.nothing),
      );
      return completed(
        tracer.make({ kind: "intersection", parts }, branded ? compiler.idOf(branded) : "", parts),
      );
    }
  }

  const declaration = compiler.declarationOf(real);
  const [instance, ...others] = copy
    ? piecesOf(copy, branded).filter((it) => copy.compiler.declarationOf(it)?.name === declaration?.name)
    : [];
  const isLocal = declaration && compiler.parametersAround(declaration.nodes[0]!).length > 0;
  if (declaration && !isLocal && (!copy || (instance && others.length === 0))) {
    const written = core.kind === "instance" ? core.typeArguments : [];
    const typeArguments = compiler
      .typeArgumentsOf(real)
      .map((type, at) =>
        inside(type, written[at], (inner) => inner.typeArgumentsOf(instance!).slice(at, at + 1)),
      );
    return completed(applied(tracer, declaration, typeArguments));
  }
  const body = /^(object|mapped|instance)$/.test(core.kind) ? core : coreOf(plain);
  return completed(
    tracer.make(
      { kind: "mirrored", body: () => body },
      `${[real, branded ?? real].map(compiler.idOf)} ${body.id}`,
    ),
  );
}

/** For a type that was not looked up in the copy, or has no counterpart there. */
export const NO_COPY: InCopy = () => undefined;

function isSameInCopy(
  tracer: Tracer,
  written: Trail,
  real: Type,
  branded: readonly Type[] | undefined,
): boolean {
  const copy = branded && tracer.brands.copy()!;
  const compiler = copy?.compiler ?? tracer.compiler;
  const keysOf = (side: Compiler, types: readonly Type[]) =>
    types
      .flatMap((type) => dataIn(side, type))
      .map((type) => {
        const shape = side.shapeOf(type);
        return shape.kind === "literal"
          ? JSON.stringify(`${shape.value}`)
          : /^(string|number|null|any|unknown)$/.test(shape.kind)
            ? shape.kind
            : type;
      });
  const options = written.kind === "choice" && !isComplete(written) ? written.options : [written];
  if (!options.every((option) => option.known && isComplete(option))) return false;
  const own = new Set(
    options.flatMap(({ known, inCopy }) =>
      copy && inCopy ? keysOf(compiler, inCopy(copy)?.branded ?? []) : keysOf(tracer.compiler, [known!()]),
    ),
  );
  const found = new Set(keysOf(compiler, branded ?? [real]));
  return own.size === found.size && [...own].every((key) => found.has(key));
}
