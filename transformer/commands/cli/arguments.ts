/** A command line that fits its command's flags. */
export class Arguments {
  constructor(
    readonly operands: readonly string[],
    private readonly given: ReadonlyMap<string, readonly string[]>,
  ) {}

  /** Every value of a flag that repeats. */
  list(name: string): readonly string[] {
    return this.given.get(name) ?? [];
  }

  text(name: string): string | undefined {
    return this.list(name).at(-1);
  }

  isOn(name: string): boolean {
    return this.text(name) === "true";
  }
}
