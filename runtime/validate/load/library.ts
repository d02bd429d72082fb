import { forEachSubschema, isSchemaObject, type SchemaObject, type Subschema } from "../../schema/schema.js";
import { customDialect, dialectAt, dialectNamed, STANDARD_DIALECTS, type Dialect } from "./dialects.js";
import { fromPointer, isContainer, memberOf, toPointer, type Key } from "../json.js";
import { inferDialect } from "./infer-dialect.js";
import { metaSchemaAt } from "./meta-schemas.js";
import type { ValidatorOptions } from "../options.js";
import { invalidSchema, type Site } from "./site.js";

/** Throws if something that is about to be used as a schema is none. */
export type Vetting = (schema: unknown, dialect: Dialect, location: string) => void;

/** The documents that one validator draws on, and what each URI means among them. */
export class Library {
  readonly root: Site;
  private readonly byUri = new Map<string, Site>();
  private readonly byLocation = new Map<string, Site>();
  private readonly dynamicAnchors = new Map<string, Map<string, Site>>();
  private readonly unread = new Map<string, unknown>();
  private readonly openDialects = new Set<string>();

  constructor(
    schema: unknown,
    private readonly options: ValidatorOptions,
    private readonly vet: Vetting,
  ) {
    const [baseUri] = resolveUri("", options.baseUri ?? "", 'the option "baseUri"');
    for (const [uri, given] of Object.entries(options.schemas ?? {}))
      this.unread.set(resolveUri(baseUri, uri, 'the option "schemas"')[0], given);
    this.root = this.add(schema, baseUri, dialectNamed(options.draft), "#");
  }

  /** The subschema that lies at `path` below another. */
  below(parent: Site, schema: Subschema, ...path: Key[]): Site {
    const location = parent.location + toPointer(path);
    return (
      this.byLocation.get(location) ??
      this.index({
        ...parent,
        schema,
        location,
        isVetted: parent.isVetted && isKnownTo(parent.dialect, path[0]),
      })
    );
  }

  /** Vets a site that has not been, as it must be before use. */
  vetted(site: Site): Site {
    if (!site.isVetted && typeof site.schema !== "boolean")
      this.vet(site.schema, site.dialect, site.location);
    site.isVetted = true;
    return site;
  }

  /** The dynamic anchors of the resource that a site is in. `$recursiveAnchor` has the empty name. */
  dynamicAnchorsAround(site: Site): ReadonlyMap<string, Site> | undefined {
    return this.dynamicAnchors.get(site.base);
  }

  resolve(reference: string, from: Site): Site {
    const [uri, fragment] = resolveUri(from.base, reference, from.location);
    const resource = this.resourceAt(uri, reference, from);
    const site =
      resource &&
      (fragment === "" || fragment.startsWith("/")
        ? this.atPointer(resource, fragment)
        : this.byUri.get(`${resource.base}#${fragment}`));
    if (site) return this.vetted(site);
    const cause = resource
      ? `${uri || "the schema"} has nothing at #${fragment}`
      : `${uri} was not found. Give it in the option "schemas", or through "load"`;
    throw invalidSchema(from.location, `cannot resolve the reference "${reference}": ${cause}.`);
  }

  private resourceAt(uri: string, reference: string, from: Site): Site | undefined {
    const known = this.byUri.get(uri);
    if (known) return known;
    const given = this.unread.get(uri) ?? metaSchemaAt(uri);
    if (given !== undefined) return this.add(given, uri, from.dialect);

    // A given schema may go by an identifier other than its key, or hold one that does.
    for (const [key, other] of this.unread) this.add(other, key, from.dialect);
    if (this.byUri.has(uri)) return this.byUri.get(uri);

    const loaded = this.options.load?.(uri, { reference, document: from.document });
    if (loaded instanceof Promise) {
      loaded.catch(() => {}); // The error below is the one to act on.
      throw new TypeError(`"load" gave a promise for ${uri}. Use loadValidator for an asynchronous loader.`);
    }
    return loaded === undefined ? undefined : this.add(loaded, uri, from.dialect);
  }

  private atPointer(resource: Site, pointer: string): Site | undefined {
    let nearest = resource;
    let { location, schema } = resource as { location: string; schema: unknown };
    for (const key of fromPointer(pointer)) {
      schema = isContainer(schema) ? memberOf(schema, key) : undefined;
      location += toPointer([key]);
      nearest = this.byLocation.get(location) ?? nearest;
    }
    if (schema === undefined) return undefined;
    if (nearest.location === location) return nearest;
    // No keyword leads here, as in `#/components/schemas/User`.
    return this.index({ ...nearest, schema: schema as Subschema, location, isVetted: false });
  }

