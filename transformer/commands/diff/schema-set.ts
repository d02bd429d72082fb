import { basename, dirname, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { definitionsOf, isSchemaObject } from "../../../runtime/schema/schema.js";
import { fileLoader } from "../../../runtime/validate/files.js";
import type { Loader } from "../../../runtime/validate/options.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import type { ReadOptions } from "../../diff/side.js";
import { toFileName } from "../../hosts/project/paths.js";
import { lazy, memoize } from "../../memoize.js";
import { foreignKeysOf, hasConstraint, isMetaSchemaUri, looksLikeSchema } from "../schema-keywords.js";
import { BadSchema, SCHEMA_FILE, schemaInBytes } from "../validate/schema-files.js";
import type { Snapshot } from "./snapshot.js";

/** One schema, ready to be compared. */
export interface OpenSchema {
  schema: object | boolean;
  options: ReadOptions;
  /** What messages call its file. */
  label: string;
  /** A subschema's location as a path in the set and a pointer, whichever file it was reached from. */
  placeOf(location: string): string;
}

/** The schema files of one version, in one folder. Each is named by its path from there. */
export class SchemaSet {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly folder: string,
    private readonly encoding: string | undefined,
  ) {}

  readonly names: () => string[] = lazy(() =>
    this.snapshot
      .filesIn(this.folder)
      .filter((path) => SCHEMA_FILE.test(path))
      .map((path) => this.nameOf(path)),
  );

  /** `undefined` if there is no such file. `fragment` picks a part of it, as `#/definitions/User` does. */
  open(name: string, fragment?: string): OpenSchema | undefined {
    const path = toFileName(this.folder, name);
    const document = this.documentAt(path);
    if (document === undefined) return undefined;
    if (fragment === undefined) refuseData(document, this.snapshot.nameOf(path));
    const uri = pathToFileURL(path).href;
    const files = new Map([
      ["", path],
      [uri, path],
    ]);
    const load = this.loader(files);
    return {
      ...(fragment === undefined
        ? { schema: document, options: { baseUri: uri, load } }
        : { schema: { $ref: uri + fragment }, options: { schemas: { [uri]: document }, load } }),
      label: this.snapshot.nameOf(path),
      placeOf: (location) =>
        location.replace(/^[^#]*/, (at) => (files.has(at) ? this.nameOf(files.get(at)!) : at)),
    };
  }

  private readonly documentAt = memoize((path: string): object | boolean | undefined => {
    const bytes = this.snapshot.read(path);
    return bytes && schemaInBytes(this.snapshot.nameOf(path), bytes, this.encoding);
  });

  /** Finds what `validate` would, and then the files that `refs: "external"` and `$id`s refer to by name. */
  private loader(files: Map<string, string>): Loader {
    let found: string | undefined;
    const onDisk = fileLoader(dirname(files.get("")!), (path) => ((found = toFileName(path)), true));
    return (uri, from) => {
      found = undefined;
      onDisk(uri, from);
      const referrer = files.get(from.document);
      const beside =
        referrer &&
        URL.canParse(from.reference, "file:///") &&
        new URL(from.reference, pathToFileURL(referrer)).href;
      const path =
        [pathOf(uri), beside && pathOf(beside), found].find(
          (it) => it && this.documentAt(it) !== undefined,
        ) || this.pathByName(uri);
      if (path === undefined) return undefined;
      files.set(uri, path);
      return this.documentAt(path);
    };
  }

  private pathByName(uri: string): string | undefined {
    const paths = this.names().map((name) => toFileName(this.folder, name));
    const last = basename(pathOf(uri) ?? uri);
    const named = paths.filter(
      (path) =>
        basename(path)
          .replace(SCHEMA_FILE, "")
          .replace(/\.schema$/, "") === last,
    );
    const nearest =
      named.length > 1 ? named.filter((path) => dirname(path) === dirname(pathOf(uri) ?? "")) : named;
    return (
      paths.find((path) => this.idAt(path) === uri) ??
      (nearest.length === 1 ? nearest[0] : paths.find((path) => this.idAt(path) === last))
    );
  }

  private readonly idAt = memoize((path: string): string | undefined => {
    try {
      const document = this.documentAt(path);
      const id = isSchemaObject(document) ? (document.$id ?? document.id) : undefined;
      return typeof id === "string" ? id.replace(/#$/, "") : undefined;
    } catch (error) {
      // A file that is compared gets its error then, and any other is none of our business.
      if (error instanceof BadSchema) return undefined;
      throw error;
    }
  });

  private nameOf(path: string): string {
    return relative(this.folder, path).replaceAll("\\", "/");
  }
}

/** Any JSON object is a valid schema that accepts everything, so two files of data would be "compatible". */
function refuseData(document: unknown, label: string): void {
  if (!isSchemaObject(document) || hasConstraint(document) || definitionsOf(document).length > 0) return;
  const [foreign] = foreignKeysOf(document);
  if (foreign === undefined || isMetaSchemaUri(document.$schema) || document.openapi) return;
  const cure = looksLikeSchema(document[foreign])
    ? `Choose one of the schemas in it, as in '${label}#/${printable(foreign)}'.`
    : "Is it data?";
  throw new BadSchema(`${label} has no keyword that could reject a value. ${cure}`);
}

function pathOf(uri: string): string | undefined {
  return uri.startsWith("file:///") ? toFileName(fileURLToPath(uri)) : undefined;
}
