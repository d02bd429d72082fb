import { type Declaration, isFromLibrary } from "../../compiler/port.js";
import { lazy } from "../../memoize.js";
import { withHiddenCasings } from "./hidden.js";
import type { Trails } from "./store.js";
import type { InCopy, Scope, Trail } from "./trail.js";

/** The trail of a named type with some type arguments. */
export function trailOfNamed(trails: Trails, declaration: Declaration, written: readonly Trail[]): Trail {
  const { compiler } = trails;
  if (declaration.kind === "other") {
    // For a JSDoc `@typedef`, the file's doc holds the warning that its tags are not read.
    const doc = trails.docOf(declaration.file);
    return doc ? { ...trails.tagged(doc, "carried", trails.unknown), unread: doc } : trails.unknown;
  }
  if (isFromLibrary(declaration, "Array", "ReadonlyArray")) return trails.array(written[0] ?? trails.unknown);
  if (isFromLibrary(declaration, "NoInfer")) return written[0] ?? trails.unknown;
  const { outer, plain } = trails.cached(declaration, () => {
    const outer = trails.scopeAround(declaration.nodes[0]!);
    if (declaration.parameters.length > 0 || outer !== trails.emptyScope) return { outer };
    const known = () => compiler.declaredType(declaration);
    const inCopy: InCopy = {
      origins: declaration.nodes,
      find: (copy) => ({ real: known(), branded: copy.declaredTypes(declaration) }),
    };
    return { outer, plain: { ...aliasOrInstance(trails, declaration, [], outer), known, inCopy } };
  });
  return (
    plain ?? aliasOrInstance(trails, declaration, withDefaults(trails, declaration, written, outer), outer)
  );
}

/** The written type arguments, and then the defaults of the parameters that have none. */
export function withDefaults(
  trails: Trails,
  { parameters }: Declaration,
  written: readonly Trail[],
  outer: Scope,
): Trail[] {
  const typeArguments = written.slice(0, parameters.length);
  for (const { fallback } of parameters.slice(written.length)) {
    const scope = trails.bind(
      outer,
      typeArguments.map((trail, at) => [parameters[at]!.name, trail]),
    );
    typeArguments.push(fallback ? trails.follow(fallback, scope) : trails.unknown);
  }
  return typeArguments;
}

function aliasOrInstance(
  trails: Trails,
  declaration: Declaration,
  typeArguments: readonly Trail[],
  outer: Scope,
): Trail {
  const { compiler } = trails;
  const { kind, parameters } = declaration;
  const scope = lazy(() =>
    trails.bind(
      outer,
      parameters.map(({ name }, at) => [name, typeArguments[at]!]),
    ),
  );
  const [id, children] = [compiler.idOf(declaration), [...typeArguments, ...outer.bindings.values()]];
  if (kind === "interface" || kind === "class")
    return trails.make({ kind: "instance", declaration, typeArguments, scope }, id, children);

  const body = trails.later(() => {
    // `Uppercase` and its kin are built into the compiler.
    if (declaration.origin === "library" && compiler.textOf(declaration.body!) === "intrinsic")
      return withHiddenCasings(trails, declaration.name, typeArguments[0]);
    if (kind === "alias") return trails.follow(declaration.body!, scope());
    const type = compiler.declaredType(declaration);
    const members = compiler.shapeOf(type).kind === "union" ? compiler.enumMembers(declaration) : [type];
    return trails.choice(members.map(trails.exact));
  });
  return trails.make({ kind: "alias", declaration, typeArguments, scope, body }, id, children);
}
