import { mapValues } from "./edit.js";
import type { Layout, Target, TargetIssue } from "./pass.js";
import { definitionNameOf, DEFINITIONS, forEachReference, reachedDefinitions } from "./references.js";
import { asObject, mapSubschemas, type SchemaObject, type Subschema } from "../schema/schema.js";

type NamedSchemas = Record<string, SchemaObject>;
type Run = (document: SchemaObject, layout: Layout) => { document: SchemaObject; findings: TargetIssue[] };

/** Runs a target's passes over a set, and links its members in the way that the target wants. */
export function respellSet(
  members: NamedSchemas,
  target: Target,
  run: Run,
): { schemas: NamedSchemas; findings: TargetIssue[] } {
  if (target.sets === "copies") return respellEach(members, run);
  const named = mapValues(members, (member, $id) => (target.sets === "ids" ? { ...member, $id } : member));
  const { document, findings } = run({ $defs: named }, "set");
  const respelled = (document.$defs ?? document.definitions) as Record<string, Subschema>;
  if (target.sets === "components") return { schemas: mapValues(respelled, asObject), findings };

  // Definitions that a hook's schema brought along have become members, and lack an identifier so far.
  const idKeyword = Object.values(respelled).some((member) => "id" in asObject(member)) ? "id" : "$id";
  const schemas = mapValues(respelled, (member, name) => ({
    ...referById(asObject(member)),
    [idKeyword]: name,
  }));
  return { schemas, findings };
}

function referById(schema: SchemaObject): SchemaObject {
  const copy = mapSubschemas(schema, referById);
  const name = definitionNameOf(schema.$ref?.replace(/^#\/definitions\//, () => DEFINITIONS));
  if (name !== undefined) copy.$ref = name;
  return copy;
}

/** An API that is sent one schema at a time needs each to hold what it refers to. */
function respellEach(members: NamedSchemas, run: Run): { schemas: NamedSchemas; findings: TargetIssue[] } {
  const parts = new Set<string | undefined>();
  for (const [name, member] of Object.entries(members))
    forEachReference(member, (it) => definitionNameOf(it) !== name && parts.add(definitionNameOf(it)));

  const findings: TargetIssue[] = [];
  const schemas = mapValues(members, (_member, name) => {
    const result = run(selfContained(name, members), "schema");
    for (const finding of result.findings) {
      // A member that is there as a part of another need not be fit to stand at the root.
      if (finding.path !== "" || !parts.has(name)) findings.push({ ...finding, path: name + finding.path });
    }
    return result.document;
  });
  return { schemas, findings };
}

function selfContained(name: string, members: NamedSchemas): SchemaObject {
  const rooted = (schema: SchemaObject): SchemaObject => {
    const copy = mapSubschemas(schema, rooted);
    return definitionNameOf(schema.$ref) === name ? { ...copy, $ref: "#" } : copy;
  };
  const root = { ...rooted(members[name]!), $id: name };
  const reached = [...reachedDefinitions(root, { $defs: members }).keys()].filter((other) => other !== name);
  if (reached.length === 0) return root;
  const $defs = Object.fromEntries(reached.map((other) => [other, rooted(members[other]!)]));
  return { ...root, $defs: { ...root.$defs, ...$defs } };
}
