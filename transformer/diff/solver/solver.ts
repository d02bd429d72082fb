import { TooDeep } from "../../../runtime/validate/cursor.js";
import { ANYTHING, VALUE_TYPES } from "../nodes.js";
import { type Answer, EMPTY, firstFound, type Goal, type Solving, type Unknown, unknown } from "./answer.js";
import { GaveUp } from "./budget.js";
import type { Context } from "./context.js";
import { search } from "./search.js";

/** A goal that is being solved. */
interface Frame {
  key: string;
  work: Solving;
  /** Its place in `assumed`, and the earliest place there that its answer has relied on. */
  place: number;
  reliesOn: number;
}

/**
 * Finds a value that meets a goal, or proves that there is none.
 *
 * A goal that comes up again within itself is assumed to be empty: its smallest value, if it has any,
 * cannot hold another. The goals that this proves empty stay assumptions until the first one is settled.
 */
export class Solver {
  private readonly answers = new Map<string, Answer>();

  constructor(readonly context: Context) {}

  solve(goal: Goal): Answer {
    return this.attempt(() => this.run(this.solving(goal)));
  }

  /** Does work that asks for goals to be solved. It is unknown if it runs into a limit. */
  ask<Result>(work: Solving<Result>): Result | Unknown {
    return this.attempt(() => this.run(work));
  }

  private attempt<Result>(work: () => Result): Result | Unknown {
    this.context.budget.beginQuestion();
    try {
      return work();
    } catch (error) {
      if (error instanceof GaveUp) return unknown(error.message);
      if (error instanceof TooDeep) return unknown(`a witness ${error.message}`);
      if (error instanceof RangeError && /call stack/.test(error.message))
        return unknown("the schema is nested too deeply");
      throw error;
    }
  }

  private *solving(goal: Goal): Solving {
    return yield goal;
  }

  /** Keeps a stack of its own, since a chain of types can be longer than the call stack is deep. */
  private run<Result>(work: Solving<Result>): Result {
    const frames: Frame[] = [];
    const assumed: string[] = [];
    const places = new Map<string, number>();

    for (let answer: Answer | undefined; ;) {
      const frame = frames.at(-1);
      const step = (frame?.work ?? work).next(answer!);
      if (!step.done) {
        const key = this.keyOf(step.value);
        const place = key === undefined ? undefined : places.get(key);
        answer = key === undefined || place !== undefined ? EMPTY : this.answers.get(key);
        if (place !== undefined) frame!.reliesOn = Math.min(frame!.reliesOn, place);
        if (answer) continue;
        places.set(key!, assumed.length);
        frames.push({
          key: key!,
          work: this.byType(step.value),
          place: assumed.length,
          reliesOn: assumed.length,
        });
        assumed.push(key!);
        continue;
      }
      if (!frame) return step.value as Result;

      frames.pop();
      answer = step.value as Answer;
      if (answer.kind === "empty" && frame.reliesOn < frame.place) {
        const parent = frames.at(-1)!;
        parent.reliesOn = Math.min(parent.reliesOn, frame.reliesOn);
        continue;
      }
      for (const key of assumed.splice(frame.place)) {
        places.delete(key);
        if (answer.kind === "empty") this.answers.set(key, EMPTY);
      }
      this.answers.set(frame.key, answer);
    }
  }

  /** The same for goals that are written alike. `undefined` for one that holds a shape and its negation. */
  private keyOf(goal: Goal): string | undefined {
    const { shapes, budget } = this.context;
    budget.spend();
    const anything = shapes.idOf(ANYTHING);
    const ids = new Set([anything, ...goal.map((node) => shapes.idOf(node))]);
    for (const id of ids) if (ids.has(-id)) return undefined;
    return [...ids].sort((a, b) => a - b).join();
  }

  private byType(goal: Goal): Solving {
    const { context } = this;
    return firstFound(VALUE_TYPES, function* (type) {
      const all = context.caseOf(goal, type);
      return all ? yield* search(all, context) : EMPTY;
    });
  }
}
