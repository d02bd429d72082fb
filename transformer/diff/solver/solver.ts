import { TooDeep } from "../../../runtime/validate/interpret/cursor.js";
import { ANYTHING } from "../nodes.js";
import { type Answer, EMPTY, type Goal, type Solving, type Unknown, unknown } from "./answer.js";
import { GaveUp, OutOfSteps } from "./budget.js";
import type { SolverContext } from "./context.js";
import { searchAll } from "./search.js";

/** A goal that is being solved. */
interface Frame {
  key: string;
  work: Solving;
  /** The steps that were spent before it began. */
  start: number;
  /** Its place among the assumptions, and the earliest place there that its answer has relied on. */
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
  /** A stack of its own, since a chain of types can be longer than the call stack is deep. */
  private readonly frames: Frame[] = [];
  private readonly assumptions: string[] = [];
  private readonly places = new Map<string, number>();

  constructor(readonly context: SolverContext) {}

  solve(goal: Goal): Answer {
    return this.run(
      (function* (): Solving {
        return yield goal;
      })(),
    );
  }

  /** Does work that asks for goals to be solved. It is unknown if the work itself runs into a limit. */
  run<Result>(work: Solving<Result>): Result | Unknown {
    const { frames, context } = this;
    context.budget.renew();
    for (let answer: Answer | undefined; ;) {
      try {
        const step = (frames.at(-1)?.work ?? work).next(answer!);
        if (!step.done) answer = this.begin(step.value);
        else if (frames.length > 0) answer = this.end(step.value as Answer);
        else return step.value as Result;
      } catch (error) {
        const failure = unknown(reasonOf(error));
        // The goal at hand may only have taken the last step of many.
        while (
          error instanceof OutOfSteps &&
          frames.length > 0 &&
          !context.budget.isToBlame(frames.at(-1)!.start)
        )
          this.withdraw(frames.pop()!);
        if (frames.length === 0) return failure;
        answer = this.end(failure);
        if (error instanceof OutOfSteps) context.budget.renew();
      }
    }
  }

  /** The answer, if it is known or assumed. Otherwise the goal gets a frame. */
  private begin(goal: Goal): Answer | undefined {
    const { context, frames } = this;
    const key = this.keyOf(goal);
    if (key === undefined) return EMPTY;
    if (this.places.has(key)) return this.relyOn(this.places.get(key)!);
    if (this.answers.has(key)) return this.answers.get(key);

    const work = searchAll(goal, context);
    const place = this.assumptions.push(key) - 1;
    this.places.set(key, place);
    frames.push({ key, work, start: context.budget.spent, place, reliesOn: place });
    return undefined;
  }

  private end(answer: Answer): Answer {
    const frame = this.frames.pop()!;
    if (answer.kind === "empty" && frame.reliesOn < frame.place) return this.relyOn(frame.reliesOn);
    const assumed = this.withdraw(frame);
    for (const key of answer.kind === "empty" ? assumed : [frame.key]) this.answers.set(key, answer);
    return answer;
  }

  private relyOn(place: number): Answer {
    const frame = this.frames.at(-1)!;
    frame.reliesOn = Math.min(frame.reliesOn, place);
    return EMPTY;
  }

  /** Takes back the assumptions that were made since a frame began, and gives them. */
  private withdraw(frame: Frame): string[] {
    const keys = this.assumptions.splice(frame.place);
    for (const key of keys) this.places.delete(key);
    return keys;
  }

  /** The same for goals that are written alike. `undefined` for one that holds a shape and its negation. */
  private keyOf(goal: Goal): string | undefined {
    const { shapes, budget } = this.context;
    budget.spend();
    const ids = new Set([ANYTHING, ...goal].map((node) => shapes.idOf(node)));
    for (const id of ids) if (ids.has(-id)) return undefined;
    return [...ids].sort((a, b) => a - b).join();
  }
}

/** Throws the error again, unless it says that a limit was met. */
function reasonOf(error: unknown): string {
  if (error instanceof GaveUp) return error.message;
  if (error instanceof TooDeep) return `a witness ${error.message}`;
  if (error instanceof RangeError && /call stack/.test(error.message))
    return "the schema is nested too deeply";
  throw error;
}
