/** Ends the question at hand, whose answer is then unknown. The message is the reason. */
export class GaveUp extends Error {}

/** No question may take more than this share of the steps, so that a hard one leaves some for the others. */
const SHARE_OF_A_QUESTION = 1 / 4;

/** Counts work in steps and not in time, so that every machine gives the same result. */
export class Budget {
  private spent = 0;
  private allowed = Infinity;

  constructor(private readonly limit: number) {}

  get reason(): string {
    return `it takes more work than the limit of ${this.limit} steps allows`;
  }

  /** The part of the limit that is used up. */
  get share(): number {
    return this.spent / this.limit;
  }

  beginQuestion(): void {
    this.allowed = Math.min(this.limit, this.spent + this.limit * SHARE_OF_A_QUESTION);
  }

  spend(steps = 1): void {
    this.spent += steps;
    if (this.spent > this.allowed) throw new GaveUp(this.reason);
  }
}
