import { and, demand, FALSE, member, or, quoted, TRUE } from "../code.js";
import { childCursor, type Cursor } from "../cursor.js";
import { isObject, memberOf, type Members } from "../json.js";
import { acceptsNothing, type SchemaNode } from "../node.js";
import type { Vocabulary } from "../vocabulary.js";
import { quote } from "../wording.js";
import { amongCode } from "./assertions.js";
import type { CodeWriter, Evaluated, Faults, Interpreter, Step } from "./keyword.js";

const onObjects =
  (step: (run: Interpreter, cursor: Cursor<Members>, faults: Faults, evaluated: Evaluated) => void): Step =>
  (run, cursor, faults, evaluated) => {
    if (isObject(cursor.value)) step(run, cursor as Cursor<Members>, faults, evaluated);
  };

/** `memberOf` for a name that is known beforehand, which spares most names its look at the prototype. */
const readerOf = (name: string): ((object: Members) => unknown) =>
  name in Object.prototype ? (object) => memberOf(object, name) : (object) => object[name];

const hasCode = (name: string) => `${member(name)}!==void 0`;
const lacksCode = (name: string) => `${member(name)}===void 0`;

/** The subschemas that an object's member must fit. */
export function schemasOfMember(node: SchemaNode, name: string, vocabulary: Vocabulary): SchemaNode[] {
  const { properties, patternProperties, additionalProperties } = node;
  const declared = memberOf(properties, name);
  const schemas = declared ? [declared] : [];
  for (const pattern in patternProperties)
    if (vocabulary.matcher(pattern).test(name)) schemas.push(patternProperties[pattern]!);
  return schemas.length === 0 && additionalProperties ? [additionalProperties] : schemas;
}

export function requiredStep(node: SchemaNode): Step | undefined {
  const needs = [
    ...(node.required ?? []).map((missing) => [missing] as const),
    ...Object.entries(node.dependentRequired ?? {}).flatMap(([present, names]) =>
      names.map((missing) => [missing, present] as const),
    ),
  ].map(([missing, present]) => ({ missing, present, read: readerOf(missing) }));
  if (needs.length === 0) return undefined;
  return onObjects((_run, cursor, faults) => {
    for (const { missing, present, read } of needs) {
      if (read(cursor.value) !== undefined) continue;
      const isPlain = present === undefined;
      if (!isPlain && memberOf(cursor.value, present) === undefined) continue;
      const reason = () =>
        `must have the member ${quote(missing)}${isPlain ? "" : `, since it has ${quote(present)}`}`;
      faults.add({ keyword: isPlain ? "required" : "dependentRequired", node, cursor, missing, reason });
      if (faults.isFull) return;
    }
  });
}

/** A required member that is declared is left to `propertiesCode`, which reads it anyway. */
export function requiredCode({ required = [], dependentRequired = {}, properties = {} }: SchemaNode): string {
  const undeclared = required.filter((name) => !Object.hasOwn(properties, name));
  const dependent = Object.entries(dependentRequired).map(([present, names]) =>
    or([lacksCode(present), and(names.map(hasCode))]),
  );
  return demand(and([...undeclared.map(hasCode), ...dependent]));
}

/** In the schema's order, which puts a union's tag first. */
export function propertiesStep({ properties }: SchemaNode): Step | undefined {
  if (!properties) return undefined;
  const declared = Object.entries(properties).map(([name, schema]) => ({
    name,
    schema,
    read: readerOf(name),
  }));
  return onObjects((run, cursor, faults, evaluated) => {
    for (const { name, schema, read } of declared) {
      if (faults.isFull) return;
      const value = read(cursor.value);
      if (value !== undefined) run.apply(schema, childCursor(cursor, name, value), faults);
      evaluated?.add(name);
    }
  });
}

export function propertiesCode({ properties = {}, required }: SchemaNode, writer: CodeWriter): string {
  const needed = new Set(required);
  const tests = Object.entries(properties).map(([name, schema]) =>
    writer.testChild(schema, member(name), needed.has(name) ? "required" : "optional"),
  );
  return demand(and(tests));
}

