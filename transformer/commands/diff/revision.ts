import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { dirname, relative } from "node:path";
import { isDirectory, isInside, shown, toFileName } from "../../hosts/project/paths.js";
import { UsageError } from "../cli/command.js";
import { BadSchema, SCHEMA_FILE } from "../validate/schema-files.js";
import { DISK, type Snapshot } from "./snapshot.js";

/** The files of a git revision. Nothing is checked out, and no shell sees the revision or a path. */
export class Revision implements Snapshot {
  private readonly top: string;
  private readonly tree: string;
  private readonly contents = new Map<string, Buffer | undefined>();

  /** `path` is any in the repository, and need not exist any more. */
  constructor(
    private readonly name: string,
    path: string,
  ) {
    const top = run(existingFolderOf(path), ["rev-parse", "--show-toplevel"]);
    if (top.status !== 0)
      throw new UsageError(`--against needs a git repository. git says: ${top.complaint}`);
    this.top = toFileName(top.stdout.toString().replace(/\r?\n$/, ""));

    const verified = (revision: string) => {
      const { status, stdout } = run(this.top, ["rev-parse", "--verify", "--quiet", revision]);
      return status === 0 && /^[\da-f]+$/.exec(stdout.toString().trim())?.[0];
    };
    // git would take a name with a leading dash for an option. `main:folder` is no commit.
    const object = !name.startsWith("-") && verified(name);
    const commit = object && verified(`${object}^{commit}`);
    if (!commit)
      throw new UsageError(
        `git knows no revision ${JSON.stringify(name)}. A CI job may have to fetch it first, and to call it origin/NAME.`,
      );
    this.tree = commit;
  }

  /** Installed packages, and whatever lies outside the repository, have no history in it. */
  read(path: string): Buffer | undefined {
    if (!isInside(this.top, realPathOf(path)) || path.includes("/node_modules/")) return DISK.read(path);
    if (!this.contents.has(path)) this.fetch([path]);
    return this.contents.get(path);
  }

  filesIn(folder: string): string[] {
    const prefix = this.inTree(folder);
    const start = prefix === "" ? "" : `${prefix}/`;
    const listing = this.git([
      "--literal-pathspecs",
      "ls-tree",
      "-r",
      "-z",
      "--name-only",
      this.tree,
      "--",
      start || ".",
    ]);
    const files = listing
      .toString()
      .split("\0")
      .map((path) => path.slice(start.length))
      .filter((path) => path !== "" && !/(?:^|\/)(?:\.|node_modules\/)/.test(path))
      .map((path) => toFileName(folder, path));
    this.fetch(files.filter((path) => SCHEMA_FILE.test(path) && !this.contents.has(path)));
    return files;
  }

  nameOf(path: string): string {
    return `${this.name}:${shown(path)}`;
  }

  ignores(path: string): boolean {
    return run(this.top, ["check-ignore", "--quiet", "--", `./${this.inTree(path)}`]).status === 0;
  }

  /** Reads many files with one process. */
  private fetch(paths: readonly string[]): void {
    if (paths.length === 0) return;
    const odd = paths.find((path) => /[\r\n]/.test(this.inTree(path)));
    if (odd)
      throw new BadSchema(
        `git cannot be asked for ${JSON.stringify(shown(odd))}, whose name has a line break.`,
      );
    const requests = paths.map((path) => `${this.tree}:${this.inTree(path)}\n`).join("");
    const output = this.git(["cat-file", "--batch", "--follow-symlinks"], requests);

    // Each answer is a line that ends in "missing", or one that ends in a size, and then as many bytes.
    let at = 0;
    for (const path of paths) {
      const start = output.indexOf("\n", at) + 1;
      const [, kind, size] = /(\w+) (\d+)\n$/.exec(output.toString("utf8", at, start)) ?? [];
      at = size === undefined ? start : start + Number(size) + 1;
      // "symlink" is a link that leads out of the repository.
      const bytes =
        kind === "blob" ? output.subarray(start, at - 1) : kind === "symlink" ? DISK.read(path) : undefined;
      this.contents.set(path, bytes);
    }
  }

  private inTree(path: string): string {
    return relative(this.top, realPathOf(path)).replaceAll("\\", "/");
  }

  private git(args: string[], input?: string): Buffer {
    const { status, stdout, complaint } = run(this.top, args, input);
    if (status !== 0) throw new BadSchema(`git cannot read the revision ${this.name}: ${complaint}`);
    return stdout;
  }
}

function run(cwd: string, args: string[], input?: string) {
  const { status, stdout, stderr, error } = spawnSync("git", args, { cwd, input, maxBuffer: Infinity });
  if (error && status === null)
    throw new UsageError(`--against needs git, which could not be run: ${error.message}`);
  return { status, stdout, complaint: stderr.toString().trim() };
}

function existingFolderOf(path: string): string {
  return isDirectory(path) || dirname(path) === path ? path : existingFolderOf(dirname(path));
}

/** With the links among its folders followed, since git gives its own folder in that form. */
function realPathOf(path: string): string {
  const folder = existingFolderOf(path);
  return toFileName(realpathSync.native(folder), relative(folder, path));
}
