// Picks the branch that `Conversion.convertUnion` would, wherever that is plain without trying them all.
import type { ValueType } from "../../schema/schema.js";
import { typeCode } from "../keywords/type.js";
import { admitsTypeOf, declared, partsOf, requiredBy, type SchemaNode } from "../load/node.js";
import { memberOf } from "../json.js";
import type { Builder } from "./builder.js";
import { and, FALSE, GIVE_UP, literal, member, or } from "./code.js";
import { dispatchOf } from "./dispatch.js";

const SAMPLES: Record<ValueType, unknown> = {
  null: null,
  string: "",
  number: 1,
  boolean: true,
  array: [],
  object: {},
};

/** The body of a function that gives the result of `v`. */
export function unionCode(union: SchemaNode, keyword: "anyOf" | "oneOf", builder: Builder): string {
  const { mode, writer } = builder;
  const all = union[keyword]!;
  const isConverted = builder.converted.has(union);
  const isRevived = builder.revived.has(union);

  function choiceAmong(branches: SchemaNode[], type: ValueType): string {
    if (branches.length === 1) return `return ${builder.walk(branches[0]!)};`;
    if (keyword === "oneOf") return GIVE_UP;
    if (!branches.some((branch) => builder.changes(branch)))
      return `return ${or(branches.map((branch) => writer.test(branch, "v")))}?v:void 0;`;
    const isContainer = type === "array" || type === "object";
    if (isContainer && (mode.strip || mode.encode)) {
      const isDecidable = type === "object" && !(mode.defaults && isRevived);
      return (isDecidable ? onlyOne(branches, hasRequired) : "") + GIVE_UP;
    }
    // What is converted may come to fit an earlier branch, by which it would then be revived.
    if (isContainer && isConverted && isRevived) return GIVE_UP;
    return branches.map((it) => `if(${writer.test(it, "v")})return ${builder.walk(it)};`).join("") + GIVE_UP;
  }

  function objectChoice(branches: SchemaNode[]): string {
    const dispatch = branches.length > 1 ? dispatchOf(all) : undefined;
    if (!dispatch || dispatch.untagged.some((it) => branches.includes(it)))
      return choiceAmong(branches, "object");
    const cases = dispatch.groups.map(
      (group) =>
        group.values.map((it) => `case ${literal(it)}:`).join("") + choiceAmong(group.branches, "object"),
    );
    return `switch(${member(dispatch.tag)}){${cases.join("")}}${GIVE_UP}`;
  }

  function hasRequired(branch: SchemaNode): string {
    const schemasOf = (name: string) =>
      partsOf(branch).flatMap((part) => memberOf(part.properties, name) ?? []);
    const isFilled = (name: string) =>
      mode.defaults && schemasOf(name).some((it) => declared(it, "default") !== undefined);
    const needed = requiredBy(branch).filter((name) => !isFilled(name));
    return and(needed.map((name) => `${member(name)}!==void 0`));
  }

  /** Takes the one branch for which a condition holds. It gives up on several, and goes on after none. */
  function onlyOne(branches: SchemaNode[], conditionOf: (branch: SchemaNode) => string): string {
    const tests = branches.map((it, at) => `if(${conditionOf(it)}){if(i>=0)${GIVE_UP}i=${at}}`);
    const cases = branches.map((it, at) => `case ${at}:return ${builder.walk(it)};`);
    return `i=-1;${tests.join("")}switch(i){${cases.join("")}}`;
  }

  const owners = mode.encode ? all.filter((branch) => builder.isOwned(branch) !== FALSE) : [];
  if (owners.length > 0 && keyword === "oneOf") return GIVE_UP;
  const byType = (Object.keys(SAMPLES) as ValueType[]).map((type) => {
    const branches = all.filter((branch) => admitsTypeOf(branch, SAMPLES[type]));
    if (branches.length === 0) return "";
    const choice = type === "object" ? objectChoice(branches) : choiceAmong(branches, type);
    return `if(${typeCode(type, "v", writer)}){${choice}}`;
  });
  return (owners.length > 0 ? onlyOne(owners, (branch) => builder.isOwned(branch)) : "") + byType.join("");
}
