import type { Compiler } from "../../compiler/port.js";
import type { FilePlan } from "../../emit/plan.js";
import { splicesOf } from "../../emit/rewrite-text.js";
import type { NativeSession, OpenProgram } from "./native-session.js";
import { SplicedText, withMapIntoOriginal } from "./spliced-text.js";

/** All of a project's JavaScript, with the plans carried out, and its source maps and JSON files. */
export function emitScripts(
  { sync }: NativeSession,
  { snapshot, project }: OpenProgram,
  compiler: Compiler,
  plans: readonly FilePlan[],
): [path: string, text: string][] {
  const rewritten = new Map(
    plans.map((plan) => [plan.file.fileName, new SplicedText(plan.file.text, splicesOf(compiler, plan))]),
  );
  const files = Object.fromEntries([...rewritten].map(([name, { text }]) => [name, text]));
  const layered = snapshot.update({ fileSystem: { kind: "layer", files }, ensurePrograms: true });
  const { outputFiles } = layered.getProgram(project.id)!.emitToString(sync.EmitOnly.OnlyJs);
  layered.dispose();

  const { inlineSourceMap } = project.program.getCompilerOptions();
  return [...outputFiles].map(([path, { text, sourceFileName }]) => {
    const source = rewritten.get(sourceFileName!);
    if (source && path.endsWith(".map")) return [path, withMapIntoOriginal(text, source)];
    return [path, source && inlineSourceMap ? withInlineMapIntoOriginal(text, source) : text];
  });
}

const INLINE_MAP = "//# sourceMappingURL=data:application/json;base64,";

function withInlineMapIntoOriginal(script: string, source: SplicedText): string {
  const start = script.lastIndexOf(INLINE_MAP) + INLINE_MAP.length;
  const map = withMapIntoOriginal(Buffer.from(script.slice(start), "base64").toString(), source);
  return script.slice(0, start) + Buffer.from(map).toString("base64");
}
