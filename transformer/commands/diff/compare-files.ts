import { compare, type Verdict, REMOVED } from "../../diff/compare.js";
import type { DiffOptions } from "../../diff/options.js";
import { InvalidSchemaError } from "../../diff/side.js";
import { progressOf } from "../cli/progress.js";
import { stderr } from "../cli/terminal.js";
import { BadSchema, inTermsOfFlags } from "../input/schema-files.js";
import { withDoubts } from "./long-numbers.js";
import type { FilePair } from "./operands.js";

interface FileOutcome extends Verdict {
  schema: string;
  /** The same for a break that several files reach by their references. */
  identity?: string;
}

/** The outcomes of all pairs. If any file is bad, it throws once it has tried them all. */
export function compareFiles(pairs: readonly FilePair[], options: DiffOptions): FileOutcome[] {
  const step = progressOf("Comparing", pairs.length);
  const errors = new Set<string>();
  const outcomes = pairs.flatMap((pair) => {
    step(pair.name);
    try {
      return comparePair(pair, options);
    } catch (error) {
      if (!(error instanceof BadSchema)) throw error;
      errors.add(error.message);
      return [];
    }
  });
  if (errors.size > 0) throw new AggregateError([...errors].map((message) => new BadSchema(message)));

  // Of the files that reach one break, report the one with the shortest pointer: that is the file which was edited.
  const nearest = new Map<string | undefined, FileOutcome>();
  const depthOf = ({ pointer }: FileOutcome) => pointer.split("/").length;
  for (const outcome of outcomes.toSorted((a, b) => depthOf(a) - depthOf(b)))
    if (!nearest.has(outcome.identity)) nearest.set(outcome.identity, outcome);
  return outcomes.filter(({ identity, schema }) => !identity || nearest.get(identity)!.schema === schema);
}

function comparePair(pair: FilePair, options: DiffOptions): FileOutcome[] {
  const sides = { old: pair.old(), new: pair.new() };
  if (!sides.new && options.for === "output") stderr.note(`${pair.name} was removed, which breaks input.`);
  try {
    // An added file accepts more than none did, which breaks nothing. It is still read, to report a bad one.
    const verdicts = compare(sides.old ? sides.old.schema : false, sides.new ? sides.new.schema : REMOVED, {
      ...options,
      ...(!sides.old && { for: "input" }),
      old: sides.old?.options,
      new: sides.new?.options,
    });
    const directions = options.for ? [options.for] : (["input", "output"] as const);
    const outcomes =
      sides.old && sides.new
        ? withDoubts(verdicts, [sides.old.loaded(), sides.new.loaded()], directions)
        : verdicts;
    return outcomes.map((outcome) => {
      const { origin, breaks, message, witness } = outcome;
      const order = breaks === "input" ? [sides.old, sides.new] : [sides.new, sides.old];
      const places = witness && origin?.map((locations, at) => locations.map(order[at]!.placeOf));
      return { ...outcome, schema: pair.name, identity: places && JSON.stringify([breaks, message, places]) };
    });
  } catch (error) {
    if (!(error instanceof InvalidSchemaError)) throw error;
    if (error.cause instanceof BadSchema) throw error.cause;
    throw new BadSchema(`${sides[error.side]!.label}: ${inTermsOfFlags(error.cause)}`);
  }
}
