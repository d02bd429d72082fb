import { Code, fail } from "../../diagnostics.js";
import { didYouMean } from "../../suggest.js";
import { shown } from "../../hosts/project/paths.js";
import type { Workspace } from "../../hosts/project/workspace.js";
import { readDoc } from "../../mapper/tags/doc.js";
import { withDefaults } from "./defaults.js";
import type { NamedType } from "./named-type.js";
import { exportedTypes, findType } from "./types.js";

export interface Criteria {
  /** Names or globs. With none, every exported type is wanted. */
  wanted: readonly string[];
  excluded: readonly string[];
  allowEmpty: boolean;
}

export interface Selected {
  type: NamedType;
  /** Whether `--type` gave its exact name. Such a type is never skipped. */
  isNamed: boolean;
}

export function selectTypes(workspace: Workspace, files: readonly string[], criteria: Criteria): Selected[] {
  const types = withDefaults(() => typesMeeting(criteria, workspace, files));
  return types.map((type) => ({ type, isNamed: criteria.wanted.includes(type.name) }));
}

/** The type that a file exports or declares under a name. Throws if there is none. */
export function requireType(workspace: Workspace, file: string, name: string): NamedType {
  const project = workspace.projectFor(file);
  const find = () => findType(project, file, name) ?? noSuchType(name, [file], exportedTypes(project, file));
  return withDefaults(() => [find()])[0]!;
}

function typesMeeting(
  { wanted, excluded, allowEmpty }: Criteria,
  workspace: Workspace,
  files: readonly string[],
): NamedType[] {
  // Adding a file to a project reloads its program, so all are added before any is read.
  const owners = files.map((file) => ({ file, project: workspace.projectFor(file) }));
  const exported = distinct(owners.flatMap(({ project, file }) => exportedTypes(project, file)));
  const visible = exported.filter((type) => !isHidden(type));

  const matching = (pattern: string) => {
    const matches = matcher(pattern);
    let found = (isGlob(pattern) ? visible : exported).filter(({ name }) => matches(name));
    if (found.length === 0 && !isGlob(pattern))
      found = owners.flatMap(({ project, file }) => findType(project, file, pattern) ?? []);
    return found.length > 0 || allowEmpty ? found : noSuchType(pattern, files, exported);
  };
  const exclusions = excluded.map(matcher);
  return distinct(wanted.length > 0 ? wanted.flatMap(matching) : visible).filter(
    ({ name }) => !exclusions.some((matches) => matches(name)),
  );
}

function isHidden({ project, declaration }: NamedType): boolean {
  return declaration.nodes.some((node) => readDoc(project.planner().compiler, node, {})?.flags.has("ignore"));
}

function noSuchType(pattern: string, files: readonly string[], exported: readonly NamedType[]): never {
  const names = [...new Set(exported.map(({ name }) => name))];
  const where = files.length === 1 ? shown(files[0]!) : `the ${files.length} files`;
  const some = names.slice(0, 10).join(", ") + (names.length > 10 ? ", …" : ".");
  const hint =
    didYouMean(pattern.replace(/[*?]/g, ""), names) ||
    (names.length > 0 ? ` The exported types are ${some}` : " No type is exported there.");
  return fail(Code.noSuchType, `No type in ${where} matches "${pattern}".${hint}`);
}

/** A type that several files export under one name, as through an index file, counts once. */
function distinct(types: readonly NamedType[]): NamedType[] {
  const found = new Map<string, NamedType>();
  for (const type of types) {
    const { project, declaration, name, file } = type;
    const home = project.planner().compiler.placeOf(declaration.nodes[0]!);
    const key = `${home.fileName} ${home.start} ${name}`;
    if (!found.has(key) || file === home.fileName) found.set(key, type);
  }
  return [...found.values()];
}

function isGlob(pattern: string): boolean {
  return /[*?[{(!]/.test(pattern);
}

function matcher(pattern: string): (name: string) => boolean {
  if (!isGlob(pattern)) return (name) => name === pattern;
  return (require("picomatch") as typeof import("picomatch"))(pattern);
}
