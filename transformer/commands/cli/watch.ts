import { DiagnosticError } from "../../diagnostics.js";
import { type Watchable, Watcher } from "../../hosts/project/watcher.js";
import { Exit, UsageError } from "./command.js";
import type { Terminal } from "./terminal.js";

/** Runs `work` now and after every change, until the process is stopped. No fault in a file ends it. */
export async function watch(terminal: Terminal, watched: Watchable, work: () => number): Promise<never> {
  const watcher = new Watcher(watched);
  const status = (text: string) =>
    terminal.line(`${terminal.paint("dim", new Date().toLocaleTimeString())} - ${text}`);

  for (;;) {
    const startedAt = Date.now();
    const succeeded = runReportingErrors(terminal, work) === Exit.ok;
    watcher.start(startedAt);
    status(`${succeeded ? "Found 0 errors" : "Failed"}. Watching for file changes.`);
    for (const path of await watcher.changes()) watched.fileChanged(path);
    status("File change detected.");
  }
}

function runReportingErrors(terminal: Terminal, work: () => number): number {
  try {
    return work();
  } catch (error) {
    if (error instanceof DiagnosticError) terminal.diagnostics(error.diagnostics);
    else if (error instanceof UsageError || (error instanceof Error && "syscall" in error))
      terminal.error(error.message);
    else throw error;
    return Exit.findings;
  }
}
