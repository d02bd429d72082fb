import { mapSubschemas, pathStep, replaceSubschemas, type SchemaObject } from "../schema/schema.js";
import type { Survey } from "./survey.js";

/** Something that a target could not state. Only `refused` fails a build. No validator makes up for `lossy`. */
export interface TargetIssue {
  kind: "widened" | "lossy" | "refused" | "oversized";
  /** The member path below the root, such as `.lines[].total`. In a set it starts with the schema's name. */
  path: string;
  /** The cause and what to do, as whole sentences. */
  message: string;
}

export type UnionStyle = "anyOf" | "if" | "discriminator";

/**
 * A `set` and a `bundle` have nothing but `$defs`. The members of a set are handed out one by one afterwards,
 * and those of a bundle stay in their document.
 */
export type Layout = "schema" | "set" | "bundle";

export interface PassContext {
  target: string;
  unions: UnionStyle;
  layout: Layout;
  /** Whether the user left it to us which types become definitions. */
  mayInline: boolean;
  /** What the document held before the first pass. */
  survey: Survey;
  /** `path` starts at `definition`, or at the root if there is none. */
  report(kind: TargetIssue["kind"], message: string, path?: string, definition?: string): void;
}

/** Rewrites a document whose local references are all `#` or `#/$defs/Name`. The input is not changed. */
export type Pass = (document: SchemaObject, context: PassContext) => SchemaObject;

/** Where in a document a rule is being applied. */
export interface RuleSite {
  readonly target: string;
  /** The input of this walk. */
  readonly document: SchemaObject;
  /** The schema as it was before any rule of this walk. */
  readonly original: SchemaObject;
  /** The keyword that holds the schema. The root has none. */
  readonly keyword: string | undefined;
  readonly depth: number;
  /** Under a `not`, a wider subschema makes the whole narrower. */
  readonly isNegated: boolean;
  /** The definition that the schema lies in. */
  readonly definition: string | undefined;
  /** `step` leads on to a member. */
  report(kind: TargetIssue["kind"], message: string, step?: string): void;
}

/** Rewrites one schema without descending, and returns it as it is if there is nothing to do. */
export type Rule = (schema: SchemaObject, site: RuleSite) => SchemaObject;

export interface Target {
  /** The value of `$schema`, if the target takes one. */
  dialect?: string;
  passes: Pass[];
  /** How the members of a set reach each other: by `$id`, as OpenAPI components, or by holding copies. */
  sets: "ids" | "components" | "copies";
}

/** For the passes that concern a root, which a set or a bundle lacks. */
export function forLoneSchema(...passes: Pass[]): Pass {
  return (document, context) =>
    context.layout === "schema"
      ? passes.reduce((current, pass) => pass(current, context), document)
      : document;
}

/** A pass that applies rules, and needs no more of the context than they do. */
type Walk = (document: SchemaObject, context: Pick<PassContext, "target" | "report">) => SchemaObject;

/** One walk that applies `rules` from the root down, so that what a rule nests is respelled too. */
export function everywhere(...rules: Rule[]): Walk {
  return walk(() => false, rules, mapSubschemas);
}

/**
 * Passes over the subschemas for which `isFinished` holds, and shares with the input all that it leaves
 * as it is. `everywhere` copies instead, so that later passes can tell two uses of one subschema apart.
 */
export function everywhereBut(isFinished: (schema: SchemaObject) => boolean, rules: Rule[]): Walk {
  return walk(isFinished, rules, replaceSubschemas);
}

function walk(
  isFinished: (schema: SchemaObject) => boolean,
  rules: Rule[],
  descend: typeof mapSubschemas,
): Walk {
  return (document, context) => {
    const keywords: string[] = [];
    const keys: (string | number | undefined)[] = [];
    const site = {
      target: context.target,
      document,
      original: document,
      get keyword() {
        return keywords.at(-1);
      },
      get depth() {
        return keywords.length;
      },
      get isNegated() {
        return keywords.filter((keyword) => keyword === "not").length % 2 === 1;
      },
      get definition() {
        return keywords[0] === "$defs" || keywords[0] === "definitions" ? String(keys[0]) : undefined;
      },
      report(kind: TargetIssue["kind"], message: string, step = "") {
        const path = keywords.map((keyword, at) => pathStep(keyword, keys[at])).join("");
        context.report(kind, message, path + step, site.definition);
      },
    };

    function rewrite(schema: SchemaObject): SchemaObject {
      site.original = schema;
      for (const rule of rules) schema = rule(schema, site);
      return descend(schema, enter);
    }

    function enter(child: SchemaObject, keyword: string, key?: string | number): SchemaObject {
      if (isFinished(child)) return child;
      keywords.push(keyword);
      keys.push(key);
      const rewritten = rewrite(child);
      keywords.pop();
      keys.pop();
      return rewritten;
    }

    return rewrite(document);
  };
}
