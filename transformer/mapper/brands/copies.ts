import type { Copy, Correction, Meeting, Node, Type } from "../../compiler/port.js";
import { lazy, memoize, remember } from "../../memoize.js";
import type { Trails } from "../trails/store.js";
import type { InCopy } from "../trails/trail.js";
import type { Brands } from "./brands.js";
import { correctionsAt } from "./corrections.js";
import { Proofs } from "./proofs.js";

/** The copy that answers for a type. */
export interface Answering {
  copy: Copy;
  /** Whether the type may be inferred from values, which the two programs can merge in different ways. */
  isInferred: boolean;
}

/**
 * The branded copies of one program. Most types are answered by the plain one. A type that is inferred from values
 * which the checker merged wrongly gets a copy with corrections, and those depend on that type alone.
 */
export class Copies {
  private readonly plain = lazy(() => this.trails.compiler.brandedCopy(this.brands.all()));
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
        const type = this.plain().typeOfValue(expression);
        return type !== undefined && this.proofsIn(this.plain()).allIn(type).length > 0;
      },
      isGeneric: (call) =>
        this.plain()
          .inferredArguments(call)
          .some(({ shapesResult }) => shapesResult),
    }),
  );

  private readonly findingsIn = memoize((copy: Copy) =>
    memoize((meeting: Meeting) => correctionsAt({ copy, proofs: this.proofsIn(copy) }, meeting)),
  );

  private readonly forOrigins = memoize((origins: readonly Node[]): Answering | undefined => {
    const { compiler, reading } = this.trails;
    const hasBrands = this.brands.all().length > 0 || compiler.mayAnnotateLists();
    if (!hasBrands && !compiler.mayUseAnnotated()) return undefined;
    const meetings = reading.dropsConstraints ? undefined : this.finder().meetingsBehind(origins);
    if (meetings) return { copy: this.correctedAt(meetings, this.plain()), isInferred: true };
    return hasBrands ? { copy: this.plain(), isInferred: false } : undefined;
  });

  constructor(
    private readonly trails: Trails,
    private readonly brands: Brands,
  ) {}

  /** A program without tags has no copy. */
  at(inCopy: InCopy | undefined): Answering | undefined {
    return inCopy?.origins.length ? this.forOrigins(inCopy.origins) : undefined;
  }

  /** One correction can call for another further on, so this repeats until a copy needs none. */
  private correctedAt(meetings: readonly Meeting[], copy: Copy): Copy {
    const { compiler } = this.trails;
    const corrections = new Map<Node, Correction>(copy.corrections);
    let isCorrect = true;
    for (const [node, correction] of meetings.flatMap(this.findingsIn(copy))) {
      if (corrections.get(node) === "unproven") continue;
      const hasFailed = copy.corrections.has(node) || (corrections.get(node) ?? correction) !== correction;
      corrections.set(node, hasFailed ? "unproven" : correction);
      isCorrect = false;
    }
    if (isCorrect) return copy;
    const key = [...corrections]
      .map(([node, correction]) => `${compiler.idOf(node)} ${correction}`)
      .sort()
      .join();
    const next = remember(this.corrected, key, () => compiler.brandedCopy(this.brands.all(), corrections));
    return this.correctedAt(meetings, next);
  }
}
