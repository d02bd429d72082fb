import { dirname, join, relative, win32 } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { didYouMean } from "../../suggest.js";
import { isInside, realPathOf, shown, toFileName } from "../../hosts/project/paths.js";
import { refuse } from "../output/update.js";
import type { SchemaFile } from "./schema-file.js";
import type { NamedType } from "./named-type.js";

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

  /** The file of each type. Throws if two would share one, or a link leads one out of the folder. */
  filesFor(texts: ReadonlyMap<NamedType, string>, flags: string): SchemaFile[] {
    const owners = new Map<string, NamedType>();
    return [...texts].map(([type, text]) => {
      const path = this.pathOf(type);
      const origin = { source: type.file, type: type.name, flags };
      const file = { path, text, origin, subject: `The schema of ${type.name}`, project: type.project };
      if (!isInside(realPathOf(this.directory), realPathOf(dirname(path))))
        refuse(file, "leads outside --out");
      // Names that differ only in case are one file on macOS and Windows.
      const rival = owners.get(path.toLowerCase());
      if (rival) failClash(path, rival, type);
      owners.set(path.toLowerCase(), type);
      return file;
    });
  }
}

function failClash(path: string, ...types: NamedType[]): never {
  const both = types.map(({ name, file }) => `${name} in ${shown(file)}`).join(" and ");
  return fail(
    Code.badOutput,
    `${both} would share the file ${shown(path)}. Tell them apart with --name "{dir}/{name}.json", or leave one out.`,
  );
}