/** `patternProperties`, `additionalProperties` and `propertyNames`, which look at every member. */
export function everyMemberStep(node: SchemaNode, vocabulary: Vocabulary): Step | undefined {
  const { properties = {}, patternProperties, additionalProperties, propertyNames } = node;
  if (!patternProperties && !additionalProperties && !propertyNames) return undefined;
  const declared = new Map(Object.entries(properties));
  return onObjects((run, cursor, faults, evaluated) => {
    for (const name in cursor.value) {
      if (faults.isFull) return;
      if (patternProperties || !declared.has(name)) {
        for (const schema of schemasOfMember(node, name, vocabulary)) {
          if (schema === declared.get(name)) continue;
          run.apply(schema, childCursor(cursor, name, cursor.value[name]), faults);
          evaluated?.add(name);
        }
      }
      if (propertyNames && !run.fits(propertyNames, childCursor(cursor, name, name)))
        faults.add({ keyword: "propertyNames", node, cursor: childCursor(cursor, name, name) });
    }
  });
}

/** Past this many members, `closedTo` is faster than comparing each name with all. */
const COMPARED_NAMES = 12;

export function everyMemberCode(node: SchemaNode, writer: CodeWriter): string {
  const { properties = {}, patternProperties = {}, additionalProperties, propertyNames } = node;
  const names = Object.keys(properties);
  const patterns = Object.entries(patternProperties);
  const isOnlyClosed = additionalProperties && acceptsNothing(additionalProperties) && !propertyNames;
  if (isOnlyClosed && patterns.length === 0 && names.length > COMPARED_NAMES)
    return demand(`${writer.constant(`${writer.helper("closedTo")}([${names.map(quoted)}])`)}(v)`);

  const additional = additionalProperties ? writer.testChild(additionalProperties, "v[k]") : TRUE;
  const matched = patterns.map(
    ([pattern, schema]) =>
      `if(${writer.matcher(pattern)}.test(k)){m=true;${demand(writer.testChild(schema, "v[k]"))}}`,
  );
  const body =
    (matched.length > 0 ? `m=false;${matched.join("")}` : "") +
    (additional === TRUE
      ? ""
      : demand(or([matched.length > 0 ? "m" : FALSE, amongCode(names, "k", writer), additional]))) +
    (propertyNames ? demand(writer.test(propertyNames, "k")) : "");
  return body && `for(k in v){${body}}`;
}

export function dependentSchemasStep({ dependentSchemas }: SchemaNode): Step | undefined {
  return (
    dependentSchemas &&
    onObjects((run, cursor, faults, evaluated) => {
      for (const [name, schema] of Object.entries(dependentSchemas))
        if (memberOf(cursor.value, name) !== undefined) run.apply(schema, cursor, faults, evaluated);
    })
  );
}

export function dependentSchemasCode({ dependentSchemas = {} }: SchemaNode, writer: CodeWriter): string {
  const tests = Object.entries(dependentSchemas).map(([name, schema]) =>
    or([lacksCode(name), writer.test(schema, "v")]),
  );
  return demand(and(tests));
}

/** Adds to the set `s` the names in the object `v` that the node's own keywords evaluate. */
export function evaluatedMembersCode(node: SchemaNode, writer: CodeWriter): string {
  const { properties = {}, patternProperties = {}, additionalProperties, dependentSchemas = {} } = node;
  const isEvaluated = additionalProperties
    ? TRUE
    : or([
        amongCode(Object.keys(properties), "k", writer),
        ...Object.keys(patternProperties).map((pattern) => `${writer.matcher(pattern)}.test(k)`),
      ]);
  const dependent = Object.entries(dependentSchemas).map(
    ([name, schema]) => `if(${hasCode(name)})${writer.collect(schema)}`,
  );
  return (isEvaluated === FALSE ? "" : `for(k in v)if(${isEvaluated})s.add(k);`) + dependent.join("");
}
