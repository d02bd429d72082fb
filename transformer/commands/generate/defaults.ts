// The checker applies the defaults of `Box<T = string>` only where source code says `Box` without arguments.
// So a line such as `type $ = import("./box.js").Box` is added to the program, in a file that is only in memory.
import { relative } from "node:path";
import type * as ts from "typescript";
import type { Node } from "../../compiler/port.js";
import type { Project } from "../../hosts/project/project.js";
import type { NamedType } from "./named-type.js";

const DOTTED_NAME = /^(?!(?:.*\.)?\d)[\p{ID_Continue}$.]+$/u;

/** Adds a line for each generic that `find` gives. That makes a new program, in which `find` is run again. */
export function withDefaults(find: () => NamedType[]): NamedType[] {
  const types = find();
  const generics = types.filter(hasOnlyDefaults);
  let hasChanged = false;
  for (const project of new Set(generics.map((type) => type.project))) {
    const before = linesIn(project);
    const lines = new Set([
      ...before,
      ...generics.filter((type) => type.project === project).flatMap(linesFor),
    ]);
    if (lines.size === before.length) continue;
    project.setText(fileOf(project), [...lines].join("\n"));
    hasChanged = true;
  }
  return hasChanged ? find() : types;
}

/** The reference to a generic that `withDefaults` added. A type that is not exported has none. */
export function writtenWithDefaults(type: NamedType): Node | undefined {
  if (!hasOnlyDefaults(type)) return undefined;
  const { compiler } = type.project.planner();
  const statements = compiler.adapter.file(fileOf(type.project))?.statements;
  const lines = linesIn(type.project);
  return linesFor(type)
    .map((line) => (statements![lines.indexOf(line)] as ts.Block).statements[0] as ts.TypeAliasDeclaration)
    .map((alias) => alias.type)
    .find((node) => {
      const name = (node as ts.ImportTypeNode).qualifier ?? (node as ts.TypeReferenceNode).typeName;
      return compiler.declarationAt(name) === type.declaration;
    });
}

function hasOnlyDefaults({ name, declaration: { parameters } }: NamedType): boolean {
  return parameters.length > 0 && parameters.every(({ fallback }) => fallback) && DOTTED_NAME.test(name);
}

/** `name` may be the declared name of a default export, so both `.Box` and `.default` are tried. */
function linesFor({ name, file, project }: NamedType): string[] {
  const { adapter } = project.planner().compiler;
  const isModule = adapter.checker.getSymbolAtLocation(adapter.file(file)!) !== undefined;
  const path = relative(project.directory, file).replaceAll("\\", "/");
  const module = `import(${JSON.stringify(`./${path.replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js")}`)})`;
  const spellings = isModule ? [`${module}.${name}`, `${module}.default`] : [name];
  return spellings.map((written) => `{ type $ = ${written} }`);
}

function linesIn(project: Project): string[] {
  const file = fileOf(project);
  return project.sourceFiles().has(file) ? project.planner().compiler.adapter.textOf(file).split("\n") : [];
}

function fileOf({ directory }: Project): string {
  return `${directory}/schema-of.defaults.ts`;
}
