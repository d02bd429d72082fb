import { stderr } from "./terminal.js";

/** Milliseconds between two updates. Writing to a terminal is slow, and nobody reads faster. */
const INTERVAL = 100;

/**
 * Gives a function to call as each step of long work begins. On a terminal it keeps one line up to date,
 * such as `Mapping 12/340: User`, which the next output replaces. Anywhere else it prints nothing.
 */
export function progressOf(activity: string, total?: number): (detail?: string) => void {
  if (!stderr.isInteractive) return () => {};
  let steps = 0;
  let shownAt = -Infinity;
  return (detail) => {
    steps++;
    if (performance.now() - shownAt < INTERVAL) return;
    shownAt = performance.now();
    const position = total === undefined ? `${steps}` : `${steps}/${total}`;
    stderr.progress(`${activity} ${position}${detail ? `: ${detail}` : ""}`);
  };
}
