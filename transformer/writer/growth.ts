import { type Vertex, LIST_OR_UNION } from "../graph/graph.js";
import { MAX_TYPES } from "./limits.js";

/** A vertex on the path from the root, and whether the walk has other new vertices to enter from it. */
export interface Ancestor {
  vertex: Vertex;
  hasMoreToVisit: boolean;
}

/** Smaller sizes say little about a rate, and are not worth asking the compiler for a vertex's generic. */
const SMALLEST_SAMPLE = 8;
const SMALLEST_BASIS = 1000;
const SLOWEST_GROWTH = 1.5;

/**
 * Notices a generic that multiplies at each level, as `type Tree<N> = { l: Tree<[...N, 0]>; r: Tree<[...N, 1]> }`
 * does down to some depth. The compiler alone needs seconds and half a gigabyte to make `MAX_TYPES` instances,
 * so the size is worked out from the levels that a depth-first walk finishes first.
 */
export class GrowthWatch {
  /** For each generic: its largest instance so far, with the ratio of its size to that of the one inside it. */
  private readonly largest = new Map<string, { start: number; size: number; growth?: number }>();

  /**
   * Notes that `vertex`, which was visit number `start`, has led to `size` new vertices. Gives whether the
   * instances around it will pass the limit at this rate.
   */
  isRunaway(vertex: Vertex, start: number, size: number, ancestors: () => Ancestor[]): boolean {
    const family = size < SMALLEST_SAMPLE ? undefined : vertex.family();
    if (family === undefined || family === LIST_OR_UNION) return false;
    const inner = this.largest.get(family);
    if (inner && inner.size >= size) return false;
    const growth = inner && inner.start > start ? size / inner.size : undefined;
    this.largest.set(family, { start, size, growth });

    // Growth that slows down is polynomial, and may well end within the limit.
    if (!growth || growth < SLOWEST_GROWTH || growth < 0.9 * (inner!.growth ?? 0) || size < SMALLEST_BASIS)
      return false;
    return size * growth ** branchingLevels(ancestors(), family) > MAX_TYPES;
  }
}

/** Fewer types than this are quickly made, and fewer equal rows may be chance. */
const SMALLEST_TABLE = 10_000;
const FEWEST_ROWS = 3;
const SAMPLED_ROWS = 8;

/** Notices a wide table such as `{ [A in Keys]: { [B in Keys]: Cell<A, B> } }`, from its first rows. */
export class RowWatch {
  /** For each parent: how many of its latest children have each led to `size` new vertices. */
  private readonly runs = new Map<Vertex, { size: number; rows: number; isJudged: boolean }>();

  /**
   * Notes that `row`, a child of `parent`, has led to `size` new vertices, of `total` so far. Gives whether the
   * children that are still to come will pass the limit, if they are like these.
   */
  isRunaway(parent: Vertex, row: Vertex, size: number, total: number, rowsToCome: () => Vertex[]): boolean {
    if (size < SMALLEST_SAMPLE) return false;
    const last = this.runs.get(parent);
    const run = last?.size === size ? last : { size, rows: 0, isJudged: false };
    this.runs.set(parent, run);
    if (++run.rows < FEWEST_ROWS || run.rows * size < SMALLEST_TABLE || run.isJudged) return false;
    run.isJudged = true;

    const rows = rowsToCome();
    const family = row.family();
    if (total + rows.length * size <= MAX_TYPES || family === undefined || family === LIST_OR_UNION)
      return false;
    const step = Math.ceil(rows.length / SAMPLED_ROWS);
    return rows.every((other, at) => (rows.length - 1 - at) % step > 0 || other.family() === family);
  }
}

/** How many instances of a generic on the path have another branch to come. */
function branchingLevels(ancestors: readonly Ancestor[], family: string): number {
  let levels = 0;
  let branches = false;
  for (const { vertex, hasMoreToVisit } of [...ancestors].reverse()) {
    branches ||= hasMoreToVisit;
    if (vertex.family() !== family) continue;
    if (branches) levels++;
    branches = false;
  }
  return levels;
}
