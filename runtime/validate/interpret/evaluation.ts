import { pathTo, type Cursor } from "./cursor.js";
import { isContainer, keysOf, toPointer, typeOf, type Key } from "../json.js";
import { assertionSteps } from "../keywords/assertions.js";
import {
  allOfStep,
  anyOfStep,
  conditionalStep,
  notStep,
  oneOfStep,
  referenceStep,
} from "../keywords/combinators.js";
import { containsStep, itemsStep } from "../keywords/items.js";
import { type Evaluated, type Fault, Faults, type Interpreter, type Step } from "../keywords/keyword.js";
import { dependentSchemasStep, everyMemberStep, namedMembersStep } from "../keywords/members.js";
import { typeStep } from "../keywords/type.js";
import { unevaluatedStep } from "../keywords/unevaluated.js";
import { SITE, type SchemaNode } from "../load/node.js";
import { isNever } from "../../schema/schema.js";
import type { ValidationEvent, ValidatorOptions } from "../options.js";
import type { PreparedSchema } from "../prepared-schema.js";
import type { Vocabulary } from "../vocabulary.js";

type StepMaker = (node: SchemaNode, vocabulary: Vocabulary) => Step<never> | undefined;

// In the order in which their faults are reported.
const ON_ARRAYS: StepMaker[] = [itemsStep, containsStep];
const ON_OBJECTS: StepMaker[] = [namedMembersStep, everyMemberStep, dependentSchemasStep];
const ON_ALL: StepMaker[] = [referenceStep, allOfStep, anyOfStep, oneOfStep, conditionalStep, notStep];

/** What a node asks of the values that have the same type as `sample`. */
function stepsOf(node: SchemaNode, sample: unknown, vocabulary: Vocabulary): Step[] {
  const refusal = typeStep(node, sample);
  if (refusal) return [refusal];
  if (isNever(node)) return [(_run, cursor, faults) => faults.add({ keyword: "not", node, cursor })];
  const type = typeOf(sample);
  const [makers, rest] =
    type === "array"
      ? [ON_ARRAYS, node.unevaluatedItems]
      : type === "object"
        ? [ON_OBJECTS, node.unevaluatedProperties]
        : [[]];
  const steps = [
    ...assertionSteps(node, type, vocabulary),
    ...[...makers, ...ON_ALL].flatMap((make) => (make(node, vocabulary) as Step | undefined) ?? []),
  ];
  return rest ? [unevaluatedStep(rest, steps)] : steps;
}

/** Gives the faults of a value the node's `@errorMessage`. That of a node further out takes its place. */
function withMessage({ "~message": message }: SchemaNode, steps: Step[]): Step[] {
  if (message === undefined) return steps;
  return steps.map((step) => (run, cursor, faults, evaluated) => {
    const before = faults.list.length;
    step(run, cursor, faults, evaluated);
    for (const fault of faults.list.slice(before)) if (fault.cursor === cursor) fault.message = message;
  });
}

/** Generated tests are asked only this far down, since each of them reads again all that lies below it. */
const DEEPEST_TEST = 8;

/** One walk of data against a schema. It is slower than generated code, and can say what is wrong. */
export class Evaluation implements Interpreter {
  /** Without these, unions within a recursive schema take time exponential in the depth of the data. */
  private verdicts: Map<SchemaNode, Map<object, boolean | Set<Key>>> | undefined;

  constructor(
    readonly prepared: PreparedSchema,
    private readonly listener?: ValidatorOptions["listener"],
  ) {}

  faults(node: SchemaNode, cursor: Cursor, limit: number): Fault[] {
    const faults = new Faults(limit);
    this.apply(node, cursor, faults);
    return faults.list;
  }

  fits(node: SchemaNode, cursor: Cursor): boolean {
    const faults = new Faults(0);
    this.apply(node, cursor, faults);
    return faults.count === 0;
  }

  /** The members or items that fall to the node's `unevaluated*` keyword. */
  leftOver(node: SchemaNode, cursor: Cursor): Key[] {
    const evaluated = new Set<Key>();
    const others = { ...node, unevaluatedItems: undefined, unevaluatedProperties: undefined };
    this.apply(others, cursor, new Faults(Infinity), evaluated);
    return keysOf(cursor.value as object).filter((key) => !evaluated.has(key));
  }

  apply(node: SchemaNode, cursor: Cursor, faults: Faults, evaluated?: Evaluated): void {
    if (faults.isFull) return;
    const { steps: known, tests, vocabulary } = this.prepared;
    // The root comes here only after its own test has failed.
    if (cursor.depth > 0 && cursor.depth <= DEEPEST_TEST && !evaluated) {
      const verdict = tests.get(node)?.(cursor.value, cursor.depth);
      if (verdict) return;
      if (verdict === false && faults.limit === 0) return faults.add({ keyword: "not", node, cursor });
    }
    let byType = known.get(node);
    if (!byType) known.set(node, (byType = {}));
    const steps = (byType[typeOf(cursor.value) ?? "other"] ??= withMessage(
      node,
      stepsOf(node, cursor.value, vocabulary),
    ));
    for (let at = 0; at < steps.length && !faults.isFull; at++) steps[at]!(this, cursor, faults, evaluated);
  }

  follow(target: SchemaNode, cursor: Cursor, faults: Faults, evaluated: Evaluated): void {
    this.announce("reference", "$ref", target, cursor);
    const { value } = cursor;
    if (!isContainer(value)) return this.apply(target, cursor, faults);

    let verdicts = (this.verdicts ??= new Map()).get(target);
    if (!verdicts) this.verdicts.set(target, (verdicts = new Map()));
    let verdict = verdicts.get(value);
    if (verdict === false && faults.limit === 0) return faults.add({ keyword: "$ref", node: target, cursor });
    if (!verdict || (verdict === true && evaluated)) {
      const before = faults.count;
      const keys = evaluated && new Set<Key>();
      this.apply(target, cursor, faults, keys);
      verdicts.set(value, (verdict = faults.count === before && (keys ?? true)));
    }
    if (typeof verdict === "object") for (const key of verdict) evaluated?.add(key);
  }

  tell(fits: boolean, keyword: ValidationEvent["keyword"], branch: SchemaNode, cursor: Cursor): void {
    this.announce(fits ? "match" : "mismatch", keyword, branch, cursor);
  }

  private announce(
    type: ValidationEvent["type"],
    keyword: ValidationEvent["keyword"],
    node: SchemaNode,
    cursor: Cursor,
  ): void {
    this.listener?.({
      type,
      keyword,
      value: cursor.value,
      pointer: `#${toPointer(pathTo(cursor))}`,
      schemaPointer: node[SITE].location,
    });
  }
}
