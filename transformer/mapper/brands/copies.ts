import type { Copy, Correction, Meeting, Node, Type } from "../../compiler/port.js";
import { lazy, memoize, remember } from "../../memoize.js";
import type { Trails } from "../trails/store.js";
import type { InCopy } from "../trails/trail.js";
import type { Brands } from "./brands.js";
import { correctionsAt } from "./corrections.js";
import { Proofs } from "./proofs.js";

/** The copy that a type's tags are read from. */
export interface ChosenCopy {
  copy: Copy;
  /** Whether the type may be inferred from values, which the two programs can merge in different ways. */
  isInferred: boolean;
}

/**
 * The branded copies of one program. Most types are read from the uncorrected one. Where the checker has given a
 * value a brand that is not true of it, a type that is inferred from that value gets a corrected copy of its own.
 */
export class Copies {
  private readonly uncorrected = lazy(() => this.trails.compiler.brandedCopy(this.brands.all()));
  private readonly corrected = new Map<string, Copy>();
  private readonly proofsIn = memoize(
    (copy: Copy) =>
      new Proofs(
        copy,
        memoize((type: Type) => this.brands.constraintsOn(copy, type)),
      ),
  );

  private readonly finder = lazy(() =>
    this.trails.compiler.meetingFinder({
      mayHaveTags: (expression) => {
        const type = this.uncorrected().typeOfValue(expression);
        return type !== undefined && this.proofsIn(this.uncorrected()).allIn(type).length > 0;
      },
      isGeneric: (call) =>
        this.uncorrected()
          .inferredArguments(call)
          .some(({ shapesResult }) => shapesResult),
    }),
  );

  private readonly findingsIn = memoize((copy: Copy) =>
    memoize((meeting: Meeting) => correctionsAt({ copy, proofs: this.proofsIn(copy) }, meeting)),
  );

  private readonly forOrigins = memoize((origins: readonly Node[]): ChosenCopy | undefined => {
    const { compiler, reading } = this.trails;
    const hasBrands = this.brands.all().length > 0 || compiler.mayAnnotateLists();
    if (!hasBrands && !compiler.mayUseAnnotated()) return undefined;
    const meetings = reading.dropsConstraints ? undefined : this.finder().meetingsBehind(origins);
    if (meetings) return { copy: this.correctedAt(meetings, this.uncorrected()), isInferred: true };
    return hasBrands ? { copy: this.uncorrected(), isInferred: false } : undefined;
  });

  constructor(
    private readonly trails: Trails,
    private readonly brands: Brands,
  ) {}

  /** The copy to ask about a place. A program without tags has none. */
  at(inCopy: InCopy | undefined): ChosenCopy | undefined {
    return inCopy?.origins.length ? this.forOrigins(inCopy.origins) : undefined;
  }

  /** One correction can call for another further on, so this repeats until a copy needs none. */
  private correctedAt(meetings: readonly Meeting[], copy: Copy): Copy {
    const { compiler } = this.trails;
    const corrections = new Map<Node, Correction>(copy.corrections);
    const findings = meetings
      .flatMap(this.findingsIn(copy))
      .filter(([node]) => copy.corrections.get(node) !== "unproven");
    if (findings.length === 0) return copy;
    // A value counts as covered only once the types that might cover it are final.
    const urgent = findings.filter(([, correction]) => correction !== "covered");
    for (const [node, correction] of urgent.length > 0 ? urgent : findings) {
      // A correction that did not help, or two that disagree, leave only the constraints to be dropped.
      const hasFailed = copy.corrections.has(node) || (corrections.get(node) ?? correction) !== correction;
      corrections.set(node, hasFailed ? "unproven" : correction);
    }
    const key = [...corrections]
      .map(([node, correction]) => `${compiler.idOf(node)} ${correction}`)
      .sort()
      .join();
    const next = remember(this.corrected, key, () => compiler.brandedCopy(this.brands.all(), corrections));
    return this.correctedAt(meetings, next);
  }
}
