import type * as ts from "typescript";
import { lazy, memoize } from "../../memoize.js";
import {
  anyOf,
  type Call,
  callOf,
  isCall,
  lenderOf,
  mentionsOf,
  nodesMatching,
  referenceAround,
} from "../mentions.js";
import type { Compiler, Node, Type } from "../port.js";
import { takesSchema } from "../signatures.js";
import { findWrapperNames } from "./names.js";
import { wrapperRegions } from "./regions.js";
import { type UnservedWrapper, unservedWrappers } from "./values.js";

/** Finds the calls of functions and classes that have an `InjectSchema` parameter. */
export interface WrapperCallFinder {
  mayBeIn(text: string): boolean;
  callsIn(file: ts.SourceFile): Call[];
  unservedIn(file: ts.SourceFile): UnservedWrapper[];
}

/** `formats[name](…)` and `new this(…)`, up to the parenthesis. */
const UNNAMED_CALL = String.raw`(?:\]|\bthis)[!?.\s]*\(`;

/** `read<User>(…)`, where `read` may have come from `formats[name]`. No member follows `new`. */
const CALL_WITH_TYPE_ARGUMENTS = String.raw`>(?<!=>|\b(?:new|function) [\w$.]+<[^();\n]{1,100})\s*\(`;

const DEFAULT_IMPORT = /\bimport\s+([\p{ID_Continue}$]+)\s*(?:,|from\b)/gu;

export function wrapperCallFinder(compiler: Compiler): WrapperCallFinder {
  const { adapter } = compiler;
  const isWrapper = memoize((type: Type) => takesSchema(compiler, type));

  const search = lazy(() => {
    const { names, hasMembers, escapes } = findWrapperNames(compiler, isWrapper);
    const regions = escapes && wrapperRegions(compiler, escapes);
    const indirect = hasMembers ? `${UNNAMED_CALL}|${CALL_WITH_TYPE_ARGUMENTS}` : UNNAMED_CALL;
    const hint = names.size > 0 ? new RegExp(`${anyOf(names)}|${indirect}`) : undefined;
    const regionTexts = new Set([...(regions?.keys() ?? [])].map(adapter.textOf));
    return { names, regions, indirect, hint, regionTexts };
  });

  function candidatesIn(file: ts.SourceFile): Call[] {
    const { names, regions, indirect } = search();
    if (!regions) return allCallsIn(file);
    const inRegions = [...(regions.get(file.fileName) ?? [])].flatMap(allCallsIn);
    const named = mentionsOf(adapter, file, names).flatMap(
      (mention) => callOf(adapter, referenceAround(adapter, mention)) ?? [],
    );
    const unnamed =
      names.size > 0 ? nodesMatching(adapter, file, indirect).filter((node) => isCall(adapter, node)) : [];
    return [...new Set([...named, ...unnamed, ...inRegions])].sort((a, b) => a.end - b.end);
  }

  function allCallsIn(root: Node): Call[] {
    const calls: Call[] = [];
    const pending: Node[] = [root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (isCall(adapter, node)) calls.push(node);
      adapter.forEachChild(node, (child) => pending.push(child));
    }
    return calls.reverse();
  }

  return {
    mayBeIn(text) {
      const { regions, hint, regionTexts } = search();
      return !regions || regionTexts.has(text) || (hint?.test(text) ?? false);
    },
    unservedIn(file) {
      const { names, regions } = search();
      const defaults = regions ? [] : Array.from(file.text.matchAll(DEFAULT_IMPORT), (match) => match[1]!);
      return unservedWrappers(compiler, file, new Set([...names, ...defaults]), isWrapper);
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
