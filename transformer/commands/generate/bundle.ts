import { Code, fail, isError } from "../../diagnostics.js";
import type { Mapper } from "../../mapper/mapper.js";
import { shown } from "../../hosts/project/paths.js";
import type { Selected } from "./selection.js";
import { placeOfType, reasonToSkip, rootOfType, schemaOfType, type SchemaText, withText } from "./types.js";
import type { NamedType } from "./named-type.js";

/**
 * One document that defines the types, or nothing if all were skipped. A type without a schema is skipped
 * and passed to `onSkip`, unless `--type` names it.
 */
export function bundleOf(
  selected: readonly Selected[],
  onSkip: (type: NamedType, reason: string) => void,
  onStep: (name: string) => void,
): SchemaText | undefined {
  const isKept = ({ type, isNamed }: Selected) => {
    onStep(type.name);
    const reason = isNamed ? undefined : reasonToSkip(type, schemaOfType(type));
    if (reason) onSkip(type, reason);
    return !reason;
  };
  const concrete = selected.filter((it) => rootOfType(it.type) || isKept(it));
  const whole = documentOf(concrete);
  // To write each type alone repeats much work, so that is done only to find which ones cause an error.
  if (!whole?.diagnostics.some(isError)) return whole;
  const kept = concrete.filter(isKept);
  return kept.length < concrete.length ? documentOf(kept) : whole;
}

function documentOf(selected: readonly Selected[]): SchemaText | undefined {
  const types = selected.map(({ type }) => type);
  const [first] = types;
  if (!first) return undefined;
  const needsArguments = types.find((type) => !rootOfType(type));
  if (needsArguments) return schemaOfType(needsArguments);

  const byName = new Map<string, NamedType>();
  for (const type of types) {
    const namesake = byName.get(type.name);
    if (namesake)
      failForPair(
        namesake,
        type,
        "would share a definition. Leave one out with --exclude, or export it under another name",
      );
    if (type.project !== first.project)
      failForPair(
        first,
        type,
        "belong to different tsconfigs. Make a bundle for each, or pass a --project that includes both",
      );
    byName.set(type.name, type);
  }
  const { schemas, options } = first.project.planner();
  const root = (mapper: Mapper) =>
    new Map(types.map((type) => [options.refPrefix + type.name, rootOfType(type)!(mapper)]));
  const place = placeOfType(first);
  const outcome = withText(schemas.bundle({ label: "The bundle", place, options, root }), first);
  // A message starts with a path such as `User.id`, whose first step is the type to point at.
  const diagnostics = outcome.diagnostics.map((diagnostic) => {
    const type = byName.get(diagnostic.message.slice(options.refPrefix.length).split(/[.[:]/, 1)[0]!);
    return { ...diagnostic, place: type ? placeOfType(type) : undefined };
  });
  return { ...outcome, diagnostics };
}

function failForPair(one: NamedType, other: NamedType, fault: string): never {
  const both = [one, other].map(({ name, file }) => `${name} in ${shown(file)}`).join(" and ");
  return fail(Code.badOutput, `${both} ${fault}.`);
}
