// Standard JSON Schema. Bundles stay small, since rare keywords and further targets are parts of their own.
import { asObject, mapSubschemas, type SchemaObject } from "../../schema/schema.js";
import {
  COMMON_04,
  COMMON_07,
  COMMON_OPENAPI_30,
  datedDialect,
  earlyDialect,
} from "../../targets/common-rules.js";
import { inlinedIfSmall } from "../../targets/definitions.js";
import { useDefinitions } from "../../targets/keywords.js";
import type { PassContext, Rule, RuleSite } from "../../targets/pass.js";
import { DEFINITIONS } from "../../targets/references.js";
import type { Parts } from "../engine.js";
import type { Bundle } from "../load/node.js";
import { toDocument, type Tolerance } from "./document.js";

/** A target without a dialect is OpenAPI, where it is up to the consumer to move definitions into components. */
const TARGETS = new Map<string, [rules: Rule[], dialect?: string]>([
  ["draft-04", [[...COMMON_07, ...COMMON_04], earlyDialect("04")]],
  ["draft-06", [COMMON_07, earlyDialect("06")]],
  ["draft-07", [COMMON_07, earlyDialect("07")]],
  ["draft-2019-09", [[], datedDialect("2019-09")]],
  ["draft-2020-12", [[], datedDialect("2020-12")]],
  ["openapi-3.0", [[...COMMON_OPENAPI_30, useDefinitions]]],
  ["openapi-3.1", [[]]],
]);

/** Writes a bundle for a target, as a self-contained schema that shares nothing with it. */
export function publish(
  bundle: Bundle,
  target: string,
  tolerance: Tolerance,
  { otherTargets, respellRare }: Parts,
): SchemaObject {
  const refusal = (cause: string) => new Error(`Cannot write a schema for the target "${target}". ${cause}`);
  const report: PassContext["report"] = (kind, message) => {
    if (kind === "refused") throw refusal(message);
  };
  const whole = toDocument(bundle, tolerance);
  const [rules, $schema] = TARGETS.get(target) ?? [];
  if (!rules) {
    if (otherTargets) return copyOf(otherTargets(whole, target, report));
    throw refusal(
      `Use one of ${[...TARGETS.keys()].join(", ")}, or make the validator with jsonSchema: "all" for the others.`,
    );
  }

  const resolve = (reference: string) => asObject(whole.$defs![reference.slice(DEFINITIONS.length)]!);
  const document = $schema ? whole : inlinedIfSmall(whole, resolve);
  // The common rules ask nothing else of their site.
  const site = { document } as RuleSite;
  const respell = (schema: SchemaObject): SchemaObject =>
    mapSubschemas(
      rules.reduce((current, rule) => rule(current, site), schema),
      respell,
    );
  return copyOf({ $schema, ...(respellRare?.(document, { target, report }) ?? respell(document)) });
}

function copyOf(schema: SchemaObject): SchemaObject {
  return JSON.parse(JSON.stringify(schema));
}
