import { setOwn, type Subschema } from "../../runtime/schema/schema.js";
import type { Member, Type } from "../compiler/port.js";
import { Code } from "../diagnostics.js";
import { type Fragment, NEVER, overlay } from "../graph/graph.js";
import { piecesIn } from "./brands/needs-copy.js";
import { builtinSchema } from "./builtins.js";
import { vetMembers } from "./denials.js";
import { vetWriteOnly } from "./fastify-replies.js";
import { covers, type Index, indexesOf, narrowedBy, type Values, withIndexes } from "./indexes.js";
import type { Mapper } from "./mapper.js";
import { type Property, propertiesOf } from "./members.js";
import { inDeclaredOrder, inOrderOf } from "./order.js";
import { noJsonForm, unresolved } from "./problems.js";
import { hiddenKeysOf, isHiddenEnumMember } from "./trails/hidden.js";
import { memberOrder } from "./trails/keys.js";
import { basesOf, docsAlong } from "./trails/lookup.js";
import { leavesOf, type Trail, type TrailOf } from "./trails/trail.js";

/** The schema of an interface, a class, a `{ … }`, a mapped type, or an intersection of these. */
export function objectSchema(mapper: Mapper, type: Type, trail: Trail): Fragment {
  const broken = unresolvedBase(mapper, trail);
  if (!broken) return resolvedObjectSchema(mapper, type, trail);
  const anything = unresolved(mapper, broken.name);
  if (!mapper.compiler.isBrokenInDependency(broken.name)) return anything;
  // The members that are known keep their types, and any other may come from the missing base.
  const known = resolvedObjectSchema(mapper, type, trail);
  const { additionalProperties, ...open } = known;
  return overlay(additionalProperties === false ? open : known, anything);
}

function resolvedObjectSchema(mapper: Mapper, type: Type, trail: Trail): Fragment {
  const { compiler, trails } = mapper;
  const builtin = builtinSchema(mapper, type, trail);
  if (builtin) return builtin;

  const declaration = compiler.declarationOf(type);
  const isLibrary = declaration?.origin === "library";
  if (isLibrary && declaration.name === "Object") return { type: "object" };
  const statics =
    declaration?.kind === "class" && mapper.wanted.static ? compiler.staticMembersOf(declaration) : [];
  const members = [
    ...inOrderOf(compiler, withoutHiddenKeys(mapper, type, trail), memberOrder(trails, trail)),
    ...inDeclaredOrder(compiler, statics),
  ];
  const { properties, warnings } = propertiesOf(mapper, { type, trail }, members);
  const indexes = indexesOf(mapper, type, trail);
  const isOpenedByTag = () =>
    docsAlong(trails, trail).some(({ constraints }) =>
      constraints.some(({ keyword, value }) => keyword === "additionalProperties" && value),
    );
  const vetted = (object: Fragment) =>
    vetWriteOnly(mapper, vetMembers(mapper, object, type, isOpenedByTag), isOpenedByTag);

  if (properties.length + indexes.length === 0 && members.every((member) => isIgnored(mapper, member))) {
    // `Iterable<T>` and its like have a symbol-keyed method and nothing else.
    if (isLibrary && compiler.hasProperties(type)) return noJsonForm(mapper, declaration.name);
    // `{ [nothing]?: never }` is how an object with no keys is spelled, since `{}` takes any.
    if (members.length > 0 || !compiler.hasProperties(type)) return vetted({ type: "object" });
  }
  const binding = bindingIndexes(mapper, type, indexes);
  const declared = withProperties(
    mapper,
    binding.length > 0 ? properties.map((it) => underIndexes(mapper, it, binding)) : properties,
  );
  const schema = mapper.graph.report(vetted(withIndexes(mapper, declared, indexes)), warnings);

  // ajv passes over `__proto__` in `properties`, but does check it against a pattern.
  if (!schema.properties || !Object.hasOwn(schema.properties, "__proto__")) return schema;
  return {
    ...schema,
    patternProperties: { ...schema.patternProperties, "^__proto__$": schema.properties["__proto__"]! },
  };
}

/** A hidden member of an enum is no key of a `Record` over it either. */
function withoutHiddenKeys({ compiler, trails }: Mapper, type: Type, trail: Trail): readonly Member[] {
  const keys = compiler.intersectionParts(type).flatMap(compiler.mappedKeysOf);
  if (keys.length === 0) return compiler.membersOf(type);
  const hidden = keys.filter((key) => isHiddenEnumMember(trails, key));
  const mapped = piecesIn(trail).filter((piece) => piece.kind === "mapped");
  const names = new Set([
    ...hidden.map((key) => `${compiler.constantOfType(key)?.value}`),
    ...mapped.flatMap((piece) => hiddenKeysOf(trails, piece)),
  ]);
  return compiler
    .membersOf(type)
    .filter(({ name, declarations }) => declarations.length > 0 || !names.has(name));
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

/**
 * The index signatures that may ask more of a member than its own type does. In a declared type the compiler
 * vets all but their tags. A mapped type may be the copy of an intersection.
 */
function bindingIndexes({ compiler }: Mapper, type: Type, indexes: readonly Index[]): readonly Index[] {
  const isVetted = compiler.isKind(type, "object") && compiler.mappedKeysOf(type).length === 0;
  return isVetted ? indexes.filter(({ isTagged }) => isTagged) : indexes;
}

/** In `{ a: X } & Record<string, Y>`, the compiler wants `a` to be both. */
function underIndexes(mapper: Mapper, property: Property, indexes: readonly Index[]): Property {
  if (property.schema === NEVER) return property;
  const own: Values = { ...property, isTagged: true };
  const applying = indexes.filter((index) => covers(index, property.name) && !index.names);
  return {
    ...property,
    schema: applying.reduce((values: Values, index) => narrowedBy(mapper, values, index), own).schema,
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
