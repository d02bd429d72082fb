import type * as ts from "typescript";
import { lazy, memoize } from "../memoize.js";
import {
  anyOf,
  type Call,
  callOf,
  isCall,
  lenderOf,
  mentionsOf,
  nodesMatching,
  referenceAround,
} from "./mentions.js";
import type { Compiler, Node, Type } from "./port.js";
import { takesSchema } from "./signatures.js";
import { findWrapperNames } from "./wrapper-names.js";

/** Finds the calls of functions and classes that have an `InjectSchema` parameter. */
export interface WrapperCallFinder {
  mayBeIn(text: string): boolean;
  callsIn(file: ts.SourceFile): Call[];
}

/** `formats[name](…)` and `new this(…)`, up to the parenthesis. */
const UNNAMED_CALL = String.raw`(?:\]|\bthis)[!?.\s]*\(`;

/** `read<User>(…)`, where `read` may have come from `formats[name]`. No member follows `new`. */
const CALL_WITH_TYPE_ARGUMENTS = String.raw`>(?<!=>|\b(?:new|function) [\w$.]+<[^();\n]{1,100})\s*\(`;

export function wrapperCallFinder(compiler: Compiler): WrapperCallFinder {
  const { adapter } = compiler;
  const isWrapper = memoize((type: Type) => takesSchema(compiler, type));

  const search = lazy(() => {
    const found = findWrapperNames(compiler, isWrapper);
    if (!found) return undefined;
    const { names, hasMembers } = found;
    const indirect = hasMembers ? `${UNNAMED_CALL}|${CALL_WITH_TYPE_ARGUMENTS}` : UNNAMED_CALL;
    return { names, indirect, hint: names.size > 0 && new RegExp(`${anyOf(names)}|${indirect}`) };
  });

  function candidatesIn(file: ts.SourceFile): Call[] {
    const { names, indirect } = search() ?? {};
    if (!names || !indirect) return allCallsIn(file);
    if (names.size === 0) return [];
    const named = mentionsOf(adapter, file, names).flatMap(
      (mention) => callOf(adapter, referenceAround(adapter, mention)) ?? [],
    );
    const unnamed = nodesMatching(adapter, file, indirect).filter((node) => isCall(adapter, node));
    return [...new Set([...named, ...unnamed])].sort((a, b) => a.end - b.end);
  }

  function allCallsIn(file: ts.SourceFile): Call[] {
    const calls: Call[] = [];
    const pending: Node[] = [file];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (isCall(adapter, node)) calls.push(node);
      adapter.forEachChild(node, (child) => pending.push(child));
    }
    return calls.reverse();
  }

  return {
    mayBeIn(text) {
      const hint = search()?.hint;
      return hint === undefined || (hint && hint.test(text));
    },
    callsIn(file) {
      const calls = candidatesIn(file);
      const callees = adapter.typesOfExpressions(calls.map((call) => call.expression));
      return calls.filter((call, at) => {
        const lender = lenderOf(adapter, call);
        return isWrapper(callees[at]!) || (lender && isWrapper(adapter.checker.getTypeAtLocation(lender)));
      });
    },
  };
}
