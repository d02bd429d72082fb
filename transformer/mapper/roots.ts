// The types that calls ask for, other than one that is written out.
import type { Compiler, Node, Type } from "../compiler/port.js";
import type { Fragment } from "../graph/graph.js";
import type { Mapper } from "./mapper.js";
import { candidateOf } from "./members.js";
import { inOrderOf } from "./order.js";
import { followWritten } from "./trails/follow.js";
import { memberOrder } from "./trails/keys.js";
import { lookUp } from "./trails/lookup.js";
import { recall } from "./trails/recall.js";
import { leavesOf } from "./trails/trail.js";

/** The schema of each member of an object type, by name. */
export function schemasOfMembers(mapper: Mapper, typeNode: Node): Map<string, Fragment> {
  const { compiler, trails } = mapper;
  const trail = followWritten(trails, typeNode, trails.scopeAround(typeNode));
  const members = inOrderOf(
    compiler,
    compiler.membersOf(compiler.typeAt(typeNode)),
    memberOrder(trails, trail),
  );
  return new Map(members.map((member) => [member.name, candidateOf(mapper, trail, member).schema()]));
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
  { type, written, parameter, key, bindings }: WrapperCall,
): Fragment {
  const { trails } = mapper;
  const follow = (node: Node) => followWritten(trails, node, trails.scopeAround(node));
  if (!parameter) return mapper.schemaOf(type, written ? follow(written) : trails.lost);
  const bound = bindings.map(
    (it) => [it.name, it.written ? follow(it.written) : recall(trails, it.type)] as const,
  );
  const trail = followWritten(trails, parameter, trails.bind(trails.scopeAround(parameter), bound));
  const mark = lookUp(trails, trail, { name: key }, "indexed");
  const pair = mark && leavesOf(mark.trail).find((leaf) => leaf.kind === "tuple");
  return mapper.schemaOf(type, pair?.elements[0]?.trail ?? trails.lost);
}
