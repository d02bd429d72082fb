import { basename, dirname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { definitionsOf, isSchemaObject } from "../../../runtime/schema/schema.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import { toFileName } from "../../hosts/project/paths.js";
import { lazy } from "../../memoize.js";
import { BadSchema, type OpenSchema, SCHEMA_FILE, SchemaFiles } from "../input/schema-files.js";
import { foreignKeysOf, hasConstraint, isMetaSchemaUri, looksLikeSchema } from "../schema-keywords.js";

/** One schema, ready to be compared. */
export interface Version extends OpenSchema {
  /** What messages call its file. */
  label: string;
  /** A subschema's location as a path in the set and a pointer, whichever file it was reached from. */
  placeOf(location: string): string;
}

/** The old or the new schema files. Each is named by its path from the folder. */
export class SchemaSet extends SchemaFiles {
  private readonly paths = lazy(() => this.schemasIn(this.folder));
  private readonly pathsById = lazy(() => this.byId(this.paths()));

  names(): string[] {
    return this.paths().map((path) => this.nameOf(path));
  }

  /** `undefined` if there is no such file. */
  version(name: string, fragment?: string): Version | undefined {
    const path = toFileName(this.folder, name);
    const opened = this.open({ path, fragment });
    if (!opened) return undefined;
    const { document, files } = opened;
    const label = this.snapshot.nameOf(path);
    if (fragment === undefined) refuseData(document, label);
    const nameAt = (uri: string) => (files.has(uri) ? this.nameOf(files.get(uri)!) : uri);
    return { ...opened, label, placeOf: (location) => location.replace(/^[^#]*/, nameAt) };
  }

  /** Also finds the files of the set by `$id`, and by the bare names that `refs: "external"` writes. */
  protected override pathByName(uri: string): string | undefined {
    const path = uri.startsWith("file:///") ? toFileName(fileURLToPath(uri)) : undefined;
    const last = basename(path ?? uri);
    const stemOf = (file: string) =>
      basename(file)
        .replace(SCHEMA_FILE, "")
        .replace(/\.schema$/, "");
    const named = this.paths().filter((file) => stemOf(file) === last);
    const nearest = named.length > 1 ? named.filter((file) => dirname(file) === dirname(path ?? "")) : named;
    const withId = (id: string) => this.pathsById().get(id)?.[0];
    return withId(uri) ?? super.pathByName(uri) ?? (nearest.length === 1 ? nearest[0] : withId(last));
  }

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
