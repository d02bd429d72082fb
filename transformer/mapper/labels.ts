import { literalsOf } from "../../runtime/schema/schema.js";
import type { Type } from "../compiler/port.js";
import type { Options } from "../config/options.js";
import type { Fragment } from "../graph/graph.js";
import { withLabels } from "../graph/labels.js";
import type { Mapper } from "./mapper.js";
import { annotate } from "./tags/apply.js";
import type { Trail } from "./trails/trail.js";

/** Whether values keep their names and comments. A validator has no use for them, and words an `enum` better. */
export function labelsValues({ labels, target, hooks }: Options): boolean {
  return target === "editor" || (labels && !hooks);
}

/** Gives a literal the name and comment of its enum member, or the comment that it has in a written union. */
export function withValueLabel(mapper: Mapper, type: Type, trail: Trail, schema: Fragment): Fragment {
  const { compiler, trails, options } = mapper;
  const [value, ...others] = schema.type === "null" ? [null] : (literalsOf(schema) ?? []);
  if (value === undefined || others.length > 0 || !labelsValues(options)) return schema;

  const member = compiler.enumMemberNodeOf(type);
  const name = member ? { title: compiler.enumMemberName(member) } : {};
  const comment = (trail.kind === "exact" && trail.comment) || (member && trails.docOf(member));
  const annotations = annotate(mapper, {}, name, comment?.about ?? {});
  // A label keeps a literal beside its whole type, as in `"red" | (string & {})`, so that editors offer it.
  const isOffered = options.target === "editor" && (typeof value === "string" || typeof value === "number");
  if (Object.keys(annotations).length === 0 && !isOffered) return schema;
  return withLabels({ ...schema, const: value }, [{ const: value, ...annotations }]);
}