  private add(given: unknown, uri: string, usual: Dialect, location = `${uri}#`): Site {
    this.unread.delete(uri);
    // `import * as schema` gives a module, which is no JSON object.
    const schema =
      isContainer(given) && Reflect.get(given, Symbol.toStringTag) === "Module" ? { ...given } : given;
    const dialect = this.options.draft ? usual : inferDialect(schema, usual);
    const site = {
      schema: schema as Subschema,
      location,
      document: uri,
      base: uri,
      dialect,
      isVetted: false,
    };
    site.dialect = this.dialectOf(site);
    // Before it is indexed, since the objects of a dereferenced schema may contain themselves.
    if (location === "#") this.vetted(site);
    this.byUri.set(uri, this.index(site, true));
    return site;
  }

  private dialectOf(around: Site): Dialect {
    const declared = isSchemaObject(around.schema) ? around.schema.$schema : undefined;
    if (typeof declared !== "string") return around.dialect;
    const standard = dialectAt(declared, around.dialect);
    if (standard) return standard;

    // A meta-schema may name itself as its own.
    if (this.openDialects.has(declared)) return around.dialect;
    this.openDialects.add(declared);
    const meta = this.resourceAt(resolveUri(around.base, declared, around.location)[0], declared, around);
    this.openDialects.delete(declared);
    if (meta && isSchemaObject(meta.schema)) return customDialect(meta.dialect, meta.schema);
    const known = STANDARD_DIALECTS.map(({ uri }) => uri).join(", ");
    throw invalidSchema(
      `${around.location}/$schema`,
      `"${declared}" is no known dialect. Use one of ${known}, or give that meta-schema in the option "schemas".`,
    );
  }

  /** Records the names of a subschema and of all below it. `site` arrives with its parent's base and dialect. */
  private index(site: Site, isDocument = false): Site {
    const { schema } = site;
    this.byLocation.set(site.location, site);
    if (!isSchemaObject(schema)) return site;

    const isOverridden = site.dialect.refStandsAlone && schema.$ref !== undefined && !isDocument;
    const id = isOverridden ? undefined : schema[site.dialect.idKeyword];
    let isResource = isDocument;
    if (typeof id === "string") {
      const [base, anchor] = resolveUri(site.base, id, site.location);
      isResource ||= base !== site.base;
      site.base = base;
      if (anchor) this.name(`${base}#${anchor}`, site);
    }
    if (isResource) this.name(site.base, site);
    if (isResource && !isDocument && schema.$schema !== undefined) {
      site.dialect = this.dialectOf(site);
      site.isVetted = false;
    }

    for (const anchor of [schema.$anchor, schema.$dynamicAnchor])
      if (typeof anchor === "string") this.name(`${site.base}#${anchor}`, site);
    const dynamic = isResource && schema.$recursiveAnchor === true ? "" : schema.$dynamicAnchor;
    if (typeof dynamic === "string")
      this.dynamicAnchors.set(site.base, new Map(this.dynamicAnchors.get(site.base)).set(dynamic, site));

    forEachSubschema(schema, (child: SchemaObject, keyword, key) =>
      key === undefined ? this.below(site, child, keyword) : this.below(site, child, keyword, key),
    );
    return site;
  }

  private name(uri: string, site: Site): void {
    const other = this.byUri.get(uri);
    if (!other) this.byUri.set(uri, site);
    else if (other.document === site.document && JSON.stringify(other.schema) !== JSON.stringify(site.schema))
      throw invalidSchema(site.location, `"${uri}" already names the schema at ${other.location}.`);
  }
}

function isKnownTo({ keywords, refStandsAlone }: Dialect, keyword: Key | undefined): boolean {
  return keywords.has(keyword as string) || keyword === (refStandsAlone ? "definitions" : "$defs");
}

/** The URI that a reference leads to, and its decoded fragment. `where` is for the error. */
function resolveUri(base: string, reference: string, where: string): [uri: string, fragment: string] {
  const [address = "", fragment = ""] = reference.split(/#(.*)/s);
  try {
    // A bare `%` can only mean itself.
    const decoded = fragment.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
    return [
      address === "" ? base : (require("fast-uri") as typeof import("fast-uri")).resolve(base, address),
      decoded,
    ];
  } catch (error) {
    throw invalidSchema(where, `"${reference}" is no valid URI: ${(error as Error).message}`);
  }
}
