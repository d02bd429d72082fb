// A project's root folder holds its output too, so no tool may watch it or depend on it as a whole.
// A source or config file that appears there is noticed through this listing instead.
import { CONFIG_FILE_NAMES } from "../../config/project.js";
import { digest } from "../project/fingerprint.js";
import { cacheFolderFor, filesUnder } from "../project/listing.js";
import { holds, writeWhole } from "../project/output.js";
import { isFile, toFileName } from "../project/paths.js";
import { findTsconfig, includedPaths, withReferences } from "../project/tsconfig.js";

const POLL_MS = 1000;

export class RootListing {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly project: string | undefined,
    private readonly root: string,
  ) {}

  /** The root's entries that are or hold sources and settings, and the sources that lie outside it. */
  text(): string {
    try {
      const tsconfig = findTsconfig(this.project, this.root);
      const directory = tsconfig ? toFileName(tsconfig, "..") : toFileName(this.root);
      const entryOf = (file: string) =>
        file.startsWith(`${directory}/`) ? file.slice(directory.length + 1).split("/")[0]! : file;
      const sources = (tsconfig ? withReferences(tsconfig) : [])
        .flatMap(includedPaths)
        .flatMap((path) => filesUnder(path, /\.[cm]?tsx?$/).map(entryOf))
        .filter((name) => !name.startsWith("."));
      const settings = CONFIG_FILE_NAMES.filter((name) => isFile(`${directory}/${name}`));
      return [...new Set([...sources, ...settings])].sort().join("\n");
    } catch {
      // A broken tsconfig is reported with the first module.
      return "";
    }
  }

  /** Writes the listing to a file that a tool can depend on, and gives its path. A read-only disk has none. */
  save(): string | undefined {
    const folder = cacheFolderFor(toFileName(this.root));
    const path = folder && `${folder}/listing-${digest(`${this.root}\n${this.project}`)}.txt`;
    try {
      const text = this.text();
      if (path && !holds(path, text)) writeWhole(new Map([[path, text]]));
      return path;
    } catch {
      return undefined;
    }
  }

  /** Calls `onChange` whenever the listing changes, until `stop`. It does not keep the process alive. */
  watch(onChange: () => unknown): void {
    if (this.timer) return;
    let known = this.text();
    this.timer = setInterval(() => {
      const before = known;
      if ((known = this.text()) !== before) onChange();
    }, POLL_MS).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
