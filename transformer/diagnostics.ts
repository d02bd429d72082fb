import { relative } from "node:path";

/** A span of a file's text, in UTF-16 offsets. */
export interface Place {
  fileName: string;
  text: string;
  start: number;
  end: number;
}

/** Stable for good: people search for these and filter on them. Each is explained in docs/errors.md. */
export const Code = {
  noJsonForm: "SO101",
  unresolved: "SO102",
  unbound: "SO103",
  endless: "SO104",
  widened: "SO105",
  needsStrictNullChecks: "SO106",
  tooLarge: "SO107",
  tagValue: "SO201",
  tagMisfit: "SO202",
  tagMisspelt: "SO203",
  tagIgnored: "SO204",
  tagLost: "SO205",
  usedAsValue: "SO301",
  noTypeArgument: "SO302",
  notConstant: "SO303",
  notInferred: "SO304",
  hiddenPosition: "SO305",
  notNamedTypes: "SO306",
  noProgram: "SO307",
  ambiguousCallee: "SO308",
  noSchemaPassed: "SO309",
  notRevivable: "SO310",
  needsValidator: "SO311",
  unsoundContext: "SO312",
  unmetRule: "SO313",
  notATool: "SO314",
  deniedValue: "SO320",
  unknownFormat: "SO321",
  badOption: "SO401",
  badConfig: "SO402",
  moduleFailed: "SO403",
  moduleWarning: "SO404",
  nameClash: "SO405",
  refusedByTarget: "SO501",
  overVendorLimit: "SO502",
  noDescription: "SO503",
  badProject: "SO601",
  noCompiler: "SO602",
  noSuchType: "SO603",
  badOutput: "SO604",
  badSyntax: "SO605",
  badEncoding: "SO606",
} as const;
export type Code = (typeof Code)[keyof typeof Code];

export interface Diagnostic {
  severity: "error" | "warning";
  code: Code;
  /** The member path, the cause and what to do. */
  message: string;
  /** The call, or the type that was asked for. */
  place?: Place;
  /** The member or tag at fault, if that is elsewhere. */
  related?: Place;
}

/** Thrown where work cannot go on. */
export class DiagnosticError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n"));
    this.name = "SchemaOfError";
  }
}

export function fail(code: Code, message: string, related?: Place): never {
  throw new DiagnosticError([{ severity: "error", code, message, related }]);
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** Both count from 1. */
export function lineAndColumn({ text, start }: Place): { line: number; column: number } {
  const lines = text.slice(0, start).split(/\r\n|[\n\r\u2028\u2029]/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** `src/a.ts(3,7)`, as the compiler writes it. */
export function formatPlace(place: Place): string {
  const { line, column } = lineAndColumn(place);
  return `${relative(process.cwd(), place.fileName).replaceAll("\\", "/")}(${line},${column})`;
}

/** The message with the related place, for hosts that print the position and the code themselves. */
export function formatMessage({ message, related }: Diagnostic): string {
  return related ? `${message}\n  See ${formatPlace(related)}.` : message;
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { place, severity, code } = diagnostic;
  return `${place ? `${formatPlace(place)}: ` : ""}${severity} ${code}: ${formatMessage(diagnostic)}`;
}
