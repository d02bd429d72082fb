import { readFileSync } from "node:fs";
import type * as nativeFs from "typescript-7/fs";
import type * as native from "typescript-7/sync";
import { nativeCompiler, type NativeModules } from "../../compiler/native/index.js";
import type { Compiler } from "../../compiler/port.js";
import { remember } from "../../memoize.js";
import { decodeText } from "../../../runtime/text.js";
import {
  type Changes,
  defaultTsconfig,
  type ForcedOptions,
  type ProgramEngine,
  rejectBadTsconfig,
  type SyntaxFault,
} from "./engine.js";
import type { InstalledCompiler } from "./installed.js";
import type { Lookups } from "./lookups.js";
import { startNativeApi } from "./native-api.js";
import { isFile } from "./paths.js";

/** Programs of TypeScript 7, as snapshots in a compiler process that lives until `close`. */
export class NativeEngine implements ProgramEngine {
  private readonly modules: NativeModules;
  private readonly api: native.API;
  private config!: native.ParsedCommandLine;
  private current: { snapshot: native.Snapshot; id: native.SyntheticProjectId } | undefined;
  private readonly onDisk = new Map<string, string>();

  constructor(
    private readonly installed: InstalledCompiler,
    private readonly tsconfig: string | undefined,
    private readonly directory: string,
    lookups: Lookups,
    private readonly forced: ForcedOptions,
  ) {
    this.modules = { sync: installed.load("typescript/sync"), ast: installed.load("typescript/ast") };
    const { serverFS } = installed.load<typeof nativeFs>("typescript/fs");
    this.api = startNativeApi(this.modules.sync, { cwd: directory, fs: lookups.observeNative(serverFS) });
  }

  configure(): readonly string[] {
    const { api, tsconfig, directory } = this;
    const config = tsconfig
      ? api.parseConfigFile(tsconfig)
      : api.parseJsonConfigFileContent(defaultTsconfig(this.installed.version), {
          configDirectory: directory,
        });
    rejectBadTsconfig(tsconfig, config.errors);
    this.config = config;
    return config.fileNames;
  }

  load(
    roots: readonly string[],
    texts: ReadonlyMap<string, string>,
    { edited, reshaped }: Changes,
  ): Compiler {
    const previous = this.current;
    const { options, projectReferences } = this.config;
    const compilerOptions = { ...options, ...this.forced };
    const program = { rootFiles: roots, compilerOptions, options: { projectReferences } };
    const layer = (entries: Iterable<readonly [string, string]>) =>
      ({ kind: "layer", files: Object.fromEntries(entries) }) as const;

    if (previous && !reshaped) {
      for (const name of edited) this.onDisk.delete(name);
      // A layer lasts into later snapshots, so a file that is read from disk again has to cover its old entry.
      const fileSystem = layer([...edited].map((name) => [name, texts.get(name) ?? this.read(name)]));
      const snapshot = previous.snapshot.update({ fileSystem, ensurePrograms: true });
      this.current = { snapshot, id: previous.id };
    } else {
      this.onDisk.clear();
      const snapshot = this.api.createSnapshot({
        createPrograms: [program],
        fileSystem: texts.size > 0 ? layer(texts) : undefined,
      });
      this.current = { snapshot, id: snapshot.operation.createdPrograms[0].id };
    }
    previous?.snapshot.dispose();

    const { snapshot, id } = this.current;
    return nativeCompiler(
      this.modules,
      this.api,
      { snapshot, project: snapshot.getProject(id)! },
      (name) => texts.get(name) ?? this.read(name),
    );
  }

  syntaxErrors(): SyntaxFault[] {
    const { snapshot, id } = this.current!;
    const found = snapshot.getProject(id)!.program.getSyntacticDiagnostics();
    return found.map(({ code, text, fileName, pos, end }) => ({
      code,
      text,
      fileName: fileName!,
      start: pos,
      end,
    }));
  }

  close(): void {
    this.api.close();
  }

  private read(name: string): string {
    return remember(this.onDisk, name, () => (isFile(name) ? decodeText(readFileSync(name)) : ""));
  }
}
