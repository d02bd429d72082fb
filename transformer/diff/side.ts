import { definitionsOf } from "../../runtime/schema/schema.js";
import { toPointer } from "../../runtime/validate/json.js";
import { type SchemaNode, TARGET } from "../../runtime/validate/load/node.js";
import type { ValidatorOptions } from "../../runtime/validate/options.js";
import { prepare } from "../../runtime/validate/load/prepare.js";

/** How to read one of the two schemas. Each means what it does for a validator. */
export type ReadOptions = Pick<ValidatorOptions, "draft" | "baseUri" | "schemas" | "load">;

/** The old or the new schema, prepared. */
export interface Side {
  root: SchemaNode;
  /** Empty unless they were asked for. */
  definitions: Map<string, { pointer: string; node: SchemaNode }>;
  nodes: SchemaNode[];
}

/** One of the two schemas is invalid, or refers to one that cannot be found. */
export class InvalidSchemaError extends Error {
  override readonly name = "InvalidSchemaError";

  constructor(
    readonly side: "old" | "new",
    override readonly cause: Error,
  ) {
    super(`The ${side} schema cannot be read. ${cause.message}`);
  }
}

export function readSide(document: unknown, options: ReadOptions, hasDefinitions: boolean): Side {
  if (!hasDefinitions) return { ...prepare(document, options).bundle, definitions: new Map() };

  // Only what a root refers to is prepared, so this one refers to the document and to each definition.
  const uri = options.baseUri ?? "schema";
  const pointerByName = new Map<string, string>();
  for (const { path, name } of definitionsOf(document)) {
    const pointer = toPointer([...path, name], "#");
    pointerByName.set(pointerByName.has(name) ? pointer : name, pointer);
  }
  const pointers = ["#", ...pointerByName.values()];
  const { root, nodes } = prepare(
    { allOf: pointers.map((pointer) => ({ $ref: uri + pointer.replaceAll("%", "%25") })) },
    { ...options, baseUri: undefined, schemas: { ...options.schemas, [uri]: document as object } },
  ).bundle;
  const [whole, ...parts] = root.allOf!.map((reference) => reference[TARGET]!);
  return {
    root: whole!,
    definitions: new Map(
      [...pointerByName].map(([name, pointer], at) => [name, { pointer, node: parts[at]! }]),
    ),
    nodes,
  };
}
