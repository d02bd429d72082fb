import { forEachSubschema, pathStep, type SchemaObject } from "../../../runtime/schema/schema.js";
import { idnFormats } from "../../../runtime/validate/parts/idn.js";
import { STANDARD_FORMATS } from "../../../runtime/validate/strings/standard-formats.js";
import type { Compiler, Type } from "../../compiler/port.js";
import { Code, type Diagnostic } from "../../diagnostics.js";
import { slipInValue } from "../../mapper/tags/slips.js";

/** Warns of each format that a guard or a validator would pass over. `options` is the type of a validator's options. */
export function unknownFormats(
  compiler: Compiler,
  schema: SchemaObject,
  label: string,
  options?: Type,
): Diagnostic[] {
  const isUnknown = (format: string) =>
    !STANDARD_FORMATS.has(format) &&
    !idnFormats(format) &&
    // A misspelt one has had its warning.
    !slipInValue("format", format) &&
    !(options && mayName(compiler, options, ["formats", format]));
  return [...firstUses(schema, label)]
    .filter(([format]) => isUnknown(format))
    .map(([format, path]) => {
      const entry = JSON.stringify(format);
      const message =
        `${path}: the format ${entry} is unknown, so any value passes. ` +
        `Give validatorOf a test for it, as in formats: { ${entry}: /…/ }, or false to leave it unchecked.`;
      return { severity: "warning", code: Code.unknownFormat, message };
    });
}

/** Each format with a member path to it. */
function firstUses({ $defs = {}, ...root }: SchemaObject, label: string): Map<string, string> {
  const uses = new Map<string, string>();
  const visit = (schema: SchemaObject, path: string): void => {
    if (schema.format !== undefined && !uses.has(schema.format)) uses.set(schema.format, path);
    forEachSubschema(schema, (child, keyword, key) => visit(child, path + pathStep(keyword, key)));
  };
  visit(root, label);
  for (const [name, definition] of Object.entries($defs)) visit(definition as SchemaObject, name);
  return uses;
}

/** Whether a value of this type may say something of the member at a path. `false` speaks for all members. */
function mayName(compiler: Compiler, type: Type, [name, ...rest]: readonly string[]): boolean {
  if (name === undefined) return true;
  return compiler.unionMembers(type).some((alternative) => {
    const shape = compiler.shapeOf(alternative);
    if (shape.kind === "literal") return shape.value === false;
    if (shape.kind !== "object" && shape.kind !== "intersection") return shape.kind !== "undefined";
    const member = compiler.membersOf(alternative).find((it) => it.name === name);
    return member ? mayName(compiler, member.type, rest) : compiler.indexesOf(alternative).length > 0;
  });
}
