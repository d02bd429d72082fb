// A key that a template has dressed up, as in `on${Capitalize<Key>}`, still tells which option a member came from.
import type { Declaration } from "../../compiler/port.js";
import { literalText } from "./shortlist.js";
import { type Trail, type Trails, unresolvedIn } from "./trail.js";

export function filledTemplate(trails: Trails, texts: readonly string[], holes: readonly Trail[]): Trail {
  const values = holes.map((hole) => literalText(trails, hole));
  if (values.includes(undefined)) return holes.map(unresolvedIn).find(Boolean) ?? trails.lost;
  return trails.key({ name: texts.map((text, at) => text + (values[at] ?? "")).join("") });
}

const CASINGS = new Map<string, (text: string) => string>([
  ["Uppercase", (text) => text.toUpperCase()],
  ["Lowercase", (text) => text.toLowerCase()],
  ["Capitalize", (text) => text.charAt(0).toUpperCase() + text.slice(1)],
  ["Uncapitalize", (text) => text.charAt(0).toLowerCase() + text.slice(1)],
]);

/** `undefined` unless this is `Uppercase` or one of its kin, on one literal. */
export function recased(
  trails: Trails,
  { origin, name }: Declaration,
  operand: Trail | undefined,
): Trail | undefined {
  const change = origin === "library" ? CASINGS.get(name) : undefined;
  const text = change && operand && literalText(trails, operand);
  return text === undefined ? undefined : trails.key({ name: change!(text) });
}
