// The keywords whose subschemas apply to the same value as their own schema does.
import { and, FALSE, literal, member, not, or, TRUE } from "../generate/code.js";
import type { Cursor } from "../interpret/cursor.js";
import { dispatchOf } from "../generate/dispatch.js";
import type { Key } from "../json.js";
import { TARGET, type SchemaNode } from "../load/node.js";
import { isNever } from "../../schema/schema.js";
import type { ValidationEvent } from "../options.js";
import { type CodeWriter, type Evaluated, Faults, type Interpreter, type Step } from "./keyword.js";

export function referenceStep({ [TARGET]: target }: SchemaNode): Step | undefined {
  return target && ((run, cursor, faults, evaluated) => run.follow(target, cursor, faults, evaluated));
}

export function allOfStep({ allOf }: SchemaNode): Step | undefined {
  if (!allOf) return undefined;
  return (run, cursor, faults, evaluated) => {
    for (const part of allOf) {
      const before = faults.count;
      run.apply(part, cursor, faults, evaluated);
      run.tell(faults.count === before, "allOf", part, cursor);
      if (faults.isFull) return;
    }
  };
}

/** Tries a branch, which leaves a trace only if it fits. */
function attempt(
  run: Interpreter,
  keyword: ValidationEvent["keyword"],
  branch: SchemaNode,
  cursor: Cursor,
  evaluated: Evaluated,
): boolean {
  const faults = new Faults(0);
  const keys = evaluated && new Set<Key>();
  run.apply(branch, cursor, faults, keys);
  const fits = faults.count === 0;
  if (fits && keys) for (const key of keys) evaluated.add(key);
  run.tell(fits, keyword, branch, cursor);
  return fits;
}

export function anyOfStep(node: SchemaNode): Step | undefined {
  const { anyOf } = node;
  if (!anyOf) return undefined;
  return (run, cursor, faults, evaluated) => {
    let isMet = false;
    for (const branch of anyOf) {
      isMet = attempt(run, "anyOf", branch, cursor, evaluated) || isMet;
      if (isMet && !evaluated) return;
    }
    if (!isMet) faults.add({ keyword: "anyOf", node, cursor });
  };
}

export function oneOfStep(node: SchemaNode): Step | undefined {
  const { oneOf } = node;
  if (!oneOf) return undefined;
  return (run, cursor, faults, evaluated) => {
    const matches = [...oneOf.keys()].filter((at) => attempt(run, "oneOf", oneOf[at]!, cursor, evaluated));
    const reason = () =>
      `must fit exactly one alternative, but fits ${matches.length} (at ${matches.join(", ")})`;
    if (matches.length !== 1)
      faults.add({ keyword: "oneOf", node, cursor, reason: matches.length > 1 ? reason : undefined });
  };
}

/** For `anyOf` whether a branch fits, and for `oneOf` how many do. A tag picks the branches worth trying. */
function branchesCode(
  branches: SchemaNode[],
  isCounted: boolean,
  variable: string,
  writer: CodeWriter,
): string {
  const join = (tests: string[]) => (isCounted ? `[${tests}].filter(Boolean).length` : or(tests));
  const dispatch = dispatchOf(branches);
  if (!dispatch) return join(branches.map((branch) => writer.test(branch, variable)));

  const cases = dispatch.groups.map(
    ({ values, branches }) =>
      values.map((value) => `case ${literal(value)}:`).join("") +
      `return ${(branches.length > 1 ? join : or)(branches.map((branch) => writer.test(branch, "v")))};`,
  );
  const byTag = writer.define(`if(v!=null)switch(${member(dispatch.tag)}){${cases.join("")}}return false`);
  const [tagged, untagged] = [writer.call(byTag, variable), dispatch.untagged];
  if (untagged.length === 0) return isCounted ? `+${tagged}` : tagged;
  const others = branchesCode(untagged, isCounted, variable, writer);
  return isCounted ? `${tagged}+${others}` : or([tagged, others]);
}

export function conditionalStep(node: SchemaNode): Step | undefined {
  const condition = node.if;
  if (!condition) return undefined;
  return (run, cursor, faults, evaluated) => {
    const keyword = attempt(run, "if", condition, cursor, evaluated) ? "then" : "else";
    const outcome = node[keyword];
    if (outcome && !attempt(run, keyword, outcome, cursor, evaluated)) faults.add({ keyword, node, cursor });
  };
}

export function notStep(node: SchemaNode): Step | undefined {
  const forbidden = node.not;
  if (!forbidden) return undefined;
  const reason = () => `must not fit the schema under "not"`;
  return (run, cursor, faults) => {
    if (run.fits(forbidden, cursor)) faults.add({ keyword: "not", node, cursor, reason });
  };
}

export function combinatorsCode(node: SchemaNode, variable: string, writer: CodeWriter): string {
  if (isNever(node)) return FALSE;
  const test = (part: SchemaNode | undefined) => (part ? writer.test(part, variable) : TRUE);
  return and([
    test(node[TARGET]),
    ...(node.allOf ?? []).map(test),
    node.anyOf ? branchesCode(node.anyOf, false, variable, writer) : TRUE,
    node.oneOf ? `${branchesCode(node.oneOf, true, variable, writer)}===1` : TRUE,
    node.if && (node.then || node.else) ? `(${test(node.if)}?${test(node.then)}:${test(node.else)})` : TRUE,
    node.not ? not(test(node.not)) : TRUE,
  ]);
}

/** Adds to the set `s` the keys of `v` that the subschemas which it fits evaluate. */
export function evaluatedByCombinatorsCode(node: SchemaNode, writer: CodeWriter): string {
  const collect = (part: SchemaNode | undefined) => (part ? writer.collect(part) : "");
  const ifFits = (branch: SchemaNode) => `if(${writer.test(branch, "v")})`;
  return [
    ...[node[TARGET], ...(node.allOf ?? [])].map(collect),
    ...[...(node.anyOf ?? []), ...(node.oneOf ?? [])].map((branch) => ifFits(branch) + collect(branch)),
    node.if ? `${ifFits(node.if)}{${collect(node.if)}${collect(node.then)}}else{${collect(node.else)}}` : "",
  ].join("");
}
