/** The candidate that `word` is most likely a slip for, if any is within `tolerance` edits. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  tolerance: number = Math.max(2, Math.floor(word.length / 3)),
): string | undefined {
  let best: string | undefined;
  let limit = tolerance;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance <= limit) [best, limit] = [candidate, distance - 1];
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  const completion =
    word.length > 3 ? all.findLast((candidate) => candidate.startsWith(`${word}-`)) : undefined;
  const guess = completion ?? nearest(word, all);
  return guess === undefined ? "" : ` Did you mean "${guess}"?`;
}

/** Insertions, deletions, changes and swaps of neighbours each count as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = rows[i - 1]![j - 1]! + Number(a[i - 1] !== b[j - 1]);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        change,
        row[j - 1]! + 1,
        rows[i - 1]![j]! + 1,
        swapped ? rows[i - 2]![j - 2]! + 1 : change,
      );
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}
