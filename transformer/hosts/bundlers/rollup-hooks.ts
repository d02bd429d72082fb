import type { Plugin, PluginContext, RollupLog, RollupOptions } from "rollup";
import { type Diagnostic, formatDiagnostic, isError, lineAndColumn } from "../../diagnostics.js";
import { NAME } from "./plugin.js";
import { fileOf, MODULE_ID, type Session } from "./session.js";
import { treesToWatch } from "./watch-list.js";

/** What Rollup and Vite's builds need beyond the common hooks. */
export function rollupHooks(session: Session): Partial<Plugin> {
  let outputs: string[] = [];
  return {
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

/** Unplugin's `transform` has no `order`. This one runs ahead of plugins that may strip the types. */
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
      const map = host.needsMaps?.() === false ? null : rewrite.map();
      return { code: rewrite.code, map, meta: { [NAME]: rewrite.fingerprint() } };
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
  const forNewFiles = build.meta.watchMode ? [...list.missing, ...treesToWatch(list, outputs)] : [];
  for (const path of [...list.files, ...forNewFiles]) build.addWatchFile(path);
}
