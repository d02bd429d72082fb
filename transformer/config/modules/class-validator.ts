import type { Decorator, HookSchema, MemberAnswer, MemberInfo, Module, TypeInfo } from "../module.js";
import { passes, RULES, RUN_OWN_CODE } from "./class-validator-rules.js";
import {
  type CommonOptions,
  decoratorsFrom,
  isAsDeclared,
  isPlainObject,
  isSameDeclaration,
  mentions,
  notConstantIn,
  presence,
  type Warn,
  warner,
  withOverridden,
} from "./reading.js";

export interface ClassValidatorOptions extends CommonOptions {
  /** The `groups` that `validate()` is given. */
  groups?: readonly string[];
  /** `false` leaves every `pattern` out. */
  patterns?: boolean;
}

/** A decorator, with its arguments split into its own and the `ValidationOptions`. */
interface ValidationDecorator {
  decorator: Decorator;
  name: string;
  values: readonly unknown[];
  options: { each?: unknown; groups?: unknown; always?: unknown; validateIf?: unknown };
}

const OPTION_KEYS = ["each", "groups", "always", "validateIf", "message", "context"];

/** A subclass's decorators replace the inherited ones of the same kind. All the others are of one kind. */
const KINDS = new Map([
  ["IsOptional", "condition"],
  ["ValidateIf", "condition"],
  ["IsDefined", "presence"],
  ["ValidateNested", "nesting"],
  ["Allow", "idle"],
  ["ValidatePromise", "idle"],
]);

export function classValidator(options: ClassValidatorOptions): Module {
  return {
    name: "class-validator",
    member(member, context) {
      const warn = warner(context, options);
      const checks = checksOn(member, options.groups ?? [], warn).filter(
        ({ name }) => KINDS.get(name) !== "idle",
      );
      return checks.length > 0 ? answerFor(member, checks, options, warn) : undefined;
    },
  };
}

function checksOn(member: MemberInfo, groups: readonly string[], warn: Warn): ValidationDecorator[] {
  if (member.modifiers.includes("static")) return [];
  const [nearest = [], ...further] = withOverridden(member).map((declared) =>
    decoratorsFrom("class-validator", declared, warn)
      .map(checkOf)
      .filter((check) => isInGroups(check, groups)),
  );
  if (further.length === 0) return nearest;
  // Only the class in hand replaces anything: what it inherits from two ancestors applies together.
  const isInherited = !isSameDeclaration(member.owner, member.declaredIn) && isAsDeclared(member);
  const replaced = new Set(isInherited ? [] : nearest.map(({ name }) => KINDS.get(name)));
  return [...nearest, ...further.flat().filter(({ name }) => !replaced.has(KINDS.get(name)))];
}

function checkOf(decorator: Decorator): ValidationDecorator {
  const { name, arguments: given } = decorator;
  const last: unknown = given.at(-1);
  if (name === "registerDecorator") {
    const options = isPlainObject(last) ? (last.options ?? {}) : last;
    return { decorator, name, values: [], options: isPlainObject(options) ? options : { groups: options } };
  }
  const isOptions = isPlainObject(last) && Object.keys(last).every((key) => OPTION_KEYS.includes(key));
  // An enum may have members with the names of options.
  const hasOptions = isOptions && !(name === "IsEnum" && given.length === 1);
  return {
    decorator,
    name,
    values: hasOptions ? given.slice(0, -1) : given,
    // An argument that is not constant may be the options, with any groups.
    options: hasOptions ? last : { groups: typeof last === "symbol" ? last : undefined },
  };
}

/** Groups that are not constant may hold any name; such a check is kept, to be warned of. */
function isInGroups({ options }: ValidationDecorator, groups: readonly string[]): boolean {
  if (groups.length === 0 || options.always || notConstantIn(options.groups)) return true;
  return Array.isArray(options.groups) && options.groups.some((group) => groups.includes(group));
}

function answerFor(
  member: MemberInfo,
  checks: readonly ValidationDecorator[],
  options: ClassValidatorOptions,
  warn: Warn,
): MemberAnswer {
  const isOptional = checks.some(({ name }) => name === "IsOptional");
  const optional = isOptional ? { required: presence(member, false), nullable: true } : undefined;
  const condition = checks.find(({ name }) => name === "ValidateIf");
  if (condition) {
    warn(condition.decorator, "decides at run time whether this member's rules apply, so they are left out");
    return { ...optional };
  }

  const certain = checks.filter((check) => check.name !== "IsOptional" && isCertain(check, options, warn));
  const onElements = certain.filter((check) => check.options.each);
  const onWhole = certain.filter((check) => !check.options.each);
  const refuses = (some: readonly ValidationDecorator[], absent: null | undefined) =>
    some.some(({ name, values }) => !passes(name, values, absent));
  const keywordsOf = (some: readonly ValidationDecorator[]) =>
    some
      // The format of a `Date` is narrower already.
      .filter(({ name }) => !(/^Is(DateString|ISO8601)$/.test(name) && mentions(member.type, isDate)))
      .flatMap((check) => keywordsFor(check, options, warn) ?? [])
      // The kind of value comes first, since it decides what the other keywords fit.
      .sort((a, b) => Number(!a.type) - Number(!b.type));

  return {
    // An initializer stands in for a missing value before anything is checked.
    required: refuses(certain, undefined) && !member.initialized ? presence(member, true) : undefined,
    nullable: refuses(certain, null) ? false : undefined,
    ...optional,
    keywords: keywordsOf(onWhole),
    ...(onElements.length > 0 && {
      elements: { keywords: keywordsOf(onElements), nullable: refuses(onElements, null) ? false : undefined },
    }),
  };
}

function isDate({ name }: TypeInfo): boolean {
  return name === "Date";
}

/** Whether it is known at build time when a check applies, and to what. */
function isCertain(
  { decorator, options }: ValidationDecorator,
  { groups = [] }: ClassValidatorOptions,
  warn: Warn,
): boolean {
  const obstacle =
    options.validateIf === undefined
      ? notConstantIn([options.each, groups.length > 0 && [options.groups, options.always]])
      : "has a validateIf that decides at run time";
  if (obstacle) warn(decorator, `${obstacle}, so it is left out`);
  return !obstacle;
}

function keywordsFor(
  { decorator, name, values }: ValidationDecorator,
  { patterns = true }: ClassValidatorOptions,
  warn: Warn,
): HookSchema | undefined {
  if (!patterns && name === "Matches") return { type: "string" };
  if (RUN_OWN_CODE.has(name)) {
    const cure = "Say the rule with a tag such as @pattern, or in a module";
    warn(decorator, `checks with code of your own, so the schema does not check it. ${cure}`);
    return undefined;
  }
  const rule = RULES.get(name);
  const obstacle = rule && notConstantIn(values);
  const keywords = obstacle ? undefined : rule?.(...values);
  if (!keywords) {
    const problem = obstacle ?? `has no keyword in JSON Schema${rule ? " with these arguments" : ""}`;
    warn(decorator, `${problem}, so the schema does not check it`);
    return undefined;
  }
  if (patterns) return keywords;
  return { ...keywords, pattern: undefined, not: keywords.not?.pattern ? undefined : keywords.not };
}
