import { randomUUID } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { OnLoadResult, PartialMessage, PluginBuild } from "esbuild";
import { type Diagnostic, formatMessage, isError, lineAndColumn } from "../../diagnostics.js";
import { MODULE_ID } from "../session/module-ids.js";
import { asEntry, NAME, type PluginFactory } from "../session/options.js";
import { codeOf, sourceMapOf } from "../session/rewrite.js";
import { Session } from "../session/session.js";
import type { WatchList } from "../session/watch-list.js";

function setup(session: Session, build: PluginBuild): void {
  session.root = build.initialOptions.absWorkingDir ?? session.root;
  // esbuild notes a watched file's text later than we read it, so it would miss an edit in between.
  // It watches this path too, and a file there starts the build that is owed.
  const trigger = join(tmpdir(), `schema-of-${randomUUID()}`);
  const buildAgain = () => writeFileSync(trigger, "");
  build.onStart(() => {
    rmSync(trigger, { force: true });
    session.refresh();
  });
  build.onEnd(({ errors }) => {
    if (errors.length === 0 && session.refresh()) buildAgain();
    session.watchForNewFiles(buildAgain);
  });
  build.onDispose(() => {
    rmSync(trigger, { force: true });
    session.close();
  });

  let registered: WatchList | undefined;
  build.onLoad({ filter: MODULE_ID, namespace: "file" }, ({ path, with: attributes }) => {
    if (attributes?.type) return undefined;
    const { rewrite, diagnostics } = session.transform(path, readFileSync(path, "utf8"));
    // Any result at all would keep the file from other plugins.
    if (!rewrite && diagnostics.length === 0) return undefined;
    const result: OnLoadResult = {
      contents: rewrite && `${codeOf(rewrite)}\n//# sourceMappingURL=${sourceMapOf(rewrite).toUrl()}`,
      loader: "default",
      errors: diagnostics.filter(isError).map(messageOf),
      warnings: diagnostics.filter((diagnostic) => !isError(diagnostic)).map(messageOf),
    };
    if (registered === session.watchList()) return result;
    const { files, folders } = (registered = session.watchList());
    return {
      ...result,
      watchFiles: [...files, trigger],
      watchDirs: [...folders, ...session.workspace.watchedFolders()],
    };
  });
}

function messageOf(diagnostic: Diagnostic): PartialMessage {
  const { code, place } = diagnostic;
  const text = `${code}: ${formatMessage(diagnostic)}`;
  if (!place) return { text };
  const { line, column } = lineAndColumn(place);
  const [lineText = ""] = place.text.slice(place.start - column + 1).split(/[\r\n]/, 1);
  // esbuild counts bytes.
  const bytesBefore = Buffer.byteLength(lineText.slice(0, column - 1));
  return { text, location: { file: place.fileName, line, column: bytesBefore, lineText } };
}

type EsbuildPlugin = { name: string; setup(build: object): void | Promise<void> };

/** The esbuild plugin. Its type names nothing of esbuild's, so that it fits every version. */
const plugin: PluginFactory<EsbuildPlugin> = asEntry((options) => {
  const session = new Session(options);
  return { name: NAME, setup: (build) => setup(session, build as PluginBuild) };
});
export = plugin;
