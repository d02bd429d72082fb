import { setOwn, type Subschema } from "../../runtime/targets/schema.js";
import type { Member, Type } from "../compiler/port.js";
import { Code } from "../diagnostics.js";
import { type Fragment, NEVER } from "../graph/graph.js";
import { builtinSchema } from "./builtins.js";
import { covers, type Index, indexesOf, withIndexes } from "./indexes.js";
import { allAtOnce } from "./intersections.js";
import type { Mapper } from "./mapper.js";
import { type Property, propertiesOf } from "./members.js";
import { inDeclaredOrder, inOrderOf } from "./order.js";
import { noJsonForm, unresolved } from "./problems.js";
import { memberOrder } from "./trails/keys.js";
import { basesOf } from "./trails/lookup.js";
import { leavesOf, type Trail, type TrailOf } from "./trails/trail.js";

/** The schema of an interface, a class, a `{ … }`, a mapped type, or an intersection of these. */
export function objectSchema(mapper: Mapper, type: Type, trail: Trail): Fragment {
  const { compiler, trails } = mapper;
  const broken = unresolvedBase(mapper, trail);
  if (broken) return unresolved(mapper, broken.name);
  const builtin = builtinSchema(mapper, type, trail);
  if (builtin) return builtin;

  const declaration = compiler.declarationOf(type);
  const isLibrary = declaration?.origin === "library";
  if (isLibrary && declaration.name === "Object") return { type: "object" };
  const statics =
    declaration?.kind === "class" && mapper.wanted.static ? compiler.staticMembersOf(declaration) : [];
  const members = [
    ...inOrderOf(compiler, compiler.membersOf(type), memberOrder(trails, trail)),
    ...inDeclaredOrder(compiler, statics),
  ];
  const { properties, warnings } = propertiesOf(mapper, { type, trail }, members);
  const indexes = indexesOf(mapper, type, trail);

  if (properties.length + indexes.length === 0 && members.every((member) => isIgnored(mapper, member))) {
    // `Iterable<T>` and its like have a symbol-keyed method and nothing else.
    const isProtocol = isLibrary && compiler.hasProperties(type);
    return isProtocol ? noJsonForm(mapper, declaration.name) : { type: "object" };
  }
  const isMerged = compiler.shapeOf(type).kind === "intersection";
  const declared = withProperties(
    mapper,
    isMerged && indexes.length > 0 ? properties.map((it) => underIndexes(mapper, it, indexes)) : properties,
  );
  const schema = mapper.graph.report(withIndexes(mapper, declared, indexes), warnings);

  // ajv passes over `__proto__` in `properties`, but does check it against a pattern.
  if (!schema.properties || !Object.hasOwn(schema.properties, "__proto__")) return schema;
  return {
    ...schema,
    patternProperties: { ...schema.patternProperties, "^__proto__$": schema.properties["__proto__"]! },
  };
}

function isIgnored({ trails }: Mapper, { declarations }: Member): boolean {
  return declarations.some((node) => trails.docOf(node)?.flags.has("ignore"));
}

/** An interface whose base cannot be resolved would silently lack that base's members. */
function unresolvedBase(mapper: Mapper, trail: Trail): TrailOf<"unresolved"> | undefined {
  for (const leaf of leavesOf(trail)) {
    if (leaf.kind === "unresolved") return leaf;
    const inner =
      leaf.kind === "instance"
        ? basesOf(mapper.trails, leaf)
        : leaf.kind === "intersection"
          ? leaf.parts
          : [];
    const found = inner.map((part) => unresolvedBase(mapper, part)).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

/** In `{ a: X } & Record<string, Y>`, the compiler wants `a` to be both. */
function underIndexes(mapper: Mapper, property: Property, indexes: readonly Index[]): Property {
  const fits = (index: Index) =>
    mapper.valuesOf(property.type).every((value) => mapper.compiler.isAssignable(value, index.type));
  const others = indexes.filter((index) => covers(index, property.name) && !fits(index));
  if (others.length === 0 || property.schema === NEVER) return property;
  return {
    ...property,
    schema: allAtOnce(mapper, [property, ...others.map(({ type, values }) => ({ type, schema: values }))]),
  };
}

function withProperties({ graph }: Mapper, list: readonly Property[]): Fragment {
  const properties: Record<string, Subschema> = {};
  const required: string[] = [];
  for (const { name, schema, required: isRequired } of list) {
    if (Object.hasOwn(properties, name)) {
      const message = `Two members are both named "${name}" in JSON. Rename one, or leave it out.`;
      setOwn(properties, name, graph.report({}, [{ level: "error", code: Code.nameClash, message }]));
      continue;
    }
    setOwn(properties, name, schema);
    if (isRequired) required.push(name);
  }
  return { type: "object", ...(list.length > 0 && { properties }), ...(required.length > 0 && { required }) };
}
