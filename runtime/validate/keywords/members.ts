import { and, demand, FALSE, member, or, quoted, TRUE } from "../generate/code.js";
import { childCursor, type Cursor } from "../interpret/cursor.js";
import { closedTo } from "../generate/helpers.js";
import { memberOf, type Members } from "../json.js";
import type { SchemaNode } from "../load/node.js";
import { isNever } from "../../schema/schema.js";
import type { Vocabulary } from "../vocabulary.js";
import { quote } from "../interpret/wording.js";
import { amongCode } from "./assertions.js";
import { DEFINED } from "../marks.js";
import { checkDefined, definedCode } from "./defined.js";
import type { CodeWriter, Fault, Step } from "./keyword.js";
import { isPlain, plainTypeOf } from "./type.js";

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

function lacks(node: SchemaNode, cursor: Cursor, missing: string, present?: string): Fault {
  const because = present === undefined ? "" : `, since it has ${quote(present)}`;
  const reason = () => `must have the member ${quote(missing)}${because}`;
  return { keyword: because ? "dependentRequired" : "required", node, cursor, missing, reason };
}

/**
 * `required`, `dependentRequired` and `properties`, which share one read of each member. Members are checked
 * in the schema's order, which puts a union's tag first.
 */
export function namedMembersStep(node: SchemaNode): Step<Members> | undefined {
  const { required = [], properties = {}, dependentRequired } = node;
  if (!node.required && !node.properties && !dependentRequired) return undefined;
  const names = [...new Set([...Object.keys(properties), ...required])];
  const isInherited = names.some((name) => name in Object.prototype);
  const positions = new Map(names.map((name, at) => [name, at]));
  const needed = required.map((name) => positions.get(name)!);
  const schemas = Object.values(properties);
  const plainTypes = schemas.map(plainTypeOf);
  return (run, cursor, faults, evaluated) => {
    const object = cursor.value;
    const values = new Array<unknown>(names.length);
    for (let at = 0; at < names.length; at++)
      values[at] = isInherited ? memberOf(object, names[at]!) : object[names[at]!];
    for (const at of needed) if (values[at] === undefined) faults.add(lacks(node, cursor, names[at]!));
    if (node[DEFINED]) checkDefined(node, cursor, faults);
    for (const present in dependentRequired)
      for (const name of memberOf(object, present) === undefined ? [] : dependentRequired[present]!)
        if (memberOf(object, name) === undefined) faults.add(lacks(node, cursor, name, present));

    for (let at = 0; at < schemas.length && !faults.isFull; at++) {
      const value = values[at];
      if (value !== undefined && !isPlain(value, plainTypes[at]))
        run.apply(schemas[at]!, childCursor(cursor, names[at]!, value), faults);
      evaluated?.add(names[at]!);
    }
  };
}

/** A required member that is declared is left to `propertiesCode`, which reads it anyway. */
export function requiredCode(node: SchemaNode): string {
  const { required = [], dependentRequired = {}, properties = {} } = node;
  const undeclared = required.filter((name) => !Object.hasOwn(properties, name));
  const dependent = Object.entries(dependentRequired).map(([present, names]) =>
    or([lacksCode(present), and(names.map(hasCode))]),
  );
  return demand(and([...undeclared.map(hasCode), ...dependent, ...definedCode(node)]));
}

export function propertiesCode({ properties = {}, required }: SchemaNode, writer: CodeWriter): string {
  const needed = new Set(required);
  const tests = Object.entries(properties).map(([name, schema]) =>
    writer.testChild(schema, member(name), needed.has(name) ? "required" : "optional"),
  );
  return demand(and(tests));
}

/** `patternProperties`, `additionalProperties` and `propertyNames`, which look at every member. */
export function everyMemberStep(node: SchemaNode, vocabulary: Vocabulary): Step<Members> | undefined {
  const { properties = {}, patternProperties, additionalProperties, propertyNames } = node;
  if (!patternProperties && !additionalProperties && !propertyNames) return undefined;
  const declared = new Map(Object.entries(properties));
  const hasNoOthers = patternProperties || propertyNames ? undefined : closedTo([...declared.keys()]);
  return (run, cursor, faults, evaluated) => {
    if (hasNoOthers?.(cursor.value)) return;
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
  };
}

/** Past this many members, `closedTo` is faster than comparing each name with all. */
const COMPARED_NAMES = 12;

export function everyMemberCode(node: SchemaNode, writer: CodeWriter): string {
  const { properties = {}, patternProperties = {}, additionalProperties, propertyNames } = node;
  const names = Object.keys(properties);
  const patterns = Object.entries(patternProperties);
  const isOnlyClosed = additionalProperties && isNever(additionalProperties) && !propertyNames;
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

export function dependentSchemasStep({ dependentSchemas }: SchemaNode): Step<Members> | undefined {
  return (
    dependentSchemas &&
    ((run, cursor, faults, evaluated) => {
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
