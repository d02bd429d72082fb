import { isSchemaObject } from "../../runtime/schema/schema.js";
import { Code, type Diagnostic, fail, isError } from "../diagnostics.js";
import { didYouMean } from "../suggest.js";

const LEVELS = ["error", "warning", "off"] as const;
type Level = (typeof LEVELS)[number];

/** The option `warnings`, once it is checked. A code that it leaves out stays a warning. */
export type WarningLevels = Readonly<Partial<Record<Code, Level>>>;

const ALWAYS_ERRORS: ReadonlySet<string> = new Set([
  Code.needsStrictNullChecks,
  Code.tooLarge,
  Code.usedAsValue,
  Code.noTypeArgument,
  Code.notConstant,
  Code.notInferred,
  Code.hiddenPosition,
  Code.notNamedTypes,
  Code.ambiguousCallee,
  Code.notRevivable,
  Code.needsValidator,
  Code.unsoundContext,
  Code.unmetRule,
  Code.notATool,
  Code.deniedValue,
  Code.badOption,
  Code.badConfig,
  Code.moduleFailed,
  Code.nameClash,
  Code.refusedByTarget,
  Code.badProject,
  Code.noCompiler,
  Code.noSuchType,
  Code.badOutput,
  Code.badSyntax,
]);
const mayBeWarning = (code: string) => !ALWAYS_ERRORS.has(code);

/** Checks a value of the option, and lays it over `base`. One level stands for every code. */
export function withLevels(base: WarningLevels, given: unknown, source: string): WarningLevels {
  const reject = (why: string) => fail(Code.badOption, `The option "warnings" in ${source} ${why}`);
  const levelOf = (value: unknown) =>
    LEVELS.find((level) => level === value) ??
    reject(`has the level ${JSON.stringify(value)}. Write "error", "warning" or "off".`);
  const codes: string[] = Object.values(Code);
  if (!isSchemaObject(given))
    return Object.fromEntries(codes.filter(mayBeWarning).map((code) => [code, levelOf(given)]));

  const levels: Record<string, Level> = { ...base };
  for (const [code, value] of Object.entries(given)) {
    if (!codes.includes(code)) reject(`names "${code}", which is no code.${didYouMean(code, codes)}`);
    if (value === undefined) continue;
    levels[code] = levelOf(value);
    if (value !== "error" && !mayBeWarning(code))
      reject(`names ${code}, which is an error. Errors cannot be turned off.`);
  }
  return levels;
}

/** Raises or drops the warnings among some messages. */
export function atLevels(diagnostics: readonly Diagnostic[], levels: WarningLevels): Diagnostic[] {
  return diagnostics.flatMap((diagnostic) => {
    const level = isError(diagnostic) ? undefined : levels[diagnostic.code];
    if (level === "off") return [];
    return level === "error" ? { ...diagnostic, severity: "error" } : diagnostic;
  });
}
