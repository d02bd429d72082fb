/** Sees to it that a user's function runs once for a value in one check, though both engines may ask for it. */
export class OncePerCheck {
  /** Whether any function is wrapped. If none is, `during` is not needed. */
  isUsed = false;
  private results: Map<unknown, Map<unknown, unknown>> | undefined;

  wrap<Value, Result>(run: (value: Value) => Result): (value: Value) => Result {
    this.isUsed = true;
    return (value) => {
      if (!this.results) return run(value);
      let known = this.results.get(run);
      if (!known) this.results.set(run, (known = new Map()));
      if (!known.has(value)) known.set(value, run(value));
      return known.get(value) as Result;
    };
  }

  during<Result>(check: () => Result): Result {
    const outer = this.results;
    this.results = new Map();
    try {
      return check();
    } finally {
      this.results = outer;
    }
  }
}
