import { Code, fail, isError } from "../../diagnostics.js";
import type { Mapper } from "../../mapper/mapper.js";
import { shown } from "../../hosts/project/paths.js";
import type { Selected } from "./selection.js";
import { placeOfType, reasonToSkip, rootOfType, schemaOfType, type SchemaText, withText } from "./types.js";
import type { NamedType } from "./named-type.js";

/**
 * One document that defines the types, or nothing if each of them was skipped. `onSkip` is told of those
 * that nobody asked for by name and that have no schema.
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
  // Types share most of what they reach, so they are written one by one only to find those at fault.
  if (!whole?.diagnostics.some(isError)) return whole;
  const kept = concrete.filter(isKept);
  return kept.length < concrete.length ? documentOf(kept) : whole;
}

function documentOf(selected: readonly Selected[]): SchemaText | undefined {
  const types = selected.map(({ type }) => type);
  const [first] = types;
  if (!first) return undefined;
  const unbound = types.find((type) => !rootOfType(type));
  if (unbound) return schemaOfType(unbound);

  const byName = new Map<string, NamedType>();
  for (const type of types) {
    const rival = byName.get(type.name);
    if (rival)
      failTogether(
        rival,
        type,
        "would share a definition. Leave one out with --exclude, or export it under another name",
      );
    if (type.project !== first.project)
      failTogether(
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
  // A message starts with the path from the type that it is about.
  const diagnostics = outcome.diagnostics.map((diagnostic) => {
    const type = byName.get(diagnostic.message.slice(options.refPrefix.length).split(/[.[:]/, 1)[0]!);
    return { ...diagnostic, place: type ? placeOfType(type) : undefined };
  });
  return { ...outcome, diagnostics };
}

function failTogether(one: NamedType, other: NamedType, fault: string): never {
  const both = [one, other].map(({ name, file }) => `${name} in ${shown(file)}`).join(" and ");
  return fail(Code.badOutput, `${both} ${fault}.`);
}
