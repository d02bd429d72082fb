// The tags of ts-json-schema-generator and typescript-json-schema that ask for a constraint.
import { Code, type Place } from "../../diagnostics.js";
import type { Doc } from "./doc.js";
import { isJsonTypeName, isSubschema, KEYWORDS } from "./keywords.js";
import { constraintValue, firstLine, jsonIn } from "./values.js";

const AS_A_UNION = "Write the alternatives as a union of types, or add the keyword with a module.";
const BY_TYPE = "Say it with the type, or add the keyword with a module.";
const BY_MODULE = "Give the schema a $ref with a module's type or member hook.";

/** Those that are not obeyed, each with our way to say it. */
export const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  ...["ref", "$ref"].map((name) => [name, BY_MODULE] as const),
  ...["if", "then", "else", "oneOf", "anyOf", "dependencies", "dependentSchemas"].map(
    (name) => [name, AS_A_UNION] as const,
  ),
  ...[
    "allOf",
    "not",
    "enum",
    "properties",
    "prefixItems",
    "additionalItems",
    "unevaluatedItems",
    "unevaluatedProperties",
  ].map((name) => [name, BY_TYPE] as const),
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
    return typeof json === "object" && json !== null && !Array.isArray(json) ? json : undefined;
  }
  const rule = rest.length === 0 ? KEYWORDS.get(keyword) : undefined;
  const value =
    keyword === "items"
      ? schemaAt(rest, text)
      : rule
        ? constraintValue(rule, text)
        : keyword === "type"
          ? firstLine(text)
          : keyword === "enum"
            ? jsonIn(text)
            : undefined;
  return value === undefined ? undefined : { [keyword]: value };
}
