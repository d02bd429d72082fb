import { isAnnotation, isConstraint } from "../../runtime/schema/keywords.js";
import { definitionsOf, isSchemaObject, type SchemaObject } from "../../runtime/schema/schema.js";
import { toPointer } from "../../runtime/validate/json.js";

/** Whether the documents are there for their definitions, which others use by name. */
export function areBundles(old: unknown, now: unknown): boolean {
  // A bundle of one type also refers to it from the root, until a second type joins it.
  const mayBeOne = (document: unknown) => constraintsIn(document).join() === "$ref";
  const holdsOnlyDefinitions = (document: unknown) => constraintsIn(document).length === 0;
  if (definitionsOf(old).length === 0) return false;
  return (
    holdsOnlyDefinitions(old) || (mayBeOne(old) && holdsOnlyDefinitions(now) && definitionsOf(now).length > 0)
  );
}

/**
 * The schemas that a document holds where no validator looks for them, by pointer: the operations of an
 * OpenAPI document, and the members of a plain map such as `schemasOf` gives.
 */
export function strayPartsOf(document: unknown): Map<string, unknown> {
  if (!isSchemaObject(document) || constraintsIn(document).length > 0) return new Map();
  const { definitions, $defs, components, ...rest } = document;
  const { schemas, ...otherComponents } = isSchemaObject(components) ? components : ({} as SchemaObject);
  const parts = Object.entries({ ...rest, components: otherComponents }).filter(([key, part]) =>
    document.openapi === undefined
      ? !isAnnotation(key) && isSchemaObject(part) && constraintsIn(part).length > 0
      : ["paths", "webhooks", "components"].includes(key) && Object.keys(part ?? {}).length > 0,
  );
  return new Map(parts.map(([key, part]) => [`#${toPointer([key])}`, part]));
}

function constraintsIn(document: unknown): string[] {
  if (!isSchemaObject(document)) return document === false ? ["not"] : [];
  return Object.keys(document).filter(isConstraint);
}
