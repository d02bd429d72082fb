// A project's root folder holds its output too, so no tool may watch it or depend on it as a whole.
// A source or config file that appears there, or in a hidden folder, is noticed through this listing instead.
import { CONFIG_FILE_NAMES } from "../../config/project.js";
import { digest } from "../project/fingerprint.js";
import { cacheFolderFor, isHidden, sourcesMatching, splitPattern } from "../project/listing.js";
import { writeInPlace } from "../project/output.js";
import { attempt, exists, isFile, isInside, isJavaScript, toFileName } from "../project/paths.js";
import { findTsconfig, includePatterns } from "../project/tsconfig.js";

const POLL_MS = 1000;

export class RootListing {
  private timer: NodeJS.Timeout | undefined;
  /** How often a missing path has appeared. It is saved too, so that the file changes each time. */
  private appeared = 0;

  constructor(
    private readonly project: string | undefined,
    private readonly root: string,
  ) {}

  /** The root's entries that are or hold sources and settings, and the sources that are hidden or lie outside it. */
  text(): string {
    const { directory, patterns } = this.read();
    const entryOf = (file: string) => {
      const names = file.slice(directory.length + 1).split("/");
      return file.startsWith(`${directory}/`) && !names.some(isHidden) ? names[0]! : file;
    };
    const sources = patterns.flatMap(sourcesMatching).filter((file) => !isJavaScript(file));
    const settings = CONFIG_FILE_NAMES.filter((name) => isFile(`${directory}/${name}`));
    return [...new Set([...sources.map(entryOf), ...settings])].sort().join("\n");
  }

  /** Whether each source that the tsconfig may come to include would be in plain sight under one of `trees`. */
  isCoveredBy(trees: readonly string[]): boolean {
    return this.read()
      .patterns.map(splitPattern)
      .every(
        ({ base, hiddenPrefixes }) =>
          isFile(base) || (hiddenPrefixes.length === 0 && trees.some((tree) => isInside(tree, base))),
      );
  }

  /** Writes the listing to a file that a tool can depend on, and gives its path. A read-only disk has none. */
  save(): string | undefined {
    const folder = cacheFolderFor(toFileName(this.root));
    const path = folder && `${folder}/listing-${digest(`${this.root}\n${this.project}`)}.txt`;
    return path && attempt(() => (writeInPlace(path, `${this.text()}\n${this.appeared}`), path));
  }

  /**
   * Calls `onChange` whenever the listing changes or one of the `missing` paths appears, until `stop`.
   * It does not keep the process alive.
   */
  watch(onChange: () => unknown, missing: () => readonly string[] = () => []): void {
    if (this.timer) return;
    let known = this.text();
    let told = "";
    this.timer = setInterval(() => {
      const [listing, found] = [this.text(), missing().filter(exists).join("\n")];
      const hasAppeared = found !== "" && found !== told;
      const hasChanged = hasAppeared || listing !== known;
      [known, told] = [listing, found];
      if (hasAppeared) this.appeared++;
      if (hasChanged) onChange();
    }, POLL_MS).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  /** A broken tsconfig has no patterns, and is reported with the first module. */
  private read(): { directory: string; patterns: string[] } {
    const tsconfig = attempt(() => findTsconfig(this.project, this.root));
    const directory = tsconfig ? toFileName(tsconfig, "..") : toFileName(this.root);
    const patterns = (tsconfig && attempt(() => includePatterns(tsconfig))) || [];
    // Frameworks write folders such as `.next` while they build.
    return { directory, patterns: patterns.filter((pattern) => !pattern.startsWith(`${directory}/.`)) };
  }
}
