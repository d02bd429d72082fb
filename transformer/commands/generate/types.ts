import { atLevels } from "../../config/warnings.js";
import { Code, DiagnosticError, fail, isError, type Place } from "../../diagnostics.js";
import { garbledText } from "../../emit/encoding.js";
import type { SchemaResult } from "../../emit/schemas.js";
import type { Fragment } from "../../graph/graph.js";
import type { Mapper } from "../../mapper/mapper.js";
import { shown } from "../../hosts/project/paths.js";
import type { Project } from "../../hosts/project/project.js";
import { writtenWithDefaults } from "./defaults.js";
import type { NamedType } from "./named-type.js";
import { textOfSchema } from "./schema-file.js";

/** The types that a file exports. */
export function exportedTypes(project: Project, file: string): NamedType[] {
  const { compiler, source } = open(project, file);
  return [...compiler.exportedTypes(source)].map(([name, declaration]) => ({
    name,
    file,
    project,
    declaration,
  }));
}

/** A type that a file exports or, failing that, declares. The name may be dotted, as in `Api.User`. */
export function findType(project: Project, file: string, name: string): NamedType | undefined {
  const { compiler, source } = open(project, file);
  const declared = () => compiler.declaredTypes(source).filter((declaration) => declaration.name === name);
  const inNamespace = () => {
    const found = compiler.resolveTypeName(name, source);
    return found?.origin === "library" ? undefined : found;
  };
  const declaration =
    compiler.exportedTypes(source).get(name) ?? (name.includes(".") ? inNamespace() : onlyOne(declared()));
  return declaration && { name, file, project, declaration };
}

export interface SchemaText extends SchemaResult {
  /** The schema as its file holds it. Left out when there is an error. */
  text?: string;
}

export function schemaOfType(type: NamedType): SchemaText {
  const { name } = type;
  const { schemas, options } = type.project.planner();
  const [place, root] = [placeOfType(type), rootOfType(type)];
  if (root) return withText(schemas.one({ label: name, place, options, root }), type);
  const message = `${name} needs type arguments. Export an alias that gives them, as in: export type My${name} = ${name}<…>.`;
  return { diagnostics: [{ severity: "error", code: Code.unbound, message, place }], dependencies: () => [] };
}

export function placeOfType({ project, declaration }: NamedType): Place {
  const [node] = declaration.nodes;
  return project.planner().compiler.placeOf((node as { name?: typeof node }).name ?? node!);
}

/** How to map a type, or nothing if it needs type arguments. */
export function rootOfType(type: NamedType): ((mapper: Mapper) => Fragment) | undefined {
  const written = writtenWithDefaults(type);
  if (written) return (mapper) => mapper.schemaOfWritten(written);
  const { declaration } = type;
  return declaration.parameters.length > 0 ? undefined : (mapper) => mapper.schemaOfDeclared(declaration);
}

/** Adds the text of the file, with a warning at `type` if it holds garbled characters. */
export function withText(outcome: SchemaResult, type: NamedType): SchemaText {
  if (!outcome.value) return outcome;
  const text = textOfSchema(outcome.value);
  const { compiler, options } = type.project.planner();
  const garbled = atLevels(garbledText(compiler, text, placeOfType(type)), options.warnings);
  const diagnostics = [...outcome.diagnostics, ...garbled];
  return garbled.some(isError)
    ? { ...outcome, value: undefined, diagnostics }
    : { ...outcome, text, diagnostics };
}

/** Why a type may be skipped: it needs arguments, or is not data. Any other error must be reported. */
export function reasonToSkip({ declaration }: NamedType, { diagnostics }: SchemaText): string | undefined {
  const errors = diagnostics.filter(isError);
  if (declaration.parameters.length > 0 && errors[0]?.code === Code.unbound)
    return "It needs type arguments.";
  const isNotData = errors.every(({ code }) => code === Code.noJsonForm || code === Code.endless);
  return isNotData ? errors[0]?.message : undefined;
}

function onlyOne<Item>(items: readonly Item[]): Item | undefined {
  return new Set(items).size === 1 ? items[0] : undefined;
}

function open(project: Project, file: string) {
  const { compiler } = project.planner();
  // The parser guesses its way past a syntax error, and a schema must not.
  const broken = project.syntaxErrors();
  if (broken.length > 0) throw new DiagnosticError(broken);
  const source = compiler.adapter.file(file);
  if (!source) fail(Code.noSuchType, `${shown(file)} is not a TypeScript file, so it exports no types.`);
  return { compiler, source };
}
