import { Code, type Diagnostic } from "../../diagnostics.js";
import type { Planner } from "../../emit/plan.js";
import type { Mapper } from "../../mapper/mapper.js";
import { VALIDATOR_TAGS } from "../../mapper/tags/validator-tags.js";

const TAG_FAULTS: readonly Code[] = [Code.tagValue, Code.tagMisfit, Code.tagMisspelt, Code.tagIgnored];

/** Whether a message is about a tag that is written in this file. */
export function isAboutTagIn(file: string, { code, related }: Diagnostic): boolean {
  return TAG_FAULTS.includes(code) && related?.fileName === file;
}

/** A quick look at a text, which can only err towards true. The `@` of `"@scope/name"` starts no tag. */
export function mayHaveTags(text: string): boolean {
  return /(?<!["'])@/.test(text);
}

/** What the build would say of a file's tags, if each type that the file declares had a call. */
export function tagFaultsIn({ compiler, schemas, options: given }: Planner, file: string): Diagnostic[] {
  const text = compiler.adapter.textOf(file);
  if (!mayHaveTags(text)) return [];
  // Each named type has a turn of its own, so with external references none is walked twice.
  const options = { ...given, target: "draft-2020-12" as const, refs: "external" as const };
  if (VALIDATOR_TAGS.some((name) => text.includes(`@${name}`))) options.hooks = true;
  return compiler.declaredTypes(compiler.adapter.file(file)!).flatMap((declaration) => {
    const place = compiler.placeOf(declaration.nodes[0]!);
    const root = (mapper: Mapper) => mapper.schemaOfDeclared(declaration);
    const { diagnostics } = schemas.one({ label: declaration.name, place, options, root });
    return diagnostics.filter((diagnostic) => isAboutTagIn(file, diagnostic));
  });
}
