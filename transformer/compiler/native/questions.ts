import type * as native from "typescript-7/sync";

export type Asking<Answer> = native.APIRequestGenerator<Answer>;

/** One kind of question to TypeScript 7, each of whose answers is fetched once. */
export interface Question<Subject, Answer> {
  ask(subject: Subject): Answer;
  /** Notes that this is likely to be asked, so that it can be sent along with the next request. */
  expect(subject: Subject): void;
}

/** Guesses that may be fetched for each answer that was really asked for. It bounds the waste. */
const GUESSES_PER_USE = 8;
const MAX_BATCH = 1000;

/** Every request to TypeScript 7 is a round trip to another process, so they are sent in batches. */
export class Questions {
  private readonly guesses: (() => Asking<void>)[] = [];
  private credit = 100;

  constructor(private readonly api: Pick<native.API, "batch">) {}

  /** `onAnswer` may expect more. Subjects with one `keyOf` have one answer. */
  define<Subject, Answer>(
    fetch: (subject: Subject) => Asking<Answer>,
    onAnswer?: (answer: Answer, subject: Subject) => void,
    keyOf: (subject: Subject) => unknown = (subject) => subject,
  ): Question<Subject, Answer> {
    const answers = new Map<unknown, Answer>();
    const expected = new Set<unknown>();
    const used = new Set<unknown>();

    function* answer(subject: Subject, key: unknown): Asking<void> {
      const found = yield* fetch(subject);
      answers.set(key, found);
      onAnswer?.(found, subject);
    }

    function* guess(subject: Subject, key: unknown): Asking<void> {
      try {
        if (!used.has(key)) yield* answer(subject, key);
      } catch {
        // If the answer is ever needed, asking for it will throw.
      }
    }

    return {
      ask: (subject) => {
        const key = keyOf(subject);
        if (!used.has(key)) this.credit += GUESSES_PER_USE;
        used.add(key);
        if (!answers.has(key)) this.send(answer(subject, key));
        return answers.get(key)!;
      },
      expect: (subject) => {
        const key = keyOf(subject);
        if (expected.has(key) || used.has(key)) return;
        expected.add(key);
        this.guesses.push(() => guess(subject, key));
      },
    };
  }

  private send(needed: Asking<void>): void {
    // The latest guesses are the nearest to where the mapper is.
    const guessed = this.guesses.splice(Math.max(0, this.guesses.length - Math.min(this.credit, MAX_BATCH)));
    this.credit -= guessed.length;
    this.api.batch(needed, ...guessed.map((start) => start()));
  }
}
