import type { Plugin, PluginContext, RollupLog, RollupOptions } from "rollup";
import { type Diagnostic, formatDiagnostic, isError, lineAndColumn } from "../../diagnostics.js";
import { fileOf, MODULE_ID } from "../session/module-ids.js";
import { NAME } from "../session/options.js";
import { codeOf, sourceMapOf } from "../session/rewrite.js";
import type { Session } from "../session/session.js";
import { treesToWatch } from "../session/watch-list.js";

/** The plugin for Rollup, rolldown and Vite's builds. */
export function rollupHooks(session: Session): Plugin {
  let outputs: string[] = [];
  return {
    name: NAME,
    buildStart: () => void session.refresh(),
    options({ output = [] }: RollupOptions) {
      outputs = [output].flat().flatMap(({ dir, file }) => dir ?? file ?? []);
    },
    transform: transformHook(session),
    shouldTransformCachedModule: ({ id, meta }) =>
      (meta[NAME] ?? "") !== session.fingerprint(fileOf(id)) || null,
    buildEnd() {
      registerFiles(session, this, outputs);
    },
    closeBundle() {
      if (!this.meta.watchMode) session.close();
    },
    closeWatcher: () => session.close(),
  };
}

/** Runs ahead of plugins that may strip the types. */
export function transformHook(
  session: Session,
  host: { onModule?(id: string): void; needsMaps?(): boolean } = {},
): Plugin["transform"] {
  return {
    order: "pre",
    filter: { id: MODULE_ID },
    handler(code, id) {
      const { rewrite, diagnostics } = session.transform(id, code);
      host.onModule?.(id);
      for (const diagnostic of diagnostics) if (!isError(diagnostic)) this.warn(logOf([diagnostic]));
      // The first error ends the build, so a file's errors go as one.
      if (diagnostics.some(isError)) this.error(logOf(diagnostics.filter(isError)));
      if (!rewrite) return undefined;
      const map = host.needsMaps?.() === false ? null : sourceMapOf(rewrite);
      return { code: codeOf(rewrite), map, meta: { [NAME]: rewrite.fingerprint } };
    },
  };
}

function logOf(diagnostics: readonly Diagnostic[]): RollupLog {
  const { place } = diagnostics[0]!;
  const message = diagnostics.map(formatDiagnostic).join("\n");
  if (!place) return { message };
  const { line, column } = lineAndColumn(place);
  return { message, loc: { file: place.fileName, line, column: column - 1 } };
}

export function registerFiles(session: Session, build: PluginContext, outputs: readonly string[]): void {
  const list = session.watchList();
  for (const path of list.files) build.addWatchFile(path);
  if (!build.meta.watchMode) return;
  const { rootListing } = session;
  session.watchForNewFiles(() => rootListing.save());
  for (const path of [rootListing.save() ?? [], treesToWatch(list, outputs)].flat()) build.addWatchFile(path);
}
