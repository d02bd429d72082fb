import type { Options } from "../index.js";
import { draft04, draft06, draft07, draft2019, draft2020 } from "./drafts.js";
import { mapValues, without } from "./edit.js";
import { dropDynamicReferences } from "./keywords.js";
import {
  everywhere,
  type PassContext,
  type Layout,
  type Target,
  type TargetIssue,
  type UnionStyle,
} from "./pass.js";
import { reachedDefinitions, referenceTo } from "./references.js";
import type { SchemaObject } from "../schema/schema.js";
import { surveyOf } from "./survey.js";

export type { TargetIssue };

export type TargetName = NonNullable<Options["target"]>;

export interface TargetOptions {
  target: TargetName;
  unions: UnionStyle;
  schemaKeyword: boolean;
  /** Under `auto`, a target may write definitions out where its consumer is better served. */
  refs?: Options["refs"];
  /** The root's `$id`. */
  id?: string;
  /**
   * Set for a finished schema, in which `#` below a nested `$id` means that subschema, as the standard says.
   * The writer's references all start at the root.
   */
  scopedReferences?: boolean;
}

const llm = () => require("./llm/index.js") as typeof import("./llm/index.js");

/** Only the drafts are loaded up front, since most builds need nothing else. */
const TARGETS: Record<TargetName, () => Target> = {
  "draft-04": () => draft04,
  "draft-06": () => draft06,
  "draft-07": () => draft07,
  "draft-2019-09": () => draft2019,
  "draft-2020-12": () => draft2020,
  "openapi-3.0": () => (require("./openapi/index.js") as typeof import("./openapi/index.js")).openApi30,
  "openapi-3.1": () => (require("./openapi/index.js") as typeof import("./openapi/index.js")).openApi31,
  editor: () => (require("./editor/index.js") as typeof import("./editor/index.js")).editor,
  fastify: () => (require("./fastify/index.js") as typeof import("./fastify/index.js")).fastify,
  mcp: () => llm().mcp,
  openai: () => llm().openAi,
  anthropic: () => llm().anthropic,
  gemini: () => llm().gemini,
};

export const TARGET_NAMES = Object.keys(TARGETS) as readonly TargetName[];

/** Whether a lone schema for this target has nowhere to keep definitions. */
export function needsInlining(target: TargetName): boolean {
  return target.startsWith("openapi");
}

/** Respells a 2020-12 schema. The input is not changed. */
export function toTarget(
  schema: SchemaObject,
  options: TargetOptions,
): { schema: SchemaObject; findings: TargetIssue[] } {
  const target = TARGETS[options.target]();
  const { document, findings } = runPasses(schema, target, options, "schema");
  return { schema: withHeader(document, target, options), findings };
}

/** Respells a set of named 2020-12 schemas, which refer to each other as `#/$defs/Name`. */
export function toTargetSet(
  schemas: Record<string, SchemaObject>,
  options: TargetOptions,
): { schemas: Record<string, SchemaObject>; findings: TargetIssue[] } {
  const target = TARGETS[options.target]();
  const sets = require("./sets.js") as typeof import("./sets.js");
  const run = (document: SchemaObject, layout: Layout) =>
    runPasses(document, target, { ...options, id: undefined }, layout);
  const { schemas: members, findings } = sets.respellSet(schemas, target, run);
  return { schemas: mapValues(members, (member) => withHeader(member, target, options)), findings };
}

/** As `toTargetSet`, but gives one document that holds them all. Its root refers to `main`, if that is given. */
export function toTargetBundle(
  schemas: Record<string, SchemaObject>,
  options: TargetOptions,
  main?: string,
): { schema: SchemaObject; findings: TargetIssue[] } {
  const target = TARGETS[options.target]();
  if (target.sets === "components") {
    const { schemas: components, findings } = toTargetSet(schemas, options);
    const openapi = options.target === "openapi-3.0" ? "3.0.3" : "3.1.0";
    const info = { title: "Schemas", version: "1" };
    return { schema: { openapi, info, paths: {}, components: { schemas: components } }, findings };
  }
  if (main !== undefined && options.target === "editor") {
    // A config file's root takes a key that its definition does not.
    const rooted = runPasses({ $ref: referenceTo(main), $defs: schemas }, target, options, "bundle");
    return { schema: withHeader(rooted.document, target, options), findings: rooted.findings };
  }
  const { document, findings } = runPasses({ $defs: schemas }, target, options, "bundle");
  const $ref = main && referenceTo(main).replace("$defs", document.definitions ? "definitions" : "$$defs");
  return { schema: withHeader($ref ? { $ref, ...document } : document, target, options), findings };
}

function runPasses(input: SchemaObject, target: Target, options: TargetOptions, layout: Layout) {
  let document = without(input, "$schema");
  let survey = surveyOf(document);
  let { passes } = target;
  if (survey.isIrregular || (survey.hasIdentifiers && options.scopedReferences)) {
    if (survey.hasDynamicReferences) {
      // They depend on where each definition stands, so none may move while they remain.
      if (target === draft2020 && layout !== "set" && options.id === undefined)
        return { document, findings: [] };
      passes = [everywhere(dropDynamicReferences), ...passes];
    }
    const { flattenReferences } =
      require("./flatten-references.js") as typeof import("./flatten-references.js");
    document = flattenReferences(document, options.scopedReferences ?? false);
    survey = surveyOf(document);
  }
  if (options.id !== undefined) document = { ...document, $id: options.id };

  const start = document;
  const findings = new Map<string, TargetIssue>();
  let paths: Map<string, string> | undefined;
  const pathTo = (definition: string) =>
    layout === "schema" ? ((paths ??= reachedDefinitions(start, start)).get(definition) ?? "") : definition;
  const context: PassContext = {
    target: options.target,
    unions: options.unions,
    layout,
    mayInline: options.refs === "auto",
    survey,
    report(kind, message, path = "", definition) {
      if (definition !== undefined) path = pathTo(definition) + path;
      findings.set(`${path} ${message}`, { kind, path, message });
    },
  };
  for (const pass of passes) document = pass(document, context);
  return { document, findings: [...findings.values()] };
}

/** Puts `$schema` and the identifier first, where readers look for them. */
function withHeader(schema: SchemaObject, { dialect }: Target, options: TargetOptions): SchemaObject {
  const header: SchemaObject = {};
  if (dialect !== undefined && options.schemaKeyword) header.$schema = dialect;
  for (const keyword of ["$id", "id"]) if (schema[keyword] !== undefined) header[keyword] = schema[keyword];
  return Object.assign(header, schema);
}
