import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodeText } from "../runtime/text.js";
import { memoize } from "./memoize.js";

export interface Manifest {
  name?: string;
  private?: boolean;
  dependencies?: object;
  peerDependencies?: object;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
}

/** The nearest package.json that has a name. */
export const manifestAt: (directory: string) => Manifest | undefined = memoize((directory: string) => {
  const parent = dirname(directory);
  const manifest = parsed(textIfAny(join(directory, "package.json")));
  return manifest?.name ? manifest : parent === directory ? undefined : manifestAt(parent);
});

function parsed(text: string): Manifest | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function textIfAny(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch {
    return "";
  }
}
