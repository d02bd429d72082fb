import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { nodeOf, noneOf, not, OF_TYPE } from "../nodes.js";
import type { Goal, Solving, Unknown } from "../solver/answer.js";

const NOT_EMPTY = nodeOf({ minLength: 1 });

export function declaredNames(nodes: readonly SchemaNode[]): string[] {
  return [
    ...new Set(
      nodes.flatMap(({ properties = {}, required = [] }) => [...Object.keys(properties), ...required]),
    ),
  ];
}

export interface OtherNames {
  names: string[];
  /** Set if there may be a kind of name that `names` lacks. */
  undecided?: Unknown;
}

/**
 * One name of each kind that is not `taken`, and that the `facts` allow. Two names are of one kind if no
 * pattern and no `propertyNames` among the facts and `others` tells them apart, so one can stand for both.
 */
export function* otherNames(
  facts: readonly SchemaNode[],
  others: readonly SchemaNode[],
  taken: readonly string[],
): Solving<OtherNames> {
  const result: OtherNames = { names: [] };
  for (const { additionalProperties, patternProperties = {} } of facts)
    if (additionalProperties && Object.keys(patternProperties).length === 0)
      if ((yield [additionalProperties]).kind === "empty") return result;

  const patterns = new Set(
    [...facts, ...others].flatMap((node) => Object.keys(node.patternProperties ?? {})),
  );
  const tests = [
    ...[...patterns].map((pattern) => nodeOf({ pattern })),
    ...others.flatMap(({ propertyNames }) => propertyNames ?? []),
  ];

  function* divide(goal: Goal, at: number): Solving<void> {
    const answer = yield goal;
    if (answer.kind === "empty") return;
    const test = tests[at];
    if (test) {
      yield* divide([...goal, not(test)], at + 1);
      yield* divide([...goal, test], at + 1);
    } else if (answer.kind === "unknown") result.undecided ??= answer;
    else {
      const readable = answer.value === "" ? yield [...goal, NOT_EMPTY] : answer;
      result.names.push((readable.kind === "found" ? readable : answer).value as string);
    }
  }
  yield* divide(
    [OF_TYPE.string, noneOf(taken), ...facts.flatMap(({ propertyNames }) => propertyNames ?? [])],
    0,
  );
  return result;
}
