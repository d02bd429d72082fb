// The tags of ts-json-schema-generator and typescript-json-schema that ask for a constraint.
import { isJsonTypeName, isSchemaObject } from "../../../runtime/schema/schema.js";
import { Code, type Place } from "../../diagnostics.js";
import type { Doc } from "./doc.js";
import { isSubschema, KEYWORDS } from "./keywords.js";
import { constraintValue, firstLine, jsonIn } from "./values.js";

const AS_A_UNION = "Write the alternatives as a union of types, or add the keyword with a module.";
const BY_TYPE = "Say it with the type, or add the keyword with a module.";
const BY_MODULE = "Give the schema a $ref with a module's type or member hook.";

const withCure = (names: string, cure: string) => names.split(" ").map((name) => [name, cure] as const);

/** Those that are not obeyed, each with our way to say it. */
export const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  ...withCure("ref $ref", BY_MODULE),
  ...withCure("if then else oneOf anyOf dependencies dependentSchemas", AS_A_UNION),
  ...withCure("allOf not enum properties prefixItems", BY_TYPE),
  ...withCure("additionalItems unevaluatedItems unevaluatedProperties", BY_TYPE),
]);

/** Several are also words of JSDoc or of prose, so the text after a name has to fit too. */
export function isPeerTag(name: string, text: string): boolean {
  if (name === "type") return isJsonTypeName(firstLine(text));
  if (name === "ref" || name === "$ref") return /^\S*[#/.]\S+$/.test(firstLine(text)) || name === "$ref";
  if (name === "const") return jsonIn(text) !== undefined;
  if (name === "items" || name === "TJS-items") return /^[{[]/.test(text);
  const [, outer] = /^(?:TJS-)?(\w+)\.[\w$]/.exec(name) ?? [];
  if (outer !== undefined) return outer === "items" || KEYWORDS.has(outer) || UNSUPPORTED.has(outer);
  if (/^(additional|unevaluated)/.test(name) && firstLine(text) === "false") return UNSUPPORTED.has(name);
  return UNSUPPORTED.has(name) && /^[{[]/.test(text) && jsonIn(text) !== undefined;
}

export function readPeerTag(doc: Doc, name: string, text: string, place: Place): void {
  const constrain = (keyword: string, value: unknown) =>
    void doc.constraints.push({ keyword, value, place, isFromPeer: true });
  const ignore = (cure: string) =>
    void doc.problems.push({
      level: "warning",
      code: Code.tagIgnored,
      message: `@${name} is ignored, so the schema lacks its constraint. ${cure}`,
      place,
    });

  if (name === "type")
    return firstLine(text) === "integer"
      ? constrain("asType", "integer")
      : constrain("expectedType", firstLine(text));
  if (!/^(TJS-)?items\b/.test(name)) return ignore(UNSUPPORTED.get(name) ?? BY_TYPE);
  const items = schemaAt(name.split(".").slice(1), text);
  if (items && isSubschema(items)) constrain("items", items);
  else ignore("Put the tag on an alias for the type of the elements.");
}

/** `@items.items.minimum 0` has the path `items`, `minimum` below its first `items`. */
function schemaAt([keyword, ...rest]: readonly string[], text: string): object | undefined {
  if (keyword === undefined) {
    const json = jsonIn(text);
    return isSchemaObject(json) ? json : undefined;
  }
  const value =
    keyword === "items" ? schemaAt(rest, text) : rest.length === 0 ? valueOf(keyword, text) : undefined;
  return value === undefined ? undefined : { [keyword]: value };
}

function valueOf(keyword: string, text: string): unknown {
  const rule = KEYWORDS.get(keyword);
  if (rule) return constraintValue(rule, text);
  return keyword === "type" ? firstLine(text) : keyword === "enum" ? jsonIn(text) : undefined;
}
