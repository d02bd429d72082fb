/** Ends the work on a goal, whose answer is then unknown. The message is the reason. */
export class GaveUp extends Error {}

export class OutOfSteps extends GaveUp {}

/** No goal may take more than this share of the steps, so that a hard one leaves some for the others. */
const SHARE_OF_A_GOAL = 1 / 4;

/** Counts work in steps and not in time, so that every machine gives the same result. */
export class Budget {
  spent = 0;
  private allowed = Infinity;

  constructor(readonly limit: number) {}

  get reason(): string {
    return `it takes more work than the limit of ${this.limit} steps allows`;
  }

  /** Grants the steps of one goal. */
  renew(): void {
    this.allowed = Math.min(this.limit, this.spent + this.limit * SHARE_OF_A_GOAL);
  }

  /** Whether work that began at `start` has used most of what was granted. */
  isToBlame(start: number): boolean {
    return this.spent - start > (this.limit * SHARE_OF_A_GOAL) / 2;
  }

  spend(steps = 1): void {
    this.spent += steps;
    if (this.spent > this.allowed) throw new OutOfSteps(this.reason);
  }
}
