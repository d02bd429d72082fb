import { asObject, escapeForPattern, setOwn, type Subschema } from "../../runtime/schema/schema.js";
import type { Fragment } from "./graph.js";

export function matches(pattern: string, text: string): boolean {
  return new RegExp(pattern, "u").test(text);
}

/**
 * Adds `patternProperties` to an object. ajv's strict mode refuses a pattern that matches a declared
 * name, so such names are cut out of it; with `coverDeclared` they get its schema beside their own.
 */
export function withPatternProperties(
  object: Fragment,
  rules: Record<string, Subschema>,
  { coverDeclared }: { coverDeclared: boolean },
): Fragment {
  const properties = { ...object.properties };
  const patternProperties = { ...object.patternProperties };
  for (const [pattern, rule] of Object.entries(rules)) {
    const declared = Object.keys(properties).filter((name) => matches(pattern, name));
    const isAnchored = pattern.startsWith("^") && !pattern.includes("|");
    const rest = isAnchored ? pattern.slice(1) : `[\\s\\S]*?(?:${pattern})`;
    const key =
      declared.length === 0 ? pattern : `^(?!(?:${declared.map(escapeForPattern).join("|")})$)${rest}`;
    setOwn(
      patternProperties,
      key,
      Object.hasOwn(patternProperties, key) ? { allOf: [patternProperties[key]!, rule] } : rule,
    );
    if (coverDeclared)
      for (const name of declared) setOwn(properties, name, { allOf: [properties[name]!, asObject(rule)] });
  }
  return { ...object, ...(object.properties && { properties }), patternProperties };
}
