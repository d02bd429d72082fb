// What the build writes for `validatorOf` loads only with the minor version of schema-of that wrote it.
import { readFileSync, realpathSync } from "node:fs";
import { parse, subset, validRange } from "semver";
import { asObject, type SchemaObject } from "../../../../runtime/schema/schema.js";
import type { Finding } from "../finding.js";
import { packageAt, type ProjectSetup, readManifest, versionAt } from "../project-setup.js";
import { filesMatching, someOf, SOURCES } from "../source-files.js";

const RUN_TIME_LISTS = ["dependencies", "peerDependencies"];
const MAKES_VALIDATOR = /\bvalidatorOf\b/;
const HOLDS_VALIDATOR =
  /schema-of\/(?:internal\/validator|validate)["'][^]*"~compiled"|"~compiled"[^]*schema-of\/validate["']/;
const BUILT_BY = /built by version (\d+\.\d+) of schema-of/;

const listOf = (json: Record<string, unknown>, key: string) => asObject((json[key] ?? {}) as SchemaObject);

function minorAt(directory: string): string | undefined {
  const version = parse(versionAt(directory, "schema-of"));
  return version ? `${version.major}.${version.minor}` : undefined;
}

/** A library's users install whichever version its range allows. */
export function checkVersionRange({ home, manifest }: ProjectSetup): Finding[] {
  const minor = minorAt(home);
  const json = manifest?.json ?? {};
  const isPublished = !json.private && ["exports", "main", "module", "bin"].some((key) => key in json);
  if (!minor || !isPublished) return [];
  return RUN_TIME_LISTS.flatMap((key): Finding[] => {
    const written = listOf(json, key)["schema-of"];
    const range = written === "latest" ? "*" : typeof written === "string" && validRange(written);
    if (!range || subset(range, `~${minor}.0-0`, { includePrerelease: false })) return [];
    const users = filesMatching(home, SOURCES, MAKES_VALIDATOR);
    if (users.length === 0) return [];
    const cause = `"${key}" allows schema-of ${written}, but the validators built from ${someOf(users)} will load only with ${minor}.x.`;
    const cure = `Set the range to "~${versionAt(home, "schema-of")}" in package.json, and rebuild when you raise it.`;
    return [{ severity: "warning", cause, cure }];
  });
}

/** An installed library that holds validators of another version than the one that it will import. */
export function checkLibraries({ home, manifest }: ProjectSetup): Finding[] {
  const lists = [...RUN_TIME_LISTS, "devDependencies"].map((key) => listOf(manifest?.json ?? {}, key));
  return Object.keys(Object.assign({}, ...lists)).flatMap((name): Finding[] => {
    const link = packageAt(home, name);
    if (!link) return [];
    const folder = realpathSync(link);
    const { json } = readManifest(folder)!;
    const minor = RUN_TIME_LISTS.some((key) => "schema-of" in listOf(json, key)) && minorAt(folder);
    const [file] = minor ? filesMatching(folder, "**/*.{js,mjs,cjs}", HOLDS_VALIDATOR) : [];
    if (!file) return [];
    const builtBy = BUILT_BY.exec(readFileSync(file, "utf8"))?.[1];
    if (builtBy === minor) return [];
    const cause = `${name} was built with ${builtBy ? `schema-of ${builtBy}` : "an earlier schema-of"} and gets ${minor}, so its validators throw as they load.`;
    const cure = `Rebuild ${name}, update it to a release for schema-of ${minor}, or install the version that it was built with.`;
    return [{ severity: "error", cause, cure }];
  });
}
