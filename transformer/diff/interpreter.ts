import { createContext, Script } from "node:vm";
import type { JsonValue } from "../../runtime/schema/schema.js";
import { rootCursor } from "../../runtime/validate/interpret/cursor.js";
import { Evaluation } from "../../runtime/validate/interpret/evaluation.js";
import type { SchemaNode } from "../../runtime/validate/load/node.js";
import type { Matcher } from "../../runtime/validate/options.js";
import { nativeMatcher } from "../../runtime/validate/strings/patterns.js";
import { prepare } from "../../runtime/validate/load/prepare.js";
import type { PreparedSchema } from "../../runtime/validate/prepared-schema.js";
import { lazy, memoize } from "../memoize.js";
import { GaveUp } from "./solver/budget.js";

/** The validator's interpreter, for the nodes of both schemas and those that the solver makes. */
export class NodeInterpreter {
  private readonly prepared: PreparedSchema;
  private readonly evaluation: Evaluation;

  constructor(formats: boolean) {
    this.prepared = prepare(true, { formats, regex: interruptibleMatcher });
    this.evaluation = new Evaluation(this.prepared);
  }

  fits(node: SchemaNode, value: JsonValue): boolean {
    return this.evaluation.fits(node, rootCursor(value));
  }

  /** The subschemas that the node gives an object's member. */
  schemasOfMember(node: SchemaNode, name: string): SchemaNode[] {
    return this.prepared.schemasOfMember(node, name);
  }

  /** The type of the values that a format checks, or `undefined` if it checks none. */
  typeOfFormat(name: string | undefined): "string" | "number" | undefined {
    return name === undefined ? undefined : this.prepared.format(name)?.type;
  }
}

/** Backtracking on a text of this length ends soon, whatever the pattern. */
const SHORT_TEXT = 12;
const TIMEOUT_MS = 1000;

const sandbox = lazy(() => ({ context: createContext(), script: new Script("regExp.test(text)") }));

/** A near miss, which is what the solver looks for, can keep a pattern such as `^(a+)+$` busy for ever. */
function interruptibleMatcher(pattern: string): Matcher {
  const regExp = nativeMatcher(pattern);
  let hasTimedOut = false;
  const testLong = memoize((text: string): boolean => {
    const { context, script } = sandbox();
    try {
      if (!hasTimedOut)
        return script.runInContext(Object.assign(context, { regExp, text }), { timeout: TIMEOUT_MS });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      hasTimedOut = true;
    }
    throw new GaveUp(`the pattern ${pattern} backtracks for too long`);
  });
  return { test: (text) => (text.length <= SHORT_TEXT ? regExp.test(text) : testLong(text)) };
}
