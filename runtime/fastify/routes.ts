// @fastify/swagger drops the definitions of a route's schemas, and keeps the references to them.
import { mapValues, without } from "../targets/edit.js";
import { everywhere } from "../targets/pass.js";
import {
  asObject,
  isSchemaObject,
  mapSubschemas,
  setOwn,
  type SchemaObject,
  type Subschema,
} from "../schema/schema.js";
import { dropRedundantPatterns, flattenKeyPatterns } from "../targets/shapes.js";
import { schemaFor } from "./given.js";
import { UNREPORTED, withPlainSpelling } from "./plain-spelling.js";

type Components = Record<string, SchemaObject>;

const LOCAL = "#/definitions/";
const PARAMETERS = ["querystring", "query", "params", "headers", "cookies"];

/** Of several patterns for keys, @fastify/swagger would keep the value of the first alone. */
const mergeKeyPatterns = everywhere(dropRedundantPatterns, flattenKeyPatterns());

/** A route's schemas as its documentation needs them. Their definitions are added to `document`'s components. */
export function documentRoute(route: object, document: { components?: { schemas?: Components } }): object {
  const components = ((document.components ??= {}).schemas ??= {});
  const convert = (given: unknown, side: "input" | "output" = "input"): unknown => {
    const schema: unknown = schemaFor(given, side, "draft-07");
    if (!isSchemaObject(schema)) return schema;
    if (!isSchemaObject(schema.content))
      return moveDefinitions(mergeKeyPatterns(withPlainSpelling(schema), UNREPORTED), components);
    const content = mapValues(schema.content, (it) => ({
      ...(it as object),
      schema: convert((it as SchemaObject).schema, side),
    }));
    return { ...schema, content };
  };
  return mapValues(route as Record<string, unknown>, (part, name) => {
    if (name === "response" && isSchemaObject(part))
      return mapValues(part, (reply) => convert(reply, "output"));
    if (PARAMETERS.includes(name) && isSchemaObject(part))
      return openBranches(convert(part) as SchemaObject, components);
    return name === "body" ? convert(part) : part;
  });
}

/** Two routes may mean different things by one name. Then the later one's definitions get a number. */
function moveDefinitions(schema: SchemaObject, components: Components): SchemaObject {
  const root = without(schema, "definitions", "$id", "$schema");
  const definitions = mapValues((schema.definitions ?? {}) as Record<string, Subschema>, asObject);
  // A root with an `$id` refers to itself as "#".
  const rootName = JSON.stringify(schema).includes('"$ref":"#"') ? `${schema.$id ?? "Root"}` : undefined;
  if (rootName !== undefined) setOwn(definitions, rootName, root);
  else if (!schema.definitions) return schema;

  const numbers = mapValues(definitions, () => 1);
  const componentName = (name: string) =>
    name.replace(/[^\w.-]+/g, "_") + (numbers[name]! > 1 ? `_${numbers[name]}` : "");
  function relink(given: SchemaObject): SchemaObject {
    const copy = mapSubschemas(given, relink);
    const name =
      given.$ref === "#"
        ? rootName
        : given.$ref?.startsWith(LOCAL) && decodeURIComponent(given.$ref.slice(LOCAL.length));
    if (name && Object.hasOwn(definitions, name)) copy.$ref = `#/components/schemas/${componentName(name)}`;
    return copy;
  }
  const clashes = (name: string) =>
    Object.hasOwn(components, componentName(name)) &&
    JSON.stringify(components[componentName(name)]) !== JSON.stringify(relink(definitions[name]!));

  // A new name changes the definitions that refer to it, which may then clash in turn.
  for (let name; (name = Object.keys(definitions).find(clashes));) numbers[name]!++;
  for (const [name, definition] of Object.entries(definitions))
    setOwn(components, componentName(name), relink(definition));
  return relink(root);
}

/** Parameters are read off the members of an object, or of each object in a union, and not through a reference. */
function openBranches(schema: SchemaObject, components: Components): SchemaObject {
  const name = schema.$ref?.match(/^#\/components\/schemas\/(.*)/)?.[1];
  if (name !== undefined && Object.hasOwn(components, name))
    return openBranches(components[name]!, components);
  if (!schema.anyOf) return schema;
  // A parameter is required only if every branch requires it, and may have the value that any of them allows.
  const branches = schema.anyOf.map((branch) => openBranches(asObject(branch), components));
  if (!branches.every((branch) => branch.properties)) return { ...schema, anyOf: branches };
  const names = [...new Set(branches.flatMap((branch) => Object.keys(branch.properties!)))];
  const valueOf = (name: string) => {
    const values = branches.flatMap(({ properties }) =>
      Object.hasOwn(properties!, name) ? [properties![name]!] : [],
    );
    const anyOf = [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
    return anyOf.length === 1 ? anyOf[0]! : { anyOf };
  };
  return {
    type: "object",
    properties: Object.fromEntries(names.map((name) => [name, valueOf(name)])),
    required: names.filter((name) => branches.every((branch) => branch.required?.includes(name))),
  };
}
