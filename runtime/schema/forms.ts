import type { Form } from "./keywords.js";
import { isSchemaObject } from "./schema.js";

type Test = (value: unknown) => boolean;

/** Whether a value is what a keyword holds. `isSubschema` judges the schemas in it. */
export function hasForm(value: unknown, form: Form, isSubschema: Test): boolean {
  switch (form) {
    case "any":
      return true;
    case "text":
      return typeof value === "string";
    case "number":
      return typeof value === "number";
    case "flag":
      return typeof value === "boolean";
    case "list":
      return Array.isArray(value);
    case "names":
      return Array.isArray(value) && value.every((name) => typeof name === "string");
    case "schema":
      return isSubschema(value);
    case "schemas":
      return Array.isArray(value) && value.every(isSubschema);
    case "named schemas":
      return isSchemaObject(value) && Object.values(value).every(isSubschema);
  }
}
