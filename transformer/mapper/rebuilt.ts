// Of the tags on a whole list or object, only those that stay true reach a type that is built from it.
import type { Compiler, Type } from "../compiler/port.js";
import { lossOf } from "./brands/warnings.js";
import { toElement, toMember } from "./brands/steps.js";
import { fitOf } from "./tags/constrain.js";
import type { Constraint, Doc } from "./tags/doc.js";
import { isAboutElements } from "./tags/travel.js";
import { isMadeOptional } from "./trails/required.js";
import type { Trails } from "./trails/store.js";
import type { Trail } from "./trails/trail.js";

const MAX_DEPTH = 6;

/** What `doc` says of `types`, which a mapped or a conditional type has built from the type that it is on. */
export function afterRebuilding(trails: Trails, doc: Doc, built: Trail, types: readonly Type[]): Doc {
  const { compiler } = trails;
  const isWritten = doc.constraints.some(({ place }) => place);
  const originals = isWritten ? compiler.valuesOf(compiler.typeOfDeclaration(doc.node)) : [];
  const objects = originals.filter((type) => compiler.isKind(type, "object", "intersection"));
  const keepsNames = (from: Type) =>
    compiler.membersOf(from).every(({ name }) => types.some((type) => compiler.hasProperty(type, name)));
  // The copy takes the brands of an object through `Omit` too.
  const isReshaped = objects.length > 0 && !objects.some(keepsNames);
  const fitting = doc.constraints.filter(
    ({ keyword }) => !isReshaped || keyword === "required" || fitOf(keyword) !== "object",
  );
  const constraints = fitting.map((constraint): Constraint => {
    if (constraint.keyword !== "required") return constraint;
    const isKept = (name: string) =>
      types.some((type) => compiler.hasProperty(type, name)) && !isMadeOptional(trails, built, name);
    return { ...constraint, value: (constraint.value as string[]).filter(isKept) };
  });
  const kept = constraints.filter(
    ({ keyword, value }) => keyword !== "required" || (value as string[]).length > 0,
  );
  const doubtful = kept.find(isAboutElements);
  if (!doubtful) return { ...doc, constraints: kept };

  const elementsOf = (lists: readonly Type[]) => lists.flatMap((list) => toElement(compiler, list));
  const before = elementsOf(originals);
  if (holdSameData(compiler, before, elementsOf(types), 0)) return { ...doc, constraints: kept };
  const isUnknown =
    before.length === 0 ||
    compiler.parametersAround(doc.node).length + compiler.typeParametersOf(doc.node).length > 0;
  const problems = isUnknown
    ? [...doc.problems, { ...lossOf("onElements"), place: doubtful.place }]
    : doc.problems;
  return { ...doc, constraints: kept.filter((it) => !isAboutElements(it)), problems };
}

/** Whether two unions differ in nothing that JSON shows, as a type and its deeply readonly form do. */
function holdSameData(
  compiler: Compiler,
  before: readonly Type[],
  after: readonly Type[],
  depth: number,
): boolean {
  const [olds, news] = [before, after].map((types) => types.flatMap(compiler.unionMembers)) as [
    Type[],
    Type[],
  ];
  const isSame = (a: Type, b: Type): boolean => {
    if (a === b) return true;
    if (!compiler.isAssignable(a, b)) return false;
    if (
      depth === MAX_DEPTH ||
      (compiler.declarationOf(b)?.origin === "library" && !compiler.isKind(b, "array"))
    )
      return true;
    if (compiler.isKind(a, "array", "tuple"))
      return holdSameData(compiler, toElement(compiler, a), toElement(compiler, b), depth + 1);
    if (!compiler.isKind(a, "object", "intersection")) return compiler.isAssignable(b, a);
    return compiler
      .membersOf(a)
      .every(({ name, type }) => holdSameData(compiler, [type], toMember(name)(compiler, b), depth + 1));
  };
  return olds.length > 0 && olds.length === news.length && olds.every((a) => news.some((b) => isSame(a, b)));
}
