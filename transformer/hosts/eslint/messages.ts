import type { Compiler, Node } from "../../compiler/port.js";
import { atLevels } from "../../config/warnings.js";
import { Code, type Diagnostic, isError } from "../../diagnostics.js";
import type { Planner } from "../../emit/plan.js";
import type { Fragment } from "../../graph/graph.js";
import type { Mapper } from "../../mapper/mapper.js";
import { applyConstraints } from "../../mapper/tags/apply.js";
import { tagProblemsIn } from "../../mapper/tags/check.js";
import { readDoc, type TagProblem } from "../../mapper/tags/doc.js";
import { readSignatureDoc } from "../../mapper/tags/signature-doc.js";
import { VALIDATOR_TAGS } from "../../mapper/tags/validator-tags.js";

export type Message = Diagnostic & Pick<TagProblem, "suggestions">;

const TAG_FAULTS: readonly Code[] = [Code.tagValue, Code.tagMisfit, Code.tagMisspelt, Code.tagIgnored];

/** A quick look at a text, which can only err towards true. The `@` of `"@scope/name"` starts no tag. */
export function mayHaveTags(text: string): boolean {
  return /(?<!["'])@|Annotated/.test(text);
}

/** The messages of a file's tags and calls. A faulty tag gets one, however many types and calls reach it. */
export function messagesOf(planner: Planner, file: string): Message[] {
  const hasTags = mayHaveTags(planner.compiler.adapter.textOf(file));
  const isAboutOwnTag = ({ code, related }: Diagnostic) =>
    TAG_FAULTS.includes(code) && related?.fileName === file;
  const ofCalls = planner.plan(file)?.diagnostics ?? [];
  const ofTypes = hasTags ? diagnosticsOfTypes(planner, file) : [];
  const reached = [...ofTypes, ...ofCalls]
    .filter(isAboutOwnTag)
    .map((diagnostic) => ({ ...diagnostic, place: diagnostic.related, related: undefined }));

  const atTags = new Map<string, Message>();
  for (const message of [...(hasTags ? messagesOfTags(planner, file) : []), ...reached]) {
    const key = `${message.place!.start} ${message.code}`;
    const first = atTags.get(key) ?? message;
    // One call's options may have raised the warning.
    atTags.set(key, isError(message) ? { ...first, severity: "error" } : first);
  }
  return [...atTags.values(), ...ofCalls.filter((diagnostic) => !isAboutOwnTag(diagnostic))];
}

function messagesOfTags({ compiler, options }: Planner, file: string): Message[] {
  const source = compiler.adapter.file(file)!;
  const isForTool = ({ code, place }: TagProblem) =>
    code === Code.tagIgnored && tagsOfArgumentMembers(compiler, source).includes(place!.start);
  const problems = tagProblemsIn(compiler, source, options.extraTags).filter((it) => !isForTool(it));
  const messages = problems.map(({ level, code, message, place, suggestions }): Message => {
    return { severity: level === "error" ? "error" : "warning", code, message, place, suggestions };
  });
  return atLevels(messages, options.warnings);
}

/** Where the tags of `@param options.limit` and of destructured members start. Only a tool reads them. */
function tagsOfArgumentMembers(compiler: Compiler, source: Node): number[] {
  return compiler.declarationsIn(source).flatMap((node) => {
    const parameters = [...(readSignatureDoc(compiler, node, {})?.parameters ?? [])];
    if (parameters.length === 0) return [];
    const destructures = compiler
      .descendants(node, compiler.adapter.SyntaxKind.Parameter)
      .some((it) => compiler.destructuredBy(it).length > 0);
    return parameters
      .filter(([name]) => destructures || name.includes("."))
      .flatMap(([, doc]) => doc.constraints.map(({ place }) => place!.start));
  });
}

/** Whether a constraint fits is known only once its type is mapped, so each type is treated as if it had a call. */
function diagnosticsOfTypes({ compiler, schemas, options: given }: Planner, file: string): Diagnostic[] {
  const source = compiler.adapter.file(file)!;
  // Each named type has a turn of its own, so with external references none is walked twice.
  const options = { ...given, target: "draft-2020-12" as const, refs: "external" as const };
  if (VALIDATOR_TAGS.some((name) => source.text.includes(`@${name}`))) options.hooks = true;
  const diagnosticsOf = (label: string, node: Node, root: (mapper: Mapper) => Fragment) =>
    schemas.one({ label, place: compiler.placeOf(node), options, root }).diagnostics;

  const types = compiler.declaredTypes(source);
  const ofTypes = types.flatMap((type) =>
    diagnosticsOf(type.name, type.nodes[0]!, (mapper) => mapper.schemaOfDeclared(type)),
  );
  // No named type reaches a parameter, the member of a value, or a type inside a function.
  const named = types.flatMap(({ nodes }) => nodes).filter((it) => compiler.placeOf(it).fileName === file);
  const ofOthers = compiler.declarationsIn(source).flatMap((node) => {
    const isReached =
      node.kind !== compiler.adapter.SyntaxKind.Parameter &&
      named.some(({ pos, end }) => pos <= node.pos && node.end <= end);
    const { name } = node as { name?: Node };
    const doc = name && !isReached && !compiler.parameterNodesOf(node) && readDoc(compiler, node, {});
    if (!doc || doc.constraints.length === 0) return [];
    return diagnosticsOf(compiler.textOf(name), node, (mapper) => {
      const written = compiler.typeNodeOf(node);
      const trail = written ? mapper.trails.follow(written) : mapper.trails.unknown;
      const type = written ? compiler.typeAt(written) : compiler.adapter.checker.getTypeAtLocation(name);
      return applyConstraints(mapper, mapper.schemaOfOptional(type, trail), doc, doc.faultLevel);
    });
  });
  return [...ofTypes, ...ofOthers.filter(({ code }) => code === Code.tagMisfit)];
}
