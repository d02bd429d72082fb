// JSON has no comments, and a keyword of ours would reach every consumer. So a list beside the schemas says
// which files `generate` wrote.
import { relative, sep } from "node:path";
import { digest } from "../../hosts/project/fingerprint.js";
import { isFile, isInside, realPathOf, toFileName } from "../../hosts/project/paths.js";
import { type Output, presentText } from "../output/update.js";

const FILE_NAME = ".schema-of-manifest";
const HEADING = `# The files that "schema-of generate" wrote here, and may replace or remove. Commit this with them.`;

/** The paths are absolute here, and relative to the folder in the manifest. */
export interface ManifestEntry {
  path: string;
  digest: string;
  /** A bundle has none. */
  origin?: Origin;
}

export interface Origin {
  source: string;
  type: string;
  /** The flags that chose the type and named its file. They tell apart runs that read the same source. */
  flags: string;
}

export class Manifest {
  readonly path: string;
  readonly entries: readonly ManifestEntry[];
  /** Each listed path in lower case, as macOS and Windows take it, with its digests. A merge may leave two. */
  private readonly digests = new Map<string, string[]>();

  constructor(private readonly folder: string) {
    this.path = toFileName(folder, FILE_NAME);
    this.entries = this.read();
    for (const { path, digest } of this.entries)
      this.digests.set(path.toLowerCase(), [...this.digestsOf(path), digest]);
  }

  lists(path: string): boolean {
    return this.digestsOf(path).length > 0;
  }

  /** Whether `text` is what an earlier run wrote to `path`. */
  vouchesFor(path: string, text: string): boolean {
    return this.digestsOf(path).includes(digestOfSchema(text));
  }

  /** The manifest once `written` are written and `removed` are removed. Other runs' entries stay. */
  after(
    written: readonly ManifestEntry[],
    removed: readonly ManifestEntry[],
  ): NonNullable<Output["manifest"]> {
    const replaced = new Set([...written, ...removed].map(({ path }) => path));
    const textWith = (entries: readonly ManifestEntry[]) =>
      this.textOf([...entries.filter(({ path }) => !replaced.has(path)), ...written]);
    return {
      path: this.path,
      isOutdated: textWith(this.entries) !== this.textOf(this.entries),
      // Another run may have written since the entries were read.
      text: () => textWith(this.read()),
    };
  }

  private digestsOf(path: string): string[] {
    return this.digests.get(path.toLowerCase()) ?? [];
  }

  /** An entry is one line, so that both sides of a merge conflict can still be read. */
  private read(): ManifestEntry[] {
    const lines = isFile(this.path) ? presentText(this.path).split("\n") : [];
    return lines.flatMap((line) => {
      const { file, digest, source, type, flags = "" } = (jsonIn(line) ?? {}) as Record<string, unknown>;
      if (typeof file !== "string" || typeof digest !== "string") return [];
      const path = toFileName(this.folder, file);
      if (!isInside(realPathOf(this.folder), realPathOf(toFileName(path, "..")))) return [];
      if (typeof source !== "string" || typeof type !== "string") return { path, digest };
      return { path, digest, origin: { source: toFileName(this.folder, source), type, flags: `${flags}` } };
    });
  }

  /** With a blank line between two entries, git merges changes to both. */
  private textOf(entries: readonly ManifestEntry[]): string {
    const fromFolder = (path: string) => relative(this.folder, path).replaceAll(sep, "/");
    const lines = entries.map(({ path, digest, origin }) =>
      JSON.stringify({
        file: fromFolder(path),
        ...(origin && {
          source: fromFolder(origin.source),
          type: origin.type,
          flags: origin.flags || undefined,
        }),
        digest,
      }),
    );
    return `${[HEADING, ...lines.sort()].join("\n\n")}\n`;
  }
}

/** The digest ignores layout, so a formatter may run over the files. */
export function digestOfSchema(text: string): string {
  return digest(JSON.stringify(jsonIn(text)) ?? text);
}

/** `undefined` for text that is not JSON. */
export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
