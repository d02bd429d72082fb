// Schemas from JSON, JSON with comments and YAML files, with the files that they refer to.
import { isUtf8 } from "node:buffer";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { isSchemaObject } from "../../../runtime/schema/schema.js";
import { FileFinder } from "../../../runtime/validate/file-finder.js";
import { printable, quote } from "../../../runtime/validate/interpret/wording.js";
import type { Loader, ValidatorOptions } from "../../../runtime/validate/options.js";
import { statOf, toFileName } from "../../hosts/project/paths.js";
import { lazy, remember } from "../../memoize.js";
import { type Parsed, TextFault } from "./document.js";
import { documentsInBytes } from "./documents.js";
import type { Reading } from "./flags.js";
import type { Snapshot } from "./snapshot.js";

/** The schema cannot be had, or is no schema. */
export class BadSchema extends Error {}

export const SCHEMA_FILE: RegExp = /\.(?:jsonc?|ya?ml)$/i;

export interface SchemaPath {
  path: string;
  /** A part of the file, such as `#/definitions/User`. */
  fragment?: string;
}

/** What a validator needs to read a schema file. */
export interface OpenSchema {
  schema: object | boolean;
  options: Pick<ValidatorOptions, "baseUri" | "schemas" | "load">;
  /** All that the file holds. */
  document: unknown;
  /** The files that have been loaded for it so far, by URI. */
  files: ReadonlyMap<string, string>;
  /** What those files hold. */
  loaded(): Parsed[];
}

export function schemaPathOf(given: string): SchemaPath {
  const [, path = given, fragment] = (!statOf(given) && /^(.+?)(#.*)$/s.exec(given)) || [];
  return { path: toFileName(path), fragment };
}

/** The validator's advice is for programs, which have options and no flags. */
export function inTermsOfFlags({ message }: Error): string {
  return message.replace(
    /(ive (?:it|that meta-schema)) in the option "schemas"(?:, or through "load")?/,
    "$1 with --ref DIR, a folder whose schemas are found by their $id",
  );
}

/** The schemas in one folder, as one snapshot has them. */
export class SchemaFiles {
  private readonly parsed = new Map<string, Parsed | undefined>();

  constructor(
    protected readonly snapshot: Snapshot,
    protected readonly folder: string,
    private readonly reading: Reading,
  ) {}

  /** `undefined` if there is no such file. */
  open({ path, fragment }: SchemaPath): OpenSchema | undefined {
    const parsed = this.parsedAt(path, true);
    if (!parsed) return undefined;
    const document = parsed.value as object;
    const uri = pathToFileURL(path).href;
    const folders = [".", this.folder, ...this.reading.refs];
    const finder = new FileFinder(dirname(path), folders, this.snapshot);
    const { files } = finder;
    files.set("", path).set(uri, path);
    const load = this.loaderOn(finder);
    return {
      ...(fragment === undefined
        ? { schema: document, options: { baseUri: uri, load } }
        : { schema: { $ref: uri + fragment }, options: { schemas: { [uri]: document }, load } }),
      document,
      files,
      loaded: () => [...new Set(files.values())].map((file) => this.parsedAt(file)!),
    };
  }

  private loaderOn(finder: FileFinder): Loader {
    return (uri, from) => {
      const path = finder.find(uri, from) ?? this.pathByName(uri);
      if (path !== undefined) {
        finder.files.set(uri, path);
        return this.parsedAt(path)!.value as object;
      }
      if (!finder.leadsOutside(uri, from)) return undefined;
      throw new BadSchema(
        `The reference ${printable(quote(from.reference))} leads outside the working directory and the schema's folder. Pass --ref DIR to allow another folder.`,
      );
    };
  }

  /** The file for a URI that is not its path. */
  protected pathByName(uri: string): string | undefined {
    const [path, ...others] = this.referable().get(uri) ?? [];
    const rival = others.find(
      (other) => !isDeepStrictEqual(this.parsedAt(other)!.value, this.parsedAt(path!)!.value),
    );
    if (rival === undefined) return path;
    const both = [path!, rival].map((it) => this.snapshot.nameOf(it)).join(" and ");
    throw new BadSchema(`${both} differ, and both have the $id ${printable(uri)}.`);
  }

  private readonly referable = lazy(() =>
    this.byId(this.reading.refs.flatMap((folder) => this.schemasIn(folder))),
  );

  protected schemasIn(folder: string): string[] {
    return this.snapshot
      .filesIn(folder)
      .filter((path) => SCHEMA_FILE.test(path))
      .sort();
  }

  protected byId(paths: readonly string[]): Map<string, string[]> {
    const found = new Map<string, string[]>();
    for (const path of paths) {
      try {
        const document = this.parse(path)?.value;
        const id = isSchemaObject(document) ? (document.$id ?? document.id) : undefined;
        if (typeof id === "string") remember(found, id.replace(/#$/, ""), () => []).push(path);
      } catch (error) {
        // A folder may hold other things than schemas.
        if (!(error instanceof BadSchema)) throw error;
      }
    }
    return found;
  }

  private parsedAt(path: string, mayQuote = false): Parsed | undefined {
    return remember(this.parsed, toFileName(path), (file) => this.parse(file, mayQuote));
  }

  /** A reference may lead to a file of secrets, so only a file that the user named may be quoted. */
  private parse(path: string, mayQuote = false): Parsed | undefined {
    const bytes = this.snapshot.read(path);
    if (!bytes) return undefined;
    const name = this.snapshot.nameOf(path);
    // Data in a legacy encoding is mostly checked against a schema in UTF-8.
    const encoding = isUtf8(bytes) && !bytes.includes(0) ? undefined : this.reading.encoding;
    const contents = documentsInBytes(path, bytes, { jsonc: this.reading.jsonc, encoding }).map(
      (document) => {
        const { content } = document;
        if (!(content instanceof TextFault)) return content;
        const { line, column } = document.positionAt(content.offset);
        throw new BadSchema(
          `The schema ${name}(${line},${column}) ${mayQuote ? content.message : content.reason}`,
        );
      },
    );
    if (contents.length === 1) return contents[0];
    throw new BadSchema(`The schema ${name} holds ${contents.length} documents, and must hold one.`);
  }
}
