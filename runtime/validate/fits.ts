import { mapValues } from "../targets/edit.js";
import { asObject, type SchemaObject, type Subschema } from "../schema/schema.js";
import { rootCursor } from "./interpret/cursor.js";
import { Evaluation } from "./interpret/evaluation.js";
import { localBundle } from "./load/local-bundle.js";
import { mapChildren, SITE, TARGET, type SchemaNode } from "./load/node.js";
import { standardFormats } from "./parts/formats.js";
import { idnFormats } from "./parts/idn.js";
import { PreparedSchema } from "./prepared-schema.js";
import { createVocabulary } from "./vocabulary.js";

const empty = new PreparedSchema(localBundle({}), createVocabulary({}, { standardFormats, idnFormats }));
const site = empty.bundle.root[SITE];

/**
 * Whether a value fits a 2020-12 schema that is still being written, as a default must. `open` gives a
 * subschema with its reference resolved, and is asked only for the subschemas that the value reaches.
 */
export function fits(
  schema: Subschema,
  value: unknown,
  open: (schema: Subschema) => SchemaObject = asObject,
): boolean {
  const lazyNode = (child: Subschema): SchemaNode => {
    let target: SchemaNode | undefined;
    return {
      $ref: "",
      [SITE]: site,
      get [TARGET]() {
        return (target ??= nodeOf(child));
      },
    };
  };
  const nodeOf = (given: Subschema): SchemaNode => ({
    ...mapValues(open(given), (value, keyword) => mapChildren(keyword, value, lazyNode)),
    [SITE]: site,
  });
  return new Evaluation(empty).fits(nodeOf(schema), rootCursor(value));
}
