import type { Options as CallOptions } from "../../runtime/index.js";
import type { CodecTypes } from "../mapper/codecs.js";
import { isConstraint } from "../../runtime/schema/keywords.js";
import { isSchemaObject } from "../../runtime/schema/schema.js";
import { Code, fail } from "../diagnostics.js";
import { didYouMean } from "../suggest.js";
import type { Module } from "./module.js";
import { resolveModule } from "./modules/index.js";
import { type WarningLevels, withLevels } from "./warnings.js";

/** Options as the config file and the hosts take them: all but `id`, and with modules of one's own. */
export interface ProjectOptions extends Omit<CallOptions, "id" | "modules"> {
  modules?: readonly (NonNullable<CallOptions["modules"]>[number] | Module)[];
}

type Optional = "id" | "context";

/** Checked options, with every default filled in. */
export interface Options
  extends Required<Omit<CallOptions, Optional | "modules" | "warnings">>, Pick<CallOptions, Optional> {
  modules: readonly Module[];
  warnings: WarningLevels;
  /** What paths in a module's `find` are relative to. */
  directory: string;
  /** Set for `validatorOf({ decode: true })` alone, and by no user. */
  decode?: boolean;
  /** Set where the values that fit get the type, as from a guard or a validator, and by no user. */
  typed?: boolean;
  /** Set for a call whose place in a Fastify route is known, and by no user. */
  routePart?: "request" | "reply";
  /** Set for a validator, whose schema gets `~message`, `~rules` and `~tidy`, and by no user. */
  hooks?: boolean;
  /** Read from the option of `validatorOf`, and set by no user. */
  codecs?: readonly CodecTypes[];
}

export const DEFAULT_OPTIONS: Options = {
  target: "draft-07",
  refs: "auto",
  refPrefix: "",
  schemaKeyword: true,
  unions: "anyOf",
  additionalProperties: false,
  mode: "strict",
  dateFormat: "date-time",
  descriptions: true,
  titles: true,
  markdownDescription: false,
  labels: false,
  preset: "json",
  members: {},
  nullableByDefault: false,
  singleValueAsArray: false,
  requiredWhen: [],
  extraTags: [],
  hoist: false,
  modules: [],
  warnings: {},
  directory: ".",
};

/** What an option takes: a list of its values, or a kind of value. */
export type OptionKind =
  readonly string[] | "boolean" | "string" | "names" | "members" | "modules" | "levels";

export const OPTION_KINDS: Readonly<Record<keyof CallOptions, OptionKind>> = {
  target: [
    ...["draft-07", "draft-04", "draft-06", "draft-2019-09", "draft-2020-12"],
    ...["openapi-3.0", "openapi-3.1", "editor", "fastify", "mcp", "openai", "anthropic", "gemini"],
  ],
  refs: ["auto", "all", "inline", "external"],
  refPrefix: "string",
  id: "string",
  schemaKeyword: "boolean",
  unions: ["anyOf", "if", "discriminator"],
  additionalProperties: "boolean",
  mode: ["strict", "relaxed"],
  dateFormat: "string",
  descriptions: "boolean",
  titles: "boolean",
  markdownDescription: "boolean",
  labels: "boolean",
  preset: ["json", "object", "documentation"],
  members: "members",
  nullableByDefault: "boolean",
  singleValueAsArray: "boolean",
  context: ["read", "write"],
  requiredWhen: "names",
  extraTags: "names",
  hoist: "boolean",
  modules: "modules",
  warnings: "levels",
};

export const MEMBER_KINDS: readonly string[] = ["fields", "getters", "methods", "static", "nonPublic"];

/** Checks `given` and lays it over `base`. `source` names its place in messages, as in "the config file". */
export function withOptions(
  base: Options,
  given: unknown,
  source: string,
  { inCall = false }: { inCall?: boolean } = {},
): Options {
  if (given === undefined) return base;
  if (!isSchemaObject(given)) fail(Code.badOption, `The options in ${source} must be an object.`);
  const options: Record<string, unknown> = { ...base };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(OPTION_KINDS, name)) {
      fail(
        Code.badOption,
        `Unknown option "${name}" in ${source}.${didYouMean(name, Object.keys(OPTION_KINDS))}`,
      );
    }
    if (value === undefined) continue;
    if (name === "id" && !inCall) {
      fail(
        Code.badOption,
        `The option "id" in ${source} would give every schema one $id. Pass it to a call instead.`,
      );
    }
    options[name] = checked(name as keyof CallOptions, value, source, base);
  }
  return options as unknown as Options;
}

function checked(name: keyof CallOptions, value: unknown, source: string, base: Options): unknown {
  const kind = OPTION_KINDS[name];
  const reject = (expected: string, hint = "") =>
    fail(
      Code.badOption,
      `The option "${name}" in ${source} must be ${expected}, but is ${show(value)}.${hint}`,
    );
  switch (kind) {
    case "boolean":
      return typeof value === "boolean" ? value : reject("true or false");
    case "string":
      return typeof value === "string" && (value !== "" || name === "refPrefix")
        ? value
        : reject("some text");
    case "names": {
      if (!Array.isArray(value) || !value.every((it) => typeof it === "string"))
        return reject("a list of names");
      const names = value.map((it) => it.replace(/^@/, ""));
      const keyword = name === "extraTags" && names.find(isConstraint);
      const hint = ` "${keyword}" is a constraint, which a copy of a tag's text cannot state.`;
      return keyword ? reject("a list of your own tags", hint) : names;
    }
    case "modules":
      return Array.isArray(value)
        ? value.map((entry) => resolveModule(entry, source))
        : reject("a list of modules");
    case "levels":
      return withLevels(base.warnings, value, source);
    case "members": {
      const entries = isSchemaObject(value)
        ? Object.entries(value).filter(([, it]) => it !== undefined)
        : undefined;
      const stray = entries?.find(([key]) => !MEMBER_KINDS.includes(key))?.[0];
      if (entries?.every(([, it]) => typeof it === "boolean") && stray === undefined)
        return { ...base.members, ...Object.fromEntries(entries) };
      return reject(
        `an object of true or false for ${MEMBER_KINDS.join(", ")}`,
        stray && didYouMean(stray, MEMBER_KINDS),
      );
    }
    default:
      return kind.includes(value as string)
        ? value
        : reject(`one of ${kind.join(", ")}`, didYouMean(String(value), kind));
  }
}

function show(value: unknown): string {
  const { inspect } = require("node:util") as typeof import("node:util");
  return typeof value === "string"
    ? JSON.stringify(value)
    : inspect(value, { breakLength: Infinity, depth: 1 });
}
