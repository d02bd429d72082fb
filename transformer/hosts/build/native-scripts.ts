import type * as native from "typescript-7/sync";
import type { Compiler } from "../../compiler/port.js";
import type { FilePlan } from "../../emit/plan.js";
import { changeInlineMap } from "../project/source-maps.js";
import { PlaceholderSource } from "./placeholder-source.js";

/** The JavaScript and source maps, by path, of the files that have plans and of `others`. */
export function emitScripts(
  snapshot: native.Snapshot,
  project: native.Project,
  compiler: Compiler,
  plans: readonly FilePlan[],
  others: readonly string[],
): Map<string, string> {
  const sources = new Map(plans.map((plan) => [plan.file.fileName, new PlaceholderSource(compiler, plan)]));
  const names = [...new Set([...sources.keys(), ...others])];
  if (names.length === 0) return new Map();
  const files = Object.fromEntries([...sources].map(([name, { text }]) => [name, text]));
  const layered = snapshot.update({ fileSystem: { kind: "layer", files }, ensurePrograms: true });
  const { outputFiles } = layered.getProgram(project.id)!.getJavaScriptEmit(names);
  layered.dispose();

  const scripts = new Map<string, string>([...outputFiles].map(([path, { text }]) => [path, text]));
  for (const [path, { text, sourceFileName }] of outputFiles) {
    const source = sources.get(sourceFileName!);
    if (!source || path.endsWith(".map")) continue;
    const map = scripts.get(`${path}.map`);
    if (map) scripts.set(`${path}.map`, source.finishMap(map, text));
    const mapped = changeInlineMap(text, (inline) => source.finishMap(inline, text));
    scripts.set(path, source.finishScript(mapped));
  }
  return scripts;
}
