import { readFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import { isFile } from "../project/paths.js";

/**
 * A file can lose its calls without being edited, as when a function that it calls stops taking a schema,
 * and the compiler sees no reason to emit it again. So its `.tsbuildinfo` gets a list of the files that
 * were rewritten. The compiler ignores the list, and drops it whenever it writes without us.
 */
export class RewriteRecord {
  private readonly onDisk: { schemaOf?: unknown } | undefined;

  constructor(readonly buildInfo: string) {
    this.onDisk = isFile(buildInfo) ? parse(readFileSync(buildInfo, "utf8")) : undefined;
  }

  /** Those of `files` whose output on disk may hold schemas, and which the compiler may not emit. */
  suspects(files: readonly string[]): readonly string[] {
    if (!this.onDisk) return [];
    if (!Array.isArray(this.onDisk.schemaOf)) return files;
    const listed = new Set(this.onDisk.schemaOf);
    return files.filter((file) => listed.has(this.nameOf(file)));
  }

  /** Adds the list to the `.tsbuildinfo` in `outputs` or, if the compiler had no news, to that on disk. */
  update(outputs: Map<string, string>, rewritten: readonly string[]): void {
    const emitted = outputs.get(this.buildInfo);
    const info = emitted === undefined ? this.onDisk : parse(emitted);
    const schemaOf = rewritten.map((file) => this.nameOf(file)).sort();
    if (info) outputs.set(this.buildInfo, JSON.stringify({ ...info, schemaOf }));
  }

  private nameOf(file: string): string {
    return posix.relative(dirname(this.buildInfo), file);
  }
}

/** The compiler starts afresh from a file that is damaged. */
function parse(text: string): object | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
