import { type JsonType, typesOf, hasOnly } from "../../schema/schema.js";
import { hasType, typeOf } from "../json.js";
import { NATIVE } from "../marks.js";
import { listedValues, type SchemaNode } from "../load/node.js";
import { aType, quote, wrongType } from "../interpret/wording.js";
import type { CodeWriter, Step } from "./keyword.js";

/** The `typeof` that is all a node asks for, if there is one. Most members are such, and need no cursor. */
export function plainTypeOf(node: SchemaNode | undefined): string | undefined {
  return node && hasOnly(node, "type") && !node[NATIVE]
    ? ["string", "number", "boolean"].find((it) => it === node.type)
    : undefined;
}

export function isPlain(value: unknown, type: string | undefined): boolean {
  if (typeof value === "string") return type === "string";
  return typeof value === "boolean" ? type === "boolean" : type === "number" && Number.isFinite(value);
}

/** For the values of one type: the step that refuses them, if the node does. */
export function typeStep(node: SchemaNode, sample: unknown): Step | undefined {
  if (node.type === undefined || hasType(sample, typesOf(node))) return undefined;
  const wordsFor = (value: unknown) =>
    wrongType(listedValues(node)?.map(quote) ?? typesOf(node).map(aType), value);
  // All values of one JSON type get the same words.
  const isJson = typeOf(sample) !== undefined;
  let words: string | undefined;
  return (_run, cursor, faults) => {
    const reason = () => (isJson ? (words ??= wordsFor(cursor.value)) : wordsFor(cursor.value));
    faults.add({ keyword: "type", node, cursor, reason });
  };
}

/** The same test as `hasType`. */
export function typeCode(type: JsonType, variable: string, writer: CodeWriter): string {
  switch (type) {
    case "null":
      return `${variable}===null`;
    case "integer":
      return `Number.isInteger(${variable})`;
    case "number":
      return `Number.isFinite(${variable})`;
    case "array":
      return `Array.isArray(${variable})`;
    case "object":
      // The first test costs next to nothing where one shape of object passes by.
      return `${variable}!=null&&(${variable}.constructor===Object||${writer.helper("isRecord")}(${variable}))`;
    case "string":
    case "boolean":
      return `typeof ${variable}==="${type}"`;
  }
}
