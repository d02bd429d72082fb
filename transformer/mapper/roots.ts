// The types that calls ask for, other than one that is written out.
import type { Compiler, Copy, Node, Type } from "../compiler/port.js";
import type { Fragment } from "../graph/graph.js";
import { memoize } from "../memoize.js";
import type { Mapper } from "./mapper.js";
import { candidateOf } from "./members.js";
import { inOrderOf } from "./order.js";
import { memberOrder } from "./trails/keys.js";
import { lookUp } from "./trails/lookup.js";
import type { Trails } from "./trails/store.js";
import { type Trail, writtenCoreOf } from "./trails/trail.js";

/** The schema of each member of an object type, by name. */
export function schemasOfMembers(mapper: Mapper, typeNode: Node): Map<string, Fragment> {
  const { compiler, trails } = mapper;
  const owner = { type: compiler.typeAt(typeNode), trail: trails.follow(typeNode) };
  const members = inOrderOf(compiler, compiler.membersOf(owner.type), memberOrder(trails, owner.trail));
  return new Map(members.map((member) => [member.name, candidateOf(mapper, owner, member).schema()]));
}

/** A call that leaves out an `InjectSchema<T>` parameter. */
export interface WrapperCall {
  call: Node;
  /** The `T`, and the call's type argument for it if it is one. */
  type: Type;
  written: Node | undefined;
  /** The parameter's written type, if it is in terms of `bindings`. Its member `key` is a tuple that starts with `T`. */
  parameter: Node | undefined;
  key: string;
  bindings: readonly { name: string; type: Type; written: Node | undefined }[];
  /** Finds the `T` of the same call in another program. */
  typeIn(compiler: Compiler, call: Node): Type | undefined;
}

export function schemaOfInjected(
  mapper: Mapper,
  { call, type, written, parameter, key, bindings, typeIn }: WrapperCall,
): Fragment {
  const { trails } = mapper;
  const inferred = (given: Type) =>
    trails.derived(`inferred ${trails.compiler.idOf(given)}`, [trails.unknown], () => trails.ofType(given));
  const bound = bindings.map(
    (it) => [it.name, it.written ? trails.follow(it.written) : inferred(it.type)] as const,
  );
  const trail = parameter
    ? firstElementAt(trails, trails.follow(parameter, trails.bind(trails.scopeAround(parameter), bound)), key)
    : written && trails.follow(written);
  const find = memoize((copy: Copy) => {
    const itsCall = copy.nodeFor(call);
    const branded = itsCall && typeIn(copy.compiler, itsCall);
    return { real: type, branded: branded ? [branded] : [] };
  });
  return mapper.schemaOf(type, trails.complete(type, trail ?? trails.unknown, { origins: [call], find }));
}

/** Only the written parts of the parameter's type are searched: the others cannot declare `key`. */
function firstElementAt(trails: Trails, owner: Trail, key: string): Trail | undefined {
  const core = writtenCoreOf(owner);
  const parts = core.kind === "choice" ? core.options : core.kind === "intersection" ? core.parts : undefined;
  if (parts) return parts.map((part) => firstElementAt(trails, part, key)).find(Boolean);
  const pair = core.kind === "object" ? lookUp(trails, core, key, "indexed")?.trail : undefined;
  return pair?.kind === "tuple" ? pair.elements[0]?.trail : undefined;
}
