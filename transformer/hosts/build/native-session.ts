import type * as nativeFs from "typescript-7/fs";
import type * as native from "typescript-7/sync";

export interface OpenProgram {
  snapshot: native.Snapshot;
  project: native.Project;
}

/** One process of TypeScript 7, which reads the disk but hands over whatever it would write. */
export class NativeSession {
  readonly api: native.API;
  private written = new Map<string, string>();

  constructor(
    readonly sync: typeof native,
    { serverFS }: typeof nativeFs,
  ) {
    this.api = new sync.API({
      cwd: process.cwd(),
      fs: {
        directoryExists: serverFS.useOS,
        fileExists: serverFS.useOS,
        getAccessibleEntries: serverFS.useOS,
        readFile: serverFS.useOS,
        realpath: serverFS.useOS,
        stat: serverFS.useOS,
        removeFile: serverFS.useOS,
        writeFile: (path, text) => void this.written.set(path, text),
      },
    });
  }

  open(config: native.ParsedCommandLine, overrides: native.RawCompilerOptions): OpenProgram {
    const { fileNames, options, projectReferences, errors } = config;
    const snapshot = this.api.createSnapshot({
      createPrograms: [
        {
          rootFiles: fileNames,
          compilerOptions: { ...options, ...overrides },
          options: { projectReferences, configFileParsingDiagnostics: errors },
        },
      ],
    });
    return { snapshot, project: snapshot.operation.createdPrograms[0].getProject() };
  }

  /** What `work` gives, and the files that the compiler wrote meanwhile. */
  capture<Result>(work: () => Result): { result: Result; written: Map<string, string> } {
    const written = (this.written = new Map());
    return { result: work(), written };
  }
}
