import { isFromLibrary, type Type } from "../compiler/port.js";
import { type Fragment, LIST_OR_UNION } from "../graph/graph.js";
import { lazy } from "../memoize.js";
import { withPlaceInCopy } from "./brands/tracer.js";
import type { Mapper } from "./mapper.js";
import { nameOf } from "./names.js";
import { sourceAt } from "./problems.js";
import { annotate, applyConstraints } from "./tags/apply.js";
import type { Doc } from "./tags/doc.js";
import { isPrimitive } from "./trails/select.js";
import type { TrailOf } from "./trails/trail.js";

/** The schema for the members of a union that an alias or an enum stands for. */
export function aliasSchema(mapper: Mapper, trail: TrailOf<"alias">, members: ReadonlySet<Type>): Fragment {
  const { compiler, trails, hooks } = mapper;
  const { declaration } = trail;
  const isGeneric = trail.typeArguments.length > 0;
  const isWhole = mapper.isWhole(trail, members) ?? true;
  const docs = declaration.nodes.flatMap((node) => trails.docOf(node) ?? []);
  const body = lazy(() => mapper.among(members, withPlaceInCopy(trail.inCopy, trail.body())));
  const name = lazy(() => nameOf(trails, trail));
  const [only] = members.size === 1 ? members : [];
  const subject = { type: trail.known?.() ?? only, trail };

  let key =
    isWhole && !isGeneric && trail.known
      ? `${trail.id}`
      : `${trail.id} of ${[...members].map(compiler.idOf).sort()}`;
  if (isGeneric) {
    const { $ref, anyOf, enum: values } = body();
    if (!$ref && !anyOf && !values && docs.length === 0 && !hooks.asksTypes) return body();
    // `Partial<User | undefined>` and `Partial<User>` are one object type, and should be one definition.
    if ($ref && Object.keys(body()).length === 1) key = `${compiler.idOf(declaration)} ${$ref} ${name()}`;
  }

  const isObject = only !== undefined && compiler.isKind(only, "object", "intersection");
  const isRecord = isFromLibrary(declaration, "Record");
  const isNamed = isWhole && (!isGeneric || (isObject && !isRecord));
  const described = docs.filter((doc) => isWhole && !describesAnOperator(mapper, trail, doc));
  return mapper.vertex(
    `alias ${key}`,
    () => ({
      naming: !isNamed ? "none" : isGeneric ? "alias" : "declared",
      name,
      isScalar: [...members].every((member) =>
        compiler.intersectionParts(member).some((part) => isPrimitive(compiler, part)),
      ),
      isMapped: isGeneric && compiler.syntaxOf(declaration.body!).kind === "mapped",
      chosenName: isNamed ? lazy(() => hooks.definitionName(subject)) : undefined,
      fileName: compiler.fileOf(declaration.nodes[0]!).fileName,
      sourceAt: (path) => sourceAt(mapper, isObject ? only : undefined, declaration.nodes[0], path),
      family: () => (!isGeneric ? undefined : isObject ? mapper.familyOf(only) : LIST_OR_UNION),
    }),
    () => {
      const standard = () => {
        const narrowed = docs.reduce(
          (schema, doc) =>
            applyConstraints(mapper, schema, doc, isWhole && !isGeneric ? doc.faultLevel : "skip", members),
          body(),
        );
        return annotate(mapper, narrowed, ...described.flatMap(annotationsOf).reverse());
      };
      return isWhole ? hooks.type(subject, standard) : standard();
    },
  );
}

export function annotationsOf({ about, samples, identity }: Doc): Fragment[] {
  return [identity, samples, about];
}

/** A library's comment on its `Simplify<T>` is about the operator, and says nothing of the data. */
function describesAnOperator({ compiler }: Mapper, { declaration }: TrailOf<"alias">, doc: Doc): boolean {
  if (declaration.parameters.length === 0 || compiler.originOf(doc.node) === "own") return false;
  const { kind } = compiler.syntaxOf(declaration.body!);
  return kind !== "object" && kind !== "union" && kind !== "array" && kind !== "tuple";
}
