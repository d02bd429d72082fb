import { atLevels } from "../../config/warnings.js";
import { Code, type Diagnostic, isError } from "../../diagnostics.js";
import type { Planner } from "../../emit/plan.js";
import type { Mapper } from "../../mapper/mapper.js";
import { tagProblemsIn } from "../../mapper/tags/check.js";
import type { TagProblem } from "../../mapper/tags/doc.js";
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
  const problems = tagProblemsIn(compiler, compiler.adapter.file(file)!, options.extraTags);
  const messages = problems.map(({ level, code, message, place, suggestions }): Message => {
    return { severity: level === "error" ? "error" : "warning", code, message, place, suggestions };
  });
  return atLevels(messages, options.warnings);
}

/** Whether a constraint fits is known only once its type is mapped, so each type is treated as if it had a call. */
function diagnosticsOfTypes({ compiler, schemas, options: given }: Planner, file: string): Diagnostic[] {
  const source = compiler.adapter.file(file)!;
  // Each named type has a turn of its own, so with external references none is walked twice.
  const options = { ...given, target: "draft-2020-12" as const, refs: "external" as const };
  if (VALIDATOR_TAGS.some((name) => source.text.includes(`@${name}`))) options.hooks = true;
  return compiler.declaredTypes(source).flatMap((declaration) => {
    const place = compiler.placeOf(declaration.nodes[0]!);
    const root = (mapper: Mapper) => mapper.schemaOfDeclared(declaration);
    return schemas.one({ label: declaration.name, place, options, root }).diagnostics;
  });
}
