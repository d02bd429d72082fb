// Holds the option `rules` against the type's `@rule` tags: each must be there, and able to take its arguments.
import { literalsOf, pathStep, typesOf } from "../../../runtime/schema/schema.js";
import { leadingTo } from "../../../runtime/validate/convert/mode.js";
import { choicesOf, conjunctsOf, inPlaceOf, type SchemaNode } from "../../../runtime/validate/load/node.js";
import { NATIVE } from "../../../runtime/validate/marks.js";
import type { Compiler, Type } from "../../compiler/port.js";
import { Code, type Diagnostic } from "../../diagnostics.js";
import {
  chain,
  toElement,
  toIndex,
  toMember,
  toParameter,
  toPosition,
  type TypeStep,
} from "../../mapper/brands/steps.js";
import type { CodecTypes } from "../../mapper/codecs.js";
import type { RuleUse } from "../schemas.js";

const error = (message: string, related?: Diagnostic["related"]): Diagnostic => ({
  severity: "error",
  code: Code.unmetRule,
  message,
  related,
});

/** `given` is the type of the option. */
export function missingRules(
  compiler: Compiler,
  uses: readonly RuleUse[],
  given: Type | undefined,
): Diagnostic[] {
  // A dictionary does not say what it holds, so the validator looks when it is made.
  if (given && (!compiler.isKind(given, "object", "intersection") || compiler.indexesOf(given).length > 0))
    return [];
  const names = new Set(given && compiler.membersOf(given).flatMap((it) => (it.optional ? [] : it.name)));
  const missing = new Map(uses.filter(({ name }) => !names.has(name)).map((use) => [use.name, use]));
  return [...missing.values()].map(({ name, path, place }) =>
    error(
      `${path}: @rule ${name} has no function. Add it to the option rules, as in rules: { ${name}: (value, parent) => true }.`,
      place,
    ),
  );
}

/** The types that a value and its parent may have. Within a union, it is enough that one of each fits. */
interface Position {
  path: string;
  values: readonly Type[];
  parents: readonly Type[];
}

/** The values of a `Set` or a `Map`. */
const toCollected = chain(toMember("forEach"), toParameter(0), toParameter(0));

/** Walks the schema beside `result`, which is the type that the validator gives. */
export function misfitRules(
  compiler: Compiler,
  root: SchemaNode,
  {
    label,
    result,
    rules,
    codecs = [],
  }: { label: string; result: Type; rules: Type; codecs?: readonly CodecTypes[] },
): Diagnostic[] {
  const relevant = leadingTo(root, (node) => node["~rules"]);
  const errors = new Map<string, Diagnostic>();
  const seen = new Map<SchemaNode, Set<string>>();

  function check(name: string, { path, values, parents }: Position): void {
    const [rule] = toMember(name)(compiler, rules);
    const parameters = (rule && compiler.signatureOf(rule)?.parameters) ?? [];
    for (const [at, candidates] of [values, parents].entries()) {
      const parameter = parameters[at];
      if (!parameter || candidates.length === 0 || takesAnything(compiler, parameter)) continue;
      // A rule is not run on null, nor on a missing member.
      const given = (type: Type) =>
        at === 0 ? compiler.valuesOf(type).filter((it) => !compiler.isKind(it, "null")) : [type];
      if (candidates.some((type) => given(type).every((it) => compiler.isAssignable(it, parameter))))
        continue;
      const what = at === 0 ? "value" : "parent";
      const message = `${path}: the rule ${name} takes a ${what} of type ${compiler.print(parameter)}, but gets ${compiler.print(candidates[0]!)}. Change the parameter's type, or move the tag.`;
      return void errors.set(message, error(message));
    }
  }

  function visit(node: SchemaNode | undefined, given: Position): void {
    if (!node || !relevant.has(node)) return;
    const key = [given.values, given.parents].map((types) => types.map(compiler.idOf)).join(" ");
    if (seen.get(node)?.has(key)) return;
    seen.set(node, (seen.get(node) ?? new Set<string>()).add(key));

    for (const name of node["~rules"] ?? []) check(name, given);
    const wire = codecs[node["~codecs"]?.[0] ?? -1]?.wire;
    const position = wire ? { ...given, values: [wire] } : given;
    const members = position.values.flatMap(compiler.valuesOf);
    const branches = choicesOf(node).flat();
    for (const part of inPlaceOf(node)) {
      const narrowed = branches.includes(part) && members.filter((type) => mayStandFor(compiler, part, type));
      visit(part, narrowed ? { ...position, values: narrowed } : position);
    }

    const enter = (child: SchemaNode | undefined, step: TypeStep, pathToChild: string) => {
      const stepInto = (owner: Type) => (node[NATIVE] ? toCollected : step)(compiler, owner);
      const parents = members.filter((it) => !compiler.isKind(it, "null") && stepInto(it).length > 0);
      visit(child, { path: given.path + pathToChild, values: parents.flatMap(stepInto), parents });
    };
    for (const [name, member] of Object.entries(node.properties ?? {}))
      enter(member, toMember(name), pathStep("properties", name));
    for (const [at, item] of (node.prefixItems ?? []).entries()) enter(item, toPosition(at), `[${at}]`);
    enter(node.items, node.prefixItems ? toPosition(node.prefixItems.length) : toElement, "[]");
    for (const member of [node.additionalProperties, ...Object.values(node.patternProperties ?? {})])
      enter(
        member,
        toIndex("value", () => true),
        "[*]",
      );
  }

  visit(root, { path: label, values: [result], parents: [compiler.undefinedType()] });
  return [...errors.values()];
}

/** A generic rule, or one with a rest parameter of `any[]`, is left to the compiler. */
function takesAnything(compiler: Compiler, parameter: Type): boolean {
  const shape = compiler.shapeOf(parameter);
  return (
    compiler.isKind(shape.kind === "array" ? shape.element : parameter, "unbound") ||
    (shape.kind === "array" && compiler.isKind(shape.element, "any", "unknown"))
  );
}

/** Whether a member of a union type may be the one that a branch was made from. Errs towards yes. */
function mayStandFor(compiler: Compiler, branch: SchemaNode, type: Type): boolean {
  if (compiler.isKind(type, "null")) return false;
  const parts = conjunctsOf(branch);
  if (parts.some((part) => part[NATIVE] ?? part["~codecs"])) return true;
  const primitives = ["string", "number", "boolean"].filter((name) =>
    compiler.isAssignable(type, compiler.primitiveNamed(name)!),
  );
  const types = parts.flatMap(typesOf).map((it) => it.replace("integer", "number"));
  if (types.length === 0) return true;
  if (primitives.length > 0) return primitives.some((it) => types.includes(it));
  const hasTag = ([name, member]: [string, SchemaNode]) => {
    const listed: unknown[] | undefined = literalsOf(member);
    const shapes = toMember(name)(compiler, type).flatMap(compiler.valuesOf).map(compiler.shapeOf);
    return (
      !listed ||
      shapes.length === 0 ||
      shapes.some((it) => it.kind !== "literal" || listed.includes(it.value))
    );
  };
  return (
    types.some((it) => it === "object" || it === "array") &&
    parts.every(({ properties = {} }) => Object.entries(properties).every(hasTag))
  );
}
