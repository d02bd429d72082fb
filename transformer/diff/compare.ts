import { isDeepStrictEqual } from "node:util";
import type { JsonValue } from "../../runtime/schema/schema.js";
import { toPointer } from "../../runtime/validate/json.js";
import type { SchemaNode } from "../../runtime/validate/load/node.js";
import { quote } from "../../runtime/validate/interpret/wording.js";
import { areBundles, strayPartsOf } from "./bundle.js";
import { findBreaks } from "./changes/breaks.js";
import type { Locations } from "./changes/graph.js";
import { withoutRepeats } from "./changes/repeats.js";
import type { Direction } from "./changes/wording.js";
import { NodeInterpreter } from "./interpreter.js";
import { DEFAULT_MAX_STEPS, type DiffOptions } from "./options.js";
import { InvalidSchemaError, readSide, type Side } from "./side.js";
import type { Found, Unknown } from "./solver/answer.js";
import { Budget } from "./solver/budget.js";
import { SolverContext } from "./solver/context.js";
import { Shapes } from "./solver/shapes.js";
import { Solver } from "./solver/solver.js";

/** A break, or without a `witness` a question that is left open. */
export interface Verdict {
  pointer: string;
  definition?: string;
  message: string;
  breaks: Direction;
  witness?: { value: JsonValue };
  origin?: Locations;
}

/** Stands for the new version of a schema that is gone. */
export const REMOVED: unique symbol = Symbol("removed");

/** Two versions of the root, or of one definition of a bundle. */
interface Versions {
  old: SchemaNode;
  new: SchemaNode;
  definition?: string;
}

export function compare(oldSchema: unknown, newSchema: unknown, options: DiffOptions): Verdict[] {
  const directions: Direction[] = options.for ? [options.for] : ["input", "output"];
  const hasDefinitions = newSchema !== REMOVED && areBundles(oldSchema, newSchema);
  const read = (side: "old" | "new", schema: unknown): Side => {
    try {
      return readSide(schema, { draft: options.draft, ...options[side] }, hasDefinitions);
    } catch (error) {
      throw new InvalidSchemaError(side, error as Error);
    }
  };
  const [old, now] = [read("old", oldSchema), read("new", newSchema === REMOVED ? false : newSchema)];
  const solver = new Solver(
    new SolverContext(
      new NodeInterpreter(options.formats ?? true),
      new Shapes([...old.nodes, ...now.nodes]),
      new Budget(options.maxSteps ?? DEFAULT_MAX_STEPS),
    ),
  );

  const outcomes: Verdict[] = [];
  const reportRemoval = (node: SchemaNode, message: string, definition?: string) => {
    const answer = directions.includes("input") ? solver.solve([node]) : undefined;
    const place = { pointer: definition ?? "#", definition, breaks: "input" as const };
    if (answer && answer.kind !== "empty") outcomes.push({ ...place, ...said(message, answer) });
  };
  if (newSchema === REMOVED) {
    reportRemoval(old.root, "the file was removed");
    return outcomes;
  }

  const versions: Versions[] = hasDefinitions ? [] : [{ old: old.root, new: now.root }];
  for (const [name, { pointer, node }] of old.definitions) {
    const kept = now.definitions.get(name);
    if (kept) versions.push({ old: node, new: kept.node, definition: kept.pointer });
    else reportRemoval(node, `the definition ${quote(name)} was removed`, pointer);
  }

  for (const [at, breaks] of directions.entries()) {
    const roots = versions.map(({ definition, ...sides }) =>
      breaks === "input"
        ? { definition, from: sides.old, to: sides.new }
        : { definition, from: sides.new, to: sides.old },
    );
    const found = withoutRepeats(findBreaks(roots, breaks, solver, (at + 1) / directions.length));
    for (const {
      root: { definition },
      path,
      message,
      answer,
      origin,
    } of found)
      outcomes.push({
        pointer: (definition ?? "#") + toPointer(path),
        definition,
        breaks,
        origin,
        ...said(message, answer),
      });
    for (const pointer of differingStrays(oldSchema, newSchema))
      outcomes.push({
        pointer,
        breaks,
        message:
          "this part changed, but it is neither the schema nor one of its definitions, so it is not compared",
      });
  }
  return outcomes;
}

function differingStrays(oldSchema: unknown, newSchema: unknown): string[] {
  const [old, now] = [strayPartsOf(oldSchema), strayPartsOf(newSchema)];
  return [...old.keys()].filter((pointer) => !isDeepStrictEqual(old.get(pointer), now.get(pointer)));
}

function said(message: string, answer: Found | Unknown): Pick<Verdict, "message" | "witness"> {
  return answer.kind === "found" ? { message, witness: answer } : { message: `${message}: ${answer.reason}` };
}
