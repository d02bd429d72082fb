import { literalsOf, typesOf, hasOnly, isNever } from "../../schema/schema.js";
import type { TagValue } from "../../schema/union-tags.js";
import { equals } from "../generate/helpers.js";
import { isObject, memberOf, typeOf, type Members } from "../json.js";
import {
  admitsTypeOf,
  choicesOf,
  conjunctsOf,
  listedValues,
  SITE,
  TARGET,
  type SchemaNode,
} from "../load/node.js";
import type { PreparedSchema } from "../prepared-schema.js";
import { aType, quote } from "./wording.js";

/** The branches of a union that a value was probably meant for, or the tag that leads to none. */
export type BranchPick = { branches: SchemaNode[] } | { tag: string; values: TagValue[] };

/** The branches that are left, and what the next tag makes of them. */
interface Shortlist {
  branches: SchemaNode[];
  tag?: { name: string; values: TagValue[]; next: Map<unknown, () => Shortlist> };
}

/** For each union and type of value, since to find a tag takes many times as long as a check. */
const shortlists = new WeakMap<SchemaNode[], Map<unknown, Shortlist>>();

function shortlistOf(prepared: PreparedSchema, union: SchemaNode, branches: SchemaNode[]): Shortlist {
  const tag = prepared.findTag({ anyOf: branches, discriminator: union.discriminator });
  if (!tag) return { branches };
  const next = new Map<unknown, () => Shortlist>();
  for (const group of tag.groups) {
    let list: Shortlist | undefined;
    for (const value of group.values)
      next.set(value, () => (list ??= shortlistOf(prepared, union, group.branches as SchemaNode[])));
  }
  return { branches, tag: { name: tag.name, values: [...next.keys()] as TagValue[], next } };
}

export function pickBranches(
  prepared: PreparedSchema,
  union: SchemaNode,
  all: SchemaNode[],
  value: unknown,
): BranchPick {
  let byType = shortlists.get(all);
  if (!byType) shortlists.set(all, (byType = new Map()));
  const type = typeOf(value) ?? `other ${typeof value}`;
  let list = byType.get(type);
  if (!list) {
    const branches = all
      .flatMap((branch) => flatten(prepared, branch))
      .filter((it) => admitsTypeOf(it, value));
    byType.set(type, (list = type === "object" ? shortlistOf(prepared, union, branches) : { branches }));
  }
  if (!isObject(value)) return { branches: list.branches };

  while (list.tag) {
    const { name, values, next }: Shortlist["tag"] & object = list.tag;
    list = next.get(memberOf(value, name))?.();
    if (!list) return { tag: name, values };
  }
  const { branches } = list;
  if (branches.length < 2) return { branches };
  const named = branches.filter((branch) => isNamedBy(union, branch, value));
  return { branches: named.length > 0 ? named : withoutContradicted(branches, value) };
}

/** For a tag that not all branches require: those that list other values for it give way to one that lists this. */
function withoutContradicted(branches: SchemaNode[], object: Members): SchemaNode[] {
  const verdicts = branches.flatMap((branch) =>
    conjunctsOf(branch)
      .flatMap(({ properties = {} }) => Object.entries(properties))
      .filter(([name]) => memberOf(object, name) !== undefined)
      .map(([name, member]) => ({
        branch,
        name,
        isListed: listedValues(member)?.some((it) => equals(it, object[name])),
      })),
  );
  const claimed = new Set(verdicts.filter(({ isListed }) => isListed).map(({ name }) => name));
  const contradicted = new Set(
    verdicts
      .filter(({ name, isListed }) => isListed === false && claimed.has(name))
      .map(({ branch }) => branch),
  );
  const others = branches.filter((branch) => !contradicted.has(branch));
  return others.length > 0 ? others : branches;
}

const dispatches = new WeakMap<SchemaNode, SchemaNode[] | undefined>();

/** The branches of a tagged union that is spelled as a chain of `if`, `then` and `else`. */
export function dispatchedBranches(prepared: PreparedSchema, node: SchemaNode): SchemaNode[] | undefined {
  const name = node.if && node.then && node.else && testedTag(node.if);
  if (name === undefined || dispatches.has(node)) return dispatches.get(node);
  const anyOf = outcomesOf(node, name).flatMap((branch) => flatten(prepared, branch));
  const tag = prepared.findTag({ anyOf, discriminator: { propertyName: name } });
  return dispatches.set(node, tag?.name === name ? anyOf : undefined).get(node);
}

function outcomesOf(link: SchemaNode, name: string): SchemaNode[] {
  // A chain may end in a test for all of its tags, which is there only to fail.
  const last = link.else!;
  const onlyFails = testedTag(last) === name && literalsOf(last.properties![name]!)!.length > 1;
  return (onlyFails ? [link.then!] : [link.then!, last]).flatMap((next) => {
    const isLink = next.if && next.then && next.else && hasOnly(next, "if", "then", "else");
    return isLink && testedTag(next.if!) === name ? outcomesOf(next, name) : [next];
  });
}

/** The member whose value a condition tests, if that is all that it does. */
function testedTag(condition: SchemaNode): string | undefined {
  const [tested, ...others] = Object.entries(condition.properties ?? {});
  const isTest = tested && others.length === 0 && hasOnly(condition, "type", "properties", "required");
  return isTest && literalsOf(tested[1]) ? tested[0] : undefined;
}

/** A union within a union gives its own branches. */
function flatten(prepared: PreparedSchema, branch: SchemaNode): SchemaNode[] {
  let node = branch;
  while (node[TARGET] && hasOnly(node, "$ref")) node = node[TARGET];
  const inner =
    (hasOnly(node, "anyOf") && node.anyOf) ||
    (hasOnly(node, "oneOf") && node.oneOf) ||
    (hasOnly(node, "if", "then", "else") && dispatchedBranches(prepared, node));
  return inner ? inner.flatMap((part) => flatten(prepared, part)) : [branch];
}

/** OpenAPI lets a tag name its branch, which then need not list the tag. */
function isNamedBy({ discriminator }: SchemaNode, branch: SchemaNode, value: Members): boolean {
  const given =
    typeof discriminator?.propertyName === "string" && memberOf(value, discriminator.propertyName);
  if (typeof given !== "string") return false;
  const name = String(memberOf(discriminator!.mapping, given) ?? given)
    .split("/")
    .at(-1);
  return branch[TARGET]?.[SITE].location.endsWith(`/${name}`) ?? false;
}

/** What a node accepts, as in `"auto"`, `a number` or `null`. */
export function expectations(node: SchemaNode): string[] {
  const parts = conjunctsOf(node);
  if (parts.some(isNever)) return [];
  const literals = parts.map(literalsOf).find((listed) => listed !== undefined);
  const types = parts.map(typesOf).find((listed) => listed.length > 0);
  return (
    literals?.map(quote) ?? types?.map(aType) ?? parts.flatMap(choicesOf)[0]?.flatMap(expectations) ?? []
  );
}
