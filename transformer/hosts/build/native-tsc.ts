import { join } from "node:path";
import type * as native from "typescript-7/sync";
import type { InstalledCompiler } from "../project/installed.js";
import type { NativeSession } from "./native-session.js";
import { type Report, Status } from "./toolchain.js";

/** What `tsc` makes of a project, with the calls still in it. */
export interface Untransformed {
  report: Report;
  /** Under `incremental`, only those that the compiler thinks have changed. */
  outputs: Map<string, string>;
}

/** The compiler's own build, as an API. Its typings leave this method out, so a later version may lack it. */
interface Orchestrating {
  createBuildOrchestrator?(tsconfigs: string[], options: object): native.BuildOrchestrator;
}

/** Builds one project in memory, if this compiler can. Those that it refers to must have been built. */
export function buildInMemory(
  session: NativeSession,
  tsconfig: string,
  describe: (diagnostics: readonly native.Diagnostic[], status: number) => Report,
): Untransformed | undefined {
  const orchestrator = (session.api as Orchestrating).createBuildOrchestrator?.([tsconfig], {});
  if (!orchestrator) return undefined;
  session.suspect = tsconfig;
  // A build covers the references too, whose errors and outputs have been dealt with.
  const hasReferences = Boolean(session.configAt(tsconfig)!.projectReferences?.length);
  const theirs = hasReferences ? session.capture(() => orchestrator.buildReferences(tsconfig)) : undefined;
  const { result, written } = session.capture(() => orchestrator.build(tsconfig));
  orchestrator.dispose();

  for (const path of theirs?.written.keys() ?? []) written.delete(path);
  const diagnostics = result.diagnostics?.slice(theirs?.result.diagnostics?.length) ?? [];
  return {
    report: describe(diagnostics, diagnostics.length > 0 ? result.status : Status.ok),
    outputs: written,
  };
}

/** Runs `tsc` itself, which writes its output before the files with calls can be put right. */
export function buildOnDisk(installed: InstalledCompiler, tsconfig: string): Untransformed {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { bin } = installed.load<{ bin: { tsc: string } }>("typescript/package.json");
  const command = [join(installed.directory, bin.tsc), "--project", tsconfig, "--pretty", "false"];
  const { stdout, stderr, status, error } = spawnSync(process.execPath, command, {
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (error) throw error;
  const errors = status === Status.ok ? 0 : (stdout.match(/\berror TS\d+:/g)?.length ?? 1);
  return {
    report: { text: stdout + stderr, errors, status: status ?? Status.outputsSkipped },
    outputs: new Map(),
  };
}
