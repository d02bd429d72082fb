// Keywords that come as data, from `Annotated` or from a module, and not from a doc comment.
import {
  asObject,
  forEachSubschema,
  isSchemaObject,
  type SchemaObject,
} from "../../../runtime/schema/schema.js";
import type { Compiler, Type } from "../../compiler/port.js";
import { Code } from "../../diagnostics.js";
import type { Problem } from "../../graph/graph.js";
import { splitKeywords } from "./constrain.js";
import type { Constraint, TagProblem } from "./doc.js";
import { KEYWORDS } from "./keywords.js";
import { type Slip, slipInKeyword, warningOfSlip } from "./slips.js";
import { withValidatorKeywords } from "./validator-tags.js";

const LOST =
  "A mapped type has lost the keywords of Annotated, as it does when it replaces every value, or when two " +
  "of them give one keyword different values. Write a single Annotated, on the result alone, or use tags.";

/** Reads the second argument of an `Annotated`. The type is `undefined` where a mapped type has lost it. */
export function readAnnotated(
  compiler: Compiler,
  type: Type,
): { keywords: SchemaObject; problems: Problem[] } {
  if (compiler.shapeOf(type).kind === "undefined")
    return { keywords: {}, problems: [{ level: "warning", code: Code.tagLost, message: LOST }] };
  const keywords = compiler.constantOfType(type, true)?.value;
  if (isSchemaObject(keywords) && isJson(keywords)) {
    const read = withValidatorKeywords(keywords);
    const problems = read.faults.map((message): Problem => ({
      level: "error",
      code: Code.tagValue,
      message,
    }));
    return { keywords: read.keywords, problems };
  }
  const written = compiler.intersectionParts(type).filter((part) => !compiler.isAnnotation(part));
  const message =
    `The keywords of Annotated must be literal types, but are ${written.map(compiler.print).join(" & ")}. ` +
    `Write each value out, as in { minLength: 1 }.`;
  return { keywords: {}, problems: [{ level: "error", code: Code.tagValue, message }] };
}

/** Warnings for the likely slips among the keywords of an `Annotated` in the user's own source, at any depth. */
export function slipsInAnnotated(compiler: Compiler, type: Type): TagProblem[] {
  const keywords = compiler.constantOfType(type, true)?.value;
  if (!isSchemaObject(keywords)) return [];
  return compiler.membersOf(type).flatMap(({ name, declarations: [node] }) => {
    if (!node || compiler.originOf(node) !== "own") return [];
    return slipsIn({ [name]: keywords[name] }).map((slip) => warningOfSlip(slip, compiler.placeOf(node)));
  });
}

function slipsIn(schema: SchemaObject): Slip[] {
  const slips = Object.entries(schema).flatMap(([name, value]) => slipInKeyword(name, value) ?? []);
  forEachSubschema(schema, (child) => void slips.push(...slipsIn(asObject(child))));
  return slips;
}

/** As `splitKeywords`, with a problem in the place of each constraint whose value is wrong. */
export function checkKeywords(keywords: SchemaObject): {
  annotations: SchemaObject;
  constraints: Constraint[];
  problems: Problem[];
} {
  const { annotations, constraints } = splitKeywords(keywords);
  const problems: Problem[] = [];
  const valid = constraints.filter(({ keyword, value }) => {
    const rule = KEYWORDS.get(keyword);
    if (!rule || rule.accepts(value)) return true;
    const message = `The keyword ${keyword} needs ${rule.expects}, but has ${JSON.stringify(value)}. Correct it.`;
    problems.push({ level: "error", code: Code.tagValue, message });
    return false;
  });
  return { annotations, constraints: valid, problems };
}

function isJson(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).every(isJson);
  return typeof value !== "bigint";
}
