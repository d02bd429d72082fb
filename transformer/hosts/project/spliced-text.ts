import type { Splice } from "../../emit/splices.js";

/** A text after its splices, which remembers where each part came from. */
export class SplicedText {
  readonly text: string;
  /** Each splice's span before and after. */
  private readonly before: Span[] = [];
  private readonly after: Span[] = [];

  constructor(
    readonly original: string,
    splices: readonly Splice[],
  ) {
    let text = "";
    let copied = 0;
    for (const splice of splices) {
      text += original.slice(copied, splice.start);
      this.before.push(splice);
      this.after.push({ start: text.length, end: text.length + splice.text.length });
      text += splice.text;
      copied = splice.end;
    }
    this.text = text + original.slice(copied);
  }

  toOriginal(offset: number): number {
    return carry(offset, this.after, this.before);
  }

  fromOriginal(offset: number): number {
    return carry(offset, this.before, this.after);
  }
}

interface Span {
  start: number;
  end: number;
}

/** An offset inside a span goes to the start of its counterpart, and any other keeps its distance. */
function carry(offset: number, from: readonly Span[], to: readonly Span[]): number {
  const at = lastStartingBy(from, offset);
  if (at < 0) return offset;
  const beyond = offset - from[at]!.end;
  return beyond < 0 ? to[at]!.start : to[at]!.end + beyond;
}

/** The index of the last of the sorted `items` that starts at or before `offset`, or -1. */
export function lastStartingBy(items: readonly { start: number }[], offset: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle]!.start <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
