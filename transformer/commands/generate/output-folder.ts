import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, win32 } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { didYouMean } from "../../suggest.js";
import { decodeText } from "../../text.js";
import { writeWhole } from "../../hosts/project/output.js";
import { isFile, isInside, shown, toFileName } from "../../hosts/project/paths.js";
import type { NamedType } from "./types.js";

const PLACEHOLDERS = ["{name}", "{dir}"];

/** The folder that schema files go to. Nothing is ever written outside it. */
export class OutputFolder {
  readonly directory: string;

  /** `{dir}` in the pattern is the way from `sourceRoot` to the folder of a type's file. */
  constructor(
    directory: string,
    private readonly pattern: string,
    private readonly sourceRoot: string,
  ) {
    this.directory = toFileName(directory);
  }

  /** What is wrong with a pattern for file names, if anything. */
  static faultOf(pattern: string): string | undefined {
    const stray = pattern.match(/\{[^}]*\}/g)?.find((found) => !PLACEHOLDERS.includes(found));
    if (stray) return `--name knows {name} and {dir}, but not ${stray}.${didYouMean(stray, PLACEHOLDERS)}`;
    const segments = pattern.split(/[\\/]/);
    if (win32.isAbsolute(pattern) || segments.includes(".."))
      return `--name "${pattern}" leads outside --out.`;
    return ["", ".", "{dir}"].includes(segments.at(-1)!) ? `--name "${pattern}" names no file.` : undefined;
  }

  pathOf({ name, file }: NamedType): string {
    const folders = relative(this.sourceRoot, dirname(file)).split(/[\\/]/);
    const values: Record<string, string> = {
      // An export may be named by any string.
      "{name}": name.replace(/[^\p{ID_Continue}$.-]|^\./gu, "_"),
      "{dir}": folders.filter((folder) => folder !== "..").join("/"),
    };
    return toFileName(
      join(
        this.directory,
        this.pattern.replace(/\{\w+\}/g, (found) => values[found]!),
      ),
    );
  }

  /** The files that do not hold their schema, each with the text that it should hold. */
  outdated(texts: ReadonlyMap<NamedType, string>): Map<string, string> {
    const owners = new Map<string, NamedType>();
    const outdated = new Map<string, string>();
    for (const [type, text] of texts) {
      const path = this.pathOf(type);
      this.vet(path, type);
      // Names that differ only in case are one file on macOS and Windows.
      const rival = owners.get(path.toLowerCase());
      if (rival) failClash(path, rival, type);
      owners.set(path.toLowerCase(), type);
      // Git may have checked the file out with other line ends.
      const present = isFile(path) && decodeText(readFileSync(path)).replaceAll("\r\n", "\n");
      if (present !== text) outdated.set(path, text);
    }
    return outdated;
  }

  /** Gives the number of files that had to be written. */
  write(texts: ReadonlyMap<NamedType, string>): number {
    const outdated = this.outdated(texts);
    writeWhole(outdated);
    return outdated.size;
  }

  private vet(path: string, { name, project }: NamedType): void {
    const refuse = (why: string) =>
      fail(Code.badOutput, `The schema of ${name} cannot go to ${shown(path)}, which ${why}.`);
    if (!isInside(realPathOf(this.directory), realPathOf(dirname(path)))) refuse("leads outside --out");
    const isSource = project.sourceFiles().has(path) && !path.endsWith(".json");
    if (isSource || project.configFiles().includes(path) || path === `${project.directory}/package.json`)
      refuse("is one of the project's own files");
  }
}

/** Where a path leads once links are followed, even if its end does not exist yet. */
function realPathOf(path: string): string {
  const isRoot = dirname(path) === path;
  return existsSync(path) || isRoot ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

function failClash(path: string, ...types: NamedType[]): never {
  const both = types.map(({ name, file }) => `${name} in ${shown(file)}`).join(" and ");
  return fail(
    Code.badOutput,
    `${both} would share the file ${shown(path)}. Tell them apart with --name "{dir}/{name}.json", or leave one out.`,
  );
}
