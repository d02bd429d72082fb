import {
  asObject,
  type JsonValue,
  mapSubschemas,
  type SchemaObject,
  type Subschema,
} from "../../runtime/schema/schema.js";
import { isPlainScalar } from "../../runtime/targets/survey.js";
import { besideRef, type Fragment, type Graph, isNever, overlay, type Vertex } from "../graph/graph.js";
import { unionOf } from "../graph/unions.js";

export interface Placement {
  representativeOf(vertex: Vertex): Vertex;
  /** The `$ref` for a vertex that is not written out in place. */
  referenceTo(vertex: Vertex): string | undefined;
  bodyOf(vertex: Vertex): Fragment;
  /** The `$ref` for a whole member that is not written out in place. */
  referenceToMember?(member: Fragment, name: string): string | undefined;
}

/** Writes a fragment out as plain JSON Schema. */
export function render(graph: Graph, placement: Placement, root: Fragment): SchemaObject {
  const targetOf = (schema: Fragment) => {
    const target = graph.targetOf(schema);
    return target && placement.representativeOf(target);
  };
  const open = (given: Subschema): Fragment => {
    const schema = asObject(given);
    const target = targetOf(schema);
    return target ? { ...open(placement.bodyOf(target)), ...besideRef(schema) } : schema;
  };

  function writePart(part: Fragment, keyword: string, key?: string | number): SchemaObject {
    const $ref = keyword === "properties" ? placement.referenceToMember?.(part, `${key}`) : undefined;
    return $ref === undefined ? write(part) : { $ref };
  }

  function write(fragment: Fragment): SchemaObject {
    if (isPlainScalar(fragment)) return fragment;
    let schema: Fragment = mapSubschemas(fragment, writePart);
    if (schema["~problems"]) delete schema["~problems"];
    if (schema.default !== undefined || schema.examples) {
      const { fits } =
        require("../../runtime/validate/fits.js") as typeof import("../../runtime/validate/fits.js");
      dropInvalidSamples(schema, (value) => fits(fragment, value, open));
    }
    if (schema.properties && schema.additionalProperties === false && !schema.patternProperties)
      dropForbidden(schema);

    if (schema.anyOf && schema.type === undefined) {
      const { anyOf, discriminator, ...rest } = schema;
      const union = unionOf(anyOf);
      schema = overlay(discriminator && union.anyOf ? { ...union, discriminator } : union, rest);
    }
    const target = targetOf(schema);
    if (!target) return schema;
    const $ref = placement.referenceTo(target);
    return $ref === undefined
      ? overlay(write(placement.bodyOf(target)), besideRef(schema))
      : { ...schema, $ref };
  }

  return write(root);
}

/** A validator that fills in defaults would otherwise make valid data invalid. */
function dropInvalidSamples(schema: SchemaObject, fits: (value: JsonValue) => boolean): void {
  if (schema.default !== undefined && !fits(schema.default)) delete schema.default;
  const examples = schema.examples?.filter(fits);
  if (examples?.length) schema.examples = examples;
  else delete schema.examples;
}

/** A closed object forbids `a?: never` by not listing it. A method that returns nothing stays, as documentation. */
function dropForbidden({ properties, required }: SchemaObject): void {
  for (const name of Object.keys(properties!)) {
    if (isNever(asObject(properties![name]!)) && !required?.includes(name) && !name.endsWith("()"))
      delete properties![name];
  }
}
