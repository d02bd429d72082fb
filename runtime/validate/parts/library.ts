import { isSchemaObject } from "../../schema/schema.js";
import type { Dialect } from "../load/dialects.js";
import { MAX_FAULTS } from "../interpret/explanation.js";
import type { Failure } from "../interpret/failure.js";
import { toPointer } from "../json.js";
import { Library } from "../load/library.js";
import { lift } from "../load/lift.js";
import { metaSchemaAt } from "../load/meta-schemas.js";
import type { Bundle } from "../load/node.js";
import type { ValidatorOptions } from "../options.js";
import { interpret } from "../interpret/outcome.js";
import { PreparedSchema } from "../prepared-schema.js";
import { createVocabulary } from "../vocabulary.js";

/** Lifts a schema of any draft, which may refer to other documents. Each is held against its meta-schema. */
export function openLibrary(schema: unknown, options: ValidatorOptions): Bundle {
  return lift(new Library(schema, options, vet));
}

const metaSchemas = new Map<string, PreparedSchema>();

function vet(schema: unknown, { uri, draft }: Dialect, location: string): void {
  let meta = metaSchemas.get(uri);
  if (!meta) {
    const library = new Library(metaSchemaAt(uri), { draft }, () => {});
    metaSchemas.set(
      uri,
      (meta = new PreparedSchema(lift(library), createVocabulary({ formats: false }, {}))),
    );
  }
  const outcome = interpret(meta, schema, MAX_FAULTS);
  if (outcome.ok) return;
  const lines = outcome.failures
    .flatMap(closestLeaves)
    .map(({ path, reason }) => `${location}${toPointer(path)}: ${reason}`);
  const isNamed = !isSchemaObject(schema) || "$schema" in schema || !location.endsWith("#");
  const hint = isNamed ? "" : `\nIt was read as ${draft}. "$schema" or the option "draft" can name another.`;
  throw new Error(`Invalid schema at ${lines.join("\n  and at ")}${hint}`);
}

function closestLeaves(failure: Failure): Failure[] {
  return failure.branches?.[0]?.flatMap(closestLeaves) ?? [failure];
}
