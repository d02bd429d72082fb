import {
  type Document as Parsed,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseAllDocuments,
  visit,
} from "yaml";
import { fromPointer } from "../../../runtime/validate/json.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import type { Document } from "./document.js";
import type { Located, Position } from "./positions.js";

/** Uses of one anchor, counting those through other aliases. Nine nested lists of nine would be 387 million. */
const MAX_ALIAS_USES = 10_000;

/** YAML 1.2 with merge keys. A date stays a string even under `%YAML 1.1`, as JSON has no other form for it. */
const OPTIONS = {
  schema: "core",
  merge: true,
  resolveKnownTags: false,
  prettyErrors: false,
  logLevel: "error",
} as const;

/** The documents of a YAML text, but for those with nothing in them, as after a last `---`. */
export function yamlDocumentsIn(text: string): Document[] {
  const lineCounter = new LineCounter();
  const positionAt = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { line: Math.max(line, 1), column: col };
  };

  return parseAllDocuments(text, { ...OPTIONS, lineCounter }).flatMap((parsed): Document | [] => {
    const faultAt = (offset: number, reason: string) => ({ fault: { ...positionAt(offset), reason } });
    const [error] = parsed.errors;
    if (error) return faultAt(error.pos[0], `is not YAML: ${printable(error.message)}`);
    const [start = 0, end = 0] = parsed.contents?.range ?? [];
    if (start === end) return [];
    try {
      const misfit = firstMisfit(parsed);
      if (misfit) return faultAt(...misfit);
      const value: unknown = parsed.toJS({ maxAliasCount: MAX_ALIAS_USES });
      return {
        value,
        locate: (pointers) => new Map(pointers.map((it) => [it, locate(parsed, it, positionAt)])),
      };
    } catch (thrown) {
      const { message } = thrown as Error;
      return faultAt(
        start,
        /alias count/.test(message) ? TOO_MANY_ALIASES : `is not YAML: ${printable(message)}`,
      );
    }
  });
}

const TOO_MANY_ALIASES = `has aliases that repeat one value more than ${MAX_ALIAS_USES} times`;

/** The first thing that YAML can say and JSON cannot, with its offset. */
function firstMisfit(parsed: Parsed): [offset: number, reason: string] | undefined {
  let misfit: [number, string] | undefined;
  const anchored = new Map<string, unknown>();
  visit(parsed, {
    Node(key, node, ancestors) {
      if (node.anchor) anchored.set(node.anchor, node);
      const value = isAlias(node) ? anchored.get(node.source) : node;
      let what: string | undefined;
      if (value === undefined) what = "an alias without an anchor before it";
      else if (ancestors.includes(value as typeof node)) what = "a value that contains itself";
      else if (key === "key" && !isScalar(value)) what = "a key that is a list or a mapping";
      else if (isScalar(value) && typeof value.value === "number" && !Number.isFinite(value.value))
        what = "a number that is not finite";
      if (what) misfit = [node.range?.[0] ?? 0, `has ${what}, which JSON cannot hold`];
      return what ? visit.BREAK : undefined;
    },
  });
  return misfit;
}

/** A value that an alias or a merge key brings in is found where it is written. */
function locate(parsed: Parsed, pointer: string, positionAt: (offset: number) => Position): Located {
  const open = (node: unknown) => (isAlias(node) ? node.resolve(parsed) : node);

  function childOf(parent: unknown, step: string): { key?: unknown; value: unknown } | undefined {
    const node = open(parent);
    if (isSeq(node)) return { value: node.items[Number(step)] };
    if (!isMap(node)) return undefined;
    const nameOf = (key: unknown) => (open(key) as { value?: unknown } | null)?.value ?? "";
    const own = node.items.find(({ key }) => String(nameOf(key)) === step);
    if (own) return own;
    for (const { key, value } of node.items) {
      if (typeof nameOf(key) !== "symbol") continue;
      const merged = open(value);
      for (const source of isSeq(merged) ? merged.items : [merged]) {
        const found = childOf(source, step);
        if (found) return found;
      }
    }
    return undefined;
  }

  let found: NonNullable<ReturnType<typeof childOf>> = { value: parsed.contents };
  for (const step of fromPointer(pointer)) found = childOf(found.value, step) ?? found;
  const positionOf = (node: unknown) => (isNode(node) && node.range ? positionAt(node.range[0]) : undefined);
  return { name: positionOf(found.key), value: positionOf(found.value) ?? positionOf(found.key) };
}
