import { readlinkSync } from "node:fs";
import { basename, dirname, relative } from "node:path";
import { isInside, shown, toFileName } from "../../hosts/project/paths.js";
import { remember } from "../../memoize.js";
import { BadSchema, SCHEMA_FILE } from "../input/schema-files.js";
import { DISK, type Snapshot } from "../input/snapshot.js";
import { commitNamed, git, isIgnored, repositoryOf } from "./git.js";

interface Entry {
  kind: "file" | "folder" | "link" | "submodule";
  /** The id of its object, and the top of the repository that holds that. */
  id: string;
  repository: string;
}

const KINDS: Record<string, Entry["kind"]> = { "040000": "folder", "120000": "link", "160000": "submodule" };

/** As many as Linux follows before it takes them for a loop. */
const MAX_LINKS = 40;

/** The files of a git revision, behind the links and submodules that it had. Nothing is checked out. */
export class Revision implements Snapshot {
  private readonly top: string;
  private readonly entries = new Map<string, Entry>();
  private readonly children = new Map<string, string[]>();
  private readonly contents = new Map<string, Buffer>();
  private readonly unversioned: readonly string[];

  /** `path` is any in the repository. Those of the folders `refs` that git ignores are read as they are today. */
  constructor(
    private readonly name: string,
    path: string,
    refs: readonly string[],
  ) {
    this.top = repositoryOf(path);
    this.unversioned = refs.filter(isIgnored).map(DISK.realPath);
    this.addTree(this.top, commitNamed(name, this.top));
  }

  /** Installed packages, and whatever lies outside the repository, have none. */
  hasHistory(realPath: string): boolean {
    const isInstalled = relative(this.top, realPath).split(/[\\/]/).includes("node_modules");
    return (
      isInside(this.top, realPath) && !isInstalled && !this.unversioned.some((it) => isInside(it, realPath))
    );
  }

  realPath(path: string, links = 0): string {
    if (dirname(path) === path) return path;
    const here = toFileName(this.realPath(dirname(path), links), basename(path));
    const entry = this.entries.get(here);
    if (entry?.kind === "submodule") this.addTree(here, entry.id);
    if (links > MAX_LINKS || (entry && entry.kind !== "link")) return here;
    if (entry) return this.realPath(toFileName(dirname(here), this.contentOf(entry).toString()), links + 1);
    // What the revision does not have may be a link today, as an installed package of a workspace is.
    const target = linkTargetOf(here);
    return target === undefined ? here : this.realPath(target, links + 1);
  }

  isFile(path: string): boolean {
    const real = this.realPath(path);
    return this.hasHistory(real) ? this.entries.get(real)?.kind === "file" : DISK.isFile(real);
  }

  read(path: string): Buffer | undefined {
    const real = this.realPath(path);
    if (!this.hasHistory(real)) return DISK.read(real);
    const entry = this.entries.get(real);
    return entry?.kind === "file" ? this.contentOf(entry) : undefined;
  }

  filesIn(folder: string): string[] {
    const files = this.walk(folder, []);
    const schemas = files.filter((path) => SCHEMA_FILE.test(path));
    this.fetch(schemas.flatMap((path) => this.entries.get(this.realPath(path)) ?? []));
    return files;
  }

  nameOf(path: string): string {
    return `${this.name}:${shown(path)}`;
  }

  /** `above` are the real folders on the way here, to which a link may lead back. */
  private walk(folder: string, above: readonly string[]): string[] {
    const real = this.realPath(folder);
    if (above.includes(real)) return [];
    if (!this.hasHistory(real))
      return DISK.filesIn(real).map((path) => toFileName(folder, relative(real, path)));
    const names = (this.children.get(real) ?? []).filter((name) => name !== "node_modules");
    const paths = names.map((name) => toFileName(folder, name));
    return paths.flatMap((path) => (this.isFile(path) ? path : this.walk(path, [...above, real])));
  }

  private addTree(repository: string, commit: string): void {
    const listing = this.ask(repository, ["ls-tree", "-r", "-t", "-z", "--full-tree", commit]).toString();
    this.entries.set(repository, { kind: "folder", id: commit, repository });
    for (const [, mode, id, name] of listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)) {
      const path = `${repository}/${name}`;
      this.entries.set(path, { kind: KINDS[mode!] ?? "file", id: id!, repository });
      remember(this.children, dirname(path), () => []).push(basename(path));
    }
  }

  private contentOf(entry: Entry): Buffer {
    this.fetch([entry]);
    return this.contents.get(entry.id)!;
  }

  /** Reads many files with one process for each repository. */
  private fetch(entries: readonly Entry[]): void {
    const missing = entries.filter(({ id }) => !this.contents.has(id));
    for (const repository of new Set(missing.map((entry) => entry.repository))) {
      const ids = missing.filter((entry) => entry.repository === repository).map(({ id }) => id);
      const output = this.ask(repository, ["cat-file", "--batch"], `${ids.join("\n")}\n`);
      // Each answer is a line that ends in a size, as many bytes, and a line break.
      let at = 0;
      for (const id of ids) {
        const start = output.indexOf("\n", at) + 1;
        const size = Number(output.toString("utf8", at, start).split(" ")[2]);
        if (Number.isNaN(size))
          throw new BadSchema(`git lacks the object ${id} of ${this.name}. Fetch it first.`);
        this.contents.set(id, output.subarray(start, start + size));
        at = start + size + 1;
      }
    }
  }

  private ask(repository: string, args: string[], input?: string): Buffer {
    const { ok, stdout, complaint } = git(repository, args, input);
    if (ok) return stdout;
    if (repository === this.top)
      throw new BadSchema(`git cannot read the revision ${this.name}: ${complaint}`);
    throw new BadSchema(
      `The submodule ${shown(repository)} lacks the commit that ${this.name} has for it. Check it out, and fetch its history.`,
    );
  }
}

function linkTargetOf(path: string): string | undefined {
  try {
    return toFileName(dirname(path), readlinkSync(path));
  } catch {
    return undefined;
  }
}
