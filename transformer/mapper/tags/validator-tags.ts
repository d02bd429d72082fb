// The tags that only a validator uses. Only a schema that is made under `hooks` has their keywords.
import type { SchemaObject } from "../../../runtime/schema/schema.js";
import type { Compiler } from "../../compiler/port.js";
import { Code } from "../../diagnostics.js";
import type { Fragment, Problem } from "../../graph/graph.js";
import type { Constraint } from "./doc.js";

export const TIDYING = ["trim", "lowercase", "uppercase"] as const;
export const VALIDATOR_TAGS: readonly string[] = ["errorMessage", "rule", ...TIDYING];

const MENTION = new RegExp(`@(?:${VALIDATOR_TAGS.join("|")})\\b`);

export function mentionsValidatorTags({ adapter }: Compiler): boolean {
  return adapter.fileNames().some((name) => MENTION.test(adapter.textOf(name)));
}

export function isValidatorKeyword(keyword: string): keyword is "~message" | "~rules" | "~tidy" {
  return keyword === "~message" || keyword === "~rules" || keyword === "~tidy";
}

export function isRuleName(name: unknown): boolean {
  return typeof name === "string" && /^[\p{ID_Continue}$][\p{ID_Continue}$.-]*$/u.test(name);
}

/** Respells these tags among the keywords of `Annotated`. `faults` describes those whose value is wrong. */
export function withValidatorKeywords(given: SchemaObject): { keywords: SchemaObject; faults: string[] } {
  const { errorMessage, rule = [], trim, lowercase, uppercase, ...others } = given;
  const keywords: Fragment = others;
  const faults: string[] = [];
  const reject = (name: string, expects: string) =>
    faults.push(`The keyword ${name} needs ${expects}, but has ${JSON.stringify(given[name])}. Correct it.`);

  if (typeof errorMessage === "string") keywords["~message"] = errorMessage;
  // An object is meant for ajv-errors, and passes as any other keyword does.
  else if (errorMessage !== undefined) keywords.errorMessage = errorMessage;

  const rules = [rule].flat() as string[];
  if (!rules.every(isRuleName)) reject("rule", "a name or a list of names");
  else if (rules.length > 0) keywords["~rules"] = rules;

  for (const name of TIDYING) {
    if (given[name] === true) keywords["~tidy"] = [...(keywords["~tidy"] ?? []), name];
    else if (given[name] !== undefined && given[name] !== false) reject(name, "true or false");
  }
  return { keywords, faults };
}

/** What to report of each rule that a constraint names, if the validator turns out to lack it. */
export function demandsForRules({ keyword, value, place }: Constraint): Problem[] {
  if (keyword !== "~rules") return [];
  return (value as string[]).map((rule) => ({
    level: "error",
    code: Code.tagValue,
    message: `This type needs the rule "${rule}".`,
    place,
    rule,
  }));
}
