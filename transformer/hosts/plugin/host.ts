import { dirname, resolve } from "node:path";
import type * as ts from "typescript";

/** The tool that runs the compiler, as far as it shows itself to a plugin. */
export interface Host {
  ts: typeof ts;
  /** `tspc`, a patched `tsc` or `ttsc`, which write to disk and print what they are given. */
  isCommandLine: boolean;
  /** Whether it may be watching though the compiler options do not say so. */
  mayWatch?: boolean;
  /** Only where the host really reports what is added. */
  addDiagnostic?(diagnostic: ts.Diagnostic): void;
}

export type Transform = (context: ts.TransformationContext, file: ts.SourceFile) => ts.SourceFile;

/** The last argument that ts-patch and ttypescript pass to a plugin. */
export interface Extras {
  ts: typeof ts;
  library?: string;
  addDiagnostic?(diagnostic: ts.Diagnostic): void;
}

export function hostOf(program: ts.Program, extras: Extras | undefined): Host {
  if (!extras) {
    const { findCompiler } = require("../project/installed.js") as typeof import("../project/installed.js");
    return { ts: findCompiler(directoryOf(program)).load("typescript"), isCommandLine: false };
  }
  // Only ts-patch names its library. ttypescript takes diagnostics too, and drops them.
  if (extras.library === "tsc")
    return { ts: extras.ts, isCommandLine: true, addDiagnostic: extras.addDiagnostic };
  return { ts: extras.ts, isCommandLine: /[\\/](?:tsc|tspc|ttsc)(?:\.js)?$/.test(process.argv[1] ?? "") };
}

export function tsconfigOf(program: ts.Program): string | undefined {
  const { configFilePath } = program.getCompilerOptions();
  return typeof configFilePath === "string" ? resolve(configFilePath) : undefined;
}

export function directoryOf(program: ts.Program): string {
  const tsconfig = tsconfigOf(program);
  return tsconfig ? dirname(tsconfig) : resolve(program.getCurrentDirectory());
}

/** Our entry among a program's plugins, for hosts that do not pass it. */
export function entryOf(program: ts.Program): object | undefined {
  const { isOurEntry } = require("../project/tsconfig.js") as typeof import("../project/tsconfig.js");
  return (program.getCompilerOptions().plugins as object[] | undefined)?.find(isOurEntry);
}

export function emittedFiles(program: ts.Program): ts.SourceFile[] {
  const isEmitted = (file: ts.SourceFile) => !file.isDeclarationFile && !file.fileName.endsWith(".json");
  return program
    .getSourceFiles()
    .filter((file) => isEmitted(file) && !program.isSourceFileFromExternalLibrary(file));
}
