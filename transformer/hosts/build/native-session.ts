import type * as nativeFs from "typescript-7/fs";
import type * as native from "typescript-7/sync";
import { remember } from "../../memoize.js";
import { reachable } from "../project/import-graph.js";
import type { Lookups } from "../project/lookups.js";
import { startNativeApi } from "../project/native-api.js";
import { isFile } from "../project/paths.js";
import { tsconfigAt } from "../project/tsconfig.js";

const REGULAR_FILE = 0o100644;
const END_OF_TIME = new Date("2200-01-01");

/** One process of TypeScript 7, which reads the disk but hands over whatever it would write. */
export class NativeSession {
  readonly api: native.API;
  private readonly configs = new Map<string, native.ParsedCommandLine | undefined>();
  /**
   * A tsconfig that is to seem just edited. The compiler then compares that project's files by their text,
   * as `tsc` does, and not by their dates, which miss a file that was moved or restored into place.
   */
  suspect: string | undefined;
  private written = new Map<string, string>();

  constructor(sync: typeof native, { serverFS }: typeof nativeFs, lookups: Lookups | undefined) {
    this.api = startNativeApi(sync, {
      cwd: process.cwd(),
      fs: {
        directoryExists: serverFS.useOS,
        fileExists: serverFS.useOS,
        getAccessibleEntries: serverFS.useOS,
        readFile: serverFS.useOS,
        realpath: serverFS.useOS,
        ...lookups?.observeNative(serverFS),
        stat: (path) =>
          path === this.suspect ? { mode: REGULAR_FILE, size: 0, mtime: END_OF_TIME } : serverFS.useOS,
        removeFile: serverFS.useOS,
        writeFile: (path, text) => void this.written.set(path, text),
      },
    });
  }

  /** `undefined` if there is no such file. */
  configAt(tsconfig: string): native.ParsedCommandLine | undefined {
    return remember(this.configs, tsconfig, () =>
      isFile(tsconfig) ? this.api.parseConfigFile(tsconfig) : undefined,
    );
  }

  /** The files of all the projects that one refers to, however indirectly. */
  referencedFiles(config: native.ParsedCommandLine): Set<string> {
    const reached = reachable([config], ({ projectReferences = [] }) =>
      projectReferences.flatMap(({ path }) => this.configAt(tsconfigAt(path)) ?? []),
    );
    reached.delete(config);
    return new Set([...reached].flatMap(({ fileNames }) => fileNames));
  }

  /** What `work` gives, and the files that the compiler wrote meanwhile. */
  capture<Result>(work: () => Result): { result: Result; written: Map<string, string> } {
    const written = (this.written = new Map());
    return { result: work(), written };
  }
}
