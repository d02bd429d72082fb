import { readFileSync, rmSync } from "node:fs";
import { dirname, posix } from "node:path";
import { digest } from "../project/fingerprint.js";
import { holdsDigest } from "../project/output.js";
import { attempt } from "../project/paths.js";

/** What we add to a `.tsbuildinfo` file. The compiler ignores it, and drops it whenever it writes without us. */
interface Note {
  /** The digest of each output. */
  outputs: Record<string, string>;
  rewritten: string[];
}

/**
 * What earlier builds of a project have written. The compiler takes its outputs on trust, but one may have been
 * deleted or emptied since, or written by a build that was cut short. Names are relative to the build info.
 */
export class OutputRecord {
  private note: Note | undefined;

  /** Without `buildInfo`, the record lasts as long as a watch does. */
  constructor(readonly buildInfo: string | undefined) {}

  /** Gives whether a build may go on from the outputs on disk. If not, the build info is deleted. */
  verify(): boolean {
    const { buildInfo } = this;
    if (buildInfo) {
      const { outputs, rewritten } = this.readBuildInfo()?.schemaOf ?? {};
      this.note = outputs && rewritten && { outputs, rewritten };
    }
    const isIntact = ([name, was]: [string, string]) => holdsDigest(this.pathOf(name), was);
    if (this.note && Object.entries(this.note.outputs).every(isIntact)) return true;
    this.note = undefined;
    if (buildInfo) attempt(() => rmSync(buildInfo));
    return false;
  }

  /** The sources that had calls. One can lose them unedited, as when a function stops taking a schema. */
  rewritten(): string[] {
    return this.note?.rewritten.map((name) => this.pathOf(name)) ?? [];
  }

  /** Takes in a build's outputs, and gives the text for the build info, if there is one. */
  update(outputs: ReadonlyMap<string, string>, rewritten: readonly string[]): string | undefined {
    const digests = { ...this.note?.outputs };
    for (const [path, text] of outputs)
      if (path !== this.buildInfo) digests[this.nameOf(path)] = digest(text);
    const sorted = Object.entries(digests).sort(([a], [b]) => (a < b ? -1 : 1));
    this.note = { outputs: Object.fromEntries(sorted), rewritten: rewritten.map(this.nameOf).sort() };
    const emitted = this.buildInfo && outputs.get(this.buildInfo);
    const info = emitted ? (JSON.parse(emitted) as object) : this.readBuildInfo();
    return info && JSON.stringify({ ...info, schemaOf: this.note });
  }

  private readBuildInfo(): { schemaOf?: Partial<Note> } | undefined {
    return attempt(() => JSON.parse(readFileSync(this.buildInfo!, "utf8")));
  }

  private readonly nameOf = (path: string): string =>
    this.buildInfo ? posix.relative(dirname(this.buildInfo), path) : path;

  private pathOf(name: string): string {
    return this.buildInfo ? posix.join(dirname(this.buildInfo), name) : name;
  }
}
