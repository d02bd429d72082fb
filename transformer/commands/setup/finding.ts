import type { ProjectSetup } from "./project-setup.js";

/** Something that keeps calls from being transformed, or that lets their schemas go stale. */
export interface Finding {
  /** What is `optional` is done by `init`, and not missed by `doctor`. */
  severity: "error" | "warning" | "optional";
  cause: string;
  cure: string;
  /** Applies the cure, and says what it did. */
  mend?(): string;
}

export type Check = (setup: ProjectSetup) => Finding[];

/** Whether a version such as `5.9.3` is at least `major.minor`. */
export function isAtLeast(version: string, major: number, minor = 0): boolean {
  const [first = 0, second = 0] = version.split(".").map(Number);
  return first > major || (first === major && second >= minor);
}
