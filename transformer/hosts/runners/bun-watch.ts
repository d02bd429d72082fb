import { type FSWatcher, openSync, rmSync, watch, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDirectory, isFile, toFileName } from "../project/paths.js";

const MAY_ADD_TO_A_SCHEMA = /\.[cm]?tsx?$|^schema-of\.config\./;

/**
 * Under `--watch` and `--hot`, Bun watches only the files that it has read itself: none that a plugin loads,
 * and no file of types. Importing a file as an asset puts it on that list.
 */
export class BunWatchList {
  private readonly paths = new Map<string, FSWatcher | undefined>();
  /** Bun cannot watch a folder. We write to this file, which it does watch, when a new source appears. */
  private readonly signal = join(tmpdir(), `schema-of-${process.pid}.signal`);
  private readonly signalDescriptor: number;

  constructor(root: string) {
    rmSync(this.signal, { force: true });
    this.signalDescriptor = openSync(this.signal, "wx");
    process.on("exit", () => rmSync(this.signal, { force: true }));
    this.add([this.signal, root]);
  }

  add(paths: readonly string[]): void {
    for (const path of paths.map((it) => toFileName(it))) {
      if (isDirectory(path)) this.paths.set(path, this.paths.get(path) ?? this.watchFolder(path));
      else if (!this.paths.has(path)) {
        this.paths.set(path, undefined);
        import(`${path}?schema-of`, { with: { type: "file" } }).catch(() => {});
      }
    }
  }

  restart(): void {
    writeSync(this.signalDescriptor, ".");
  }

  private watchFolder(folder: string): FSWatcher {
    return watch(folder, (_, name) => {
      const path = `${folder}/${name}`;
      if (MAY_ADD_TO_A_SCHEMA.test(`${name}`) && !this.paths.has(path) && isFile(path)) this.restart();
    });
  }
}
