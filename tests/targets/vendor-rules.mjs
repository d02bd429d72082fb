// What each vendor's API refuses, as its documentation and error reports have it. The SDKs' transforms mend or
// hide some of these faults, so the rules are stated here, with no code shared with the targets.
const FORMATS = "date-time time date duration email hostname ipv4 ipv6 uuid".split(" ");
const COMMON = "$defs $ref type title description enum anyOf items properties required additionalProperties";

const typesOf = (schema) => [schema.type ?? []].flat();
const isScalar = (value) => value === null || typeof value !== "object";
const siblingsOf = (schema, keyword) => Object.keys(schema).filter((it) => it !== keyword && it !== "$defs");

/** `[keyword, key, subschema]` for each subschema but the definitions. */
function childrenOf(schema) {
  const listed = ["properties", "anyOf", "prefixItems"].flatMap((keyword) =>
    Object.entries(schema[keyword] ?? {}).map(([key, child]) => [keyword, key, child]),
  );
  const single = ["items", "additionalProperties"].filter((keyword) => typeof schema[keyword] === "object");
  return [...listed, ...single.map((keyword) => [keyword, "", schema[keyword]])];
}

const targetOf = ({ $ref }, root) =>
  $ref === "#" ? root : root.$defs?.[decodeURIComponent($ref.replace("#/$defs/", ""))];

/** Whether `start` reaches itself by steps for which `mustFollow` holds. */
function isOnCycle(start, root, mustFollow = () => true) {
  const nextTo = (schema) => [
    ...(schema.$ref ? [targetOf(schema, root) ?? {}] : []),
    ...childrenOf(schema).flatMap((step) => (mustFollow(schema, ...step) ? [step[2]] : [])),
  ];
  const reached = new Set(nextTo(start));
  for (const schema of reached) nextTo(schema).forEach((next) => reached.add(next));
  return reached.has(start);
}

function isNullable(schema, root, depth = 0) {
  const parts = schema.$ref ? [targetOf(schema, root) ?? {}] : (schema.anyOf ?? []);
  return (
    typesOf(schema).includes("null") || (depth < 9 && parts.some((it) => isNullable(it, root, depth + 1)))
  );
}

const only = (keywords) => {
  const known = `${COMMON} ${keywords}`.split(" ");
  return (schema) => Object.keys(schema).every((keyword) => known.includes(keyword));
};

const EVERY_VENDOR = {
  "a subschema is an object": (schema) =>
    childrenOf(schema).every(([, , child]) => typeof child === "object"),
  "a reference leads to a definition": (schema, root) => !schema.$ref || targetOf(schema, root),
  "definitions stand at the root": (schema, root) => schema === root || !schema.$defs,
  "a required name is declared": ({ required = [], properties = {} }) =>
    required.every((name) => Object.hasOwn(properties, name)),
};

const STRICT = {
  "the root is an object and no union": (schema, root) =>
    schema !== root || (schema.type === "object" && !schema.anyOf),
  "an object is closed": (schema) =>
    !typesOf(schema).includes("object") || schema.additionalProperties === false,
  "a value has a type": (schema) => schema.type || schema.anyOf || schema.$ref,
  "an array has items": (schema) => !typesOf(schema).includes("array") || typeof schema.items === "object",
  "literals are scalars": (schema) => (schema.enum ?? [schema.const]).every(isScalar),
  "anyOf has no type or properties beside it": (schema) =>
    !schema.anyOf || !(schema.type || schema.properties),
};

const RULES = {
  openai: {
    ...STRICT,
    "keywords are known": only(
      "const format pattern minItems maxItems minimum maximum exclusiveMinimum exclusiveMaximum multipleOf",
    ),
    "formats are known": ({ format }) => !format || FORMATS.includes(format),
    "every property is required": ({ properties = {}, required = [] }) =>
      Object.keys(properties).every((name) => required.includes(name)),
    "a reference stands alone": (schema) => !schema.$ref || siblingsOf(schema, "$ref").length === 0,
    "a literal has no quote or line break": (schema) =>
      (schema.enum ?? [schema.const]).every((value) => typeof value !== "string" || !/["\n]/.test(value)),
    "a pattern has no lookaround or Unicode property": ({ pattern = "" }) =>
      !/\\p\{|(?<!\\)\(\?<?[=!]/i.test(pattern.replaceAll("\\\\", "")),
  },
  anthropic: {
    ...STRICT,
    "keywords are known": only("const format minItems default"),
    "formats are known": ({ format }) => !format || [...FORMATS, "uri"].includes(format),
    "minItems is 0 or 1": ({ minItems = 0 }) => minItems <= 1,
    "literals have one type": (schema) =>
      !Array.isArray(schema.type) || !("enum" in schema || "const" in schema),
    "nothing is recursive": (schema, root) => !schema.$ref || !isOnCycle(schema, root),
  },
  gemini: {
    "keywords are known": only(
      "$id $anchor format prefixItems minItems maxItems minimum maximum propertyOrdering",
    ),
    "an enum holds strings and numbers": (schema) =>
      (schema.enum ?? []).every((value) => ["string", "number"].includes(typeof value)),
    "a reference has only $ keywords beside it": (schema) =>
      !schema.$ref || siblingsOf(schema, "$ref").every((keyword) => keyword.startsWith("$")),
    "a cycle can end": (schema, root) =>
      !schema.$ref ||
      !isOnCycle(schema, root, (parent, keyword, key, child) => {
        if (isNullable(child, root) || keyword === "additionalProperties") return false;
        if (keyword === "properties") return parent.required?.includes(key);
        const position = keyword === "items" ? (parent.prefixItems?.length ?? 0) : Number(key);
        return keyword === "anyOf" || parent.minItems > position;
      }),
  },
};

export const VENDORS = Object.keys(RULES);

/** The rules of a vendor that `root` breaks, each with the place. */
export function brokenRules(vendor, root) {
  const rules = Object.entries({ ...EVERY_VENDOR, ...RULES[vendor] });
  const check = (schema, pointer) => [
    ...rules.flatMap(([rule, holds]) => (holds(schema, root) ? [] : `${pointer}: ${rule}`)),
    ...childrenOf(schema).flatMap(([keyword, key, child]) => check(child, `${pointer}/${keyword}/${key}`)),
  ];
  return [...check(root, "#"), ...Object.entries(root.$defs ?? {}).flatMap(([name, it]) => check(it, name))];
}
