import type { Decorator, HookContext, MemberAnswer, MemberInfo, Module, TypeInfo } from "../module.js";
import {
  type CommonOptions,
  decoratorsFrom,
  isAsDeclared,
  isType,
  notConstantIn,
  primitiveOf,
  type Warn,
  warner,
  withOverridden,
} from "./reading.js";

/** Both are those that `instanceToPlain()` and `plainToInstance()` are given. */
export interface ClassTransformerOptions extends CommonOptions {
  groups?: readonly string[];
  version?: number;
}

/** The options of `@Expose`, `@Exclude` and `@Transform`. */
interface DecoratorOptions {
  name?: string;
  groups?: readonly string[];
  since?: number;
  until?: number;
  toClassOnly?: boolean;
  toPlainOnly?: boolean;
}

/** `read` is from an instance to JSON, as in the `context` option. */
type TransformDirection = "read" | "write";

const SOURCE = "class-transformer";

export function classTransformer(options: ClassTransformerOptions): Module {
  return {
    name: SOURCE,
    member(member, context) {
      if (member.modifiers.includes("static")) return undefined;
      const warn = warner(context, options);
      const decorators = withOverridden(member).flatMap((declared) => decoratorsFrom(SOURCE, declared, warn));
      const nearest = (name: string) => decorators.find((decorator) => decorator.name === name);
      const [expose, exclude] = ["Expose", "Exclude"].map(nearest).map((it) => it && settingsOf(it, 0, warn));

      const travels = (direction: TransformDirection) =>
        (!expose || isSelected(expose, options)) &&
        !appliesTo(exclude, direction) &&
        (appliesTo(expose, direction) || !needsExposing(member, warn));
      const isRead = travels("read");
      const isWritten = travels("write") && isAssignable(member);
      if (!isRead && !isWritten)
        return expose || exclude || member.kind === "field" ? { ignore: true } : undefined;
      if (!expose && !member.included) return undefined;

      for (const decorator of decorators) warnOfTransform(member, decorator, options, context, warn);
      return {
        include: expose && true,
        name: expose && (expose.name || member.name),
        // With no context one schema serves both ways, and what is written out lacks this member.
        required: !isRead && context.direction === undefined ? false : undefined,
        keywords: isRead && isWritten ? undefined : { [isRead ? "readOnly" : "writeOnly"]: true },
        elements: conversionBy(nearest("Type"), context, warn),
      };
    },
  };
}

/** The options at a position of a decorator's arguments, less those that cannot be read. */
function settingsOf(decorator: Decorator, position: number, warn: Warn): DecoratorOptions {
  const given: unknown = decorator.arguments[position] ?? {};
  const notConstant = notConstantIn(given);
  if (notConstant) warn(decorator, `${notConstant}, so that option is passed over`);
  return Object.fromEntries(Object.entries(given as object).filter(([, value]) => !notConstantIn(value)));
}

function appliesTo(settings: DecoratorOptions | undefined, direction: TransformDirection): boolean {
  if (!settings) return false;
  const { toClassOnly = false, toPlainOnly = false } = settings;
  return toClassOnly === toPlainOnly || (direction === "read" ? toPlainOnly : toClassOnly);
}

function isSelected({ groups, since, until }: DecoratorOptions, options: ClassTransformerOptions): boolean {
  const { groups: asked = [], version } = options;
  if (version !== undefined && ((since && version < since) || (until && version >= until))) return false;
  if (asked.length === 0) return !groups?.length;
  return !groups || groups.some((group) => asked.includes(group));
}

/** `@Exclude()` on a class keeps only what is exposed. Subclasses do not inherit it. */
function needsExposing(member: MemberInfo, warn: Warn): boolean {
  const holder = isAsDeclared(member) ? member.owner : member.declaredIn;
  const names = decoratorsFrom(SOURCE, holder, warn).map(({ name }) => name);
  return member.kind !== "field" || (names.includes("Exclude") && !names.includes("Expose"));
}

function isAssignable({ kind, modifiers }: MemberInfo): boolean {
  return kind === "field" || (kind === "getter" && !modifiers.includes("readonly"));
}

function warnOfTransform(
  member: MemberInfo,
  decorator: Decorator,
  options: ClassTransformerOptions,
  { direction }: HookContext<unknown>,
  warn: Warn,
): void {
  if (decorator.name !== "Transform" || member.tags.some(({ name }) => name === "asType")) return;
  const settings = settingsOf(decorator, 1, warn);
  if (isSelected(settings, options) && (!direction || appliesTo(settings, direction)))
    warn(
      decorator,
      "runs code, so JSON may hold something other than the member's type, which @asType can name",
    );
}

/** What `@Type` adds to the member's type: a conversion to a primitive, or subtypes that carry a tag. */
function conversionBy(
  decorator: Decorator | undefined,
  context: HookContext<unknown>,
  warn: Warn,
): MemberAnswer["elements"] {
  if (!decorator) return undefined;
  const [built, options] = decorator.arguments;
  const discriminator = typeof options === "symbol" ? options : options?.discriminator;
  if (!discriminator) return primitiveOf(built) ? { keywords: { type: primitiveOf(built) } } : undefined;

  const notConstant = notConstantIn(discriminator);
  if (notConstant || !discriminator.subTypes.every(({ value }: { value: unknown }) => isType(value))) {
    warn(decorator, `${notConstant ?? "has a subtype that is no class"}, so its discriminator is left out`);
    return undefined;
  }
  const { property, subTypes } = discriminator as {
    property: string;
    subTypes: { name: string; value: TypeInfo }[];
  };
  const tagged = subTypes.map(({ name, value }) =>
    context.schemaOf(value, {
      properties: { [property]: { type: "string", const: name } },
      required: [property],
    }),
  );
  return { schema: { anyOf: tagged } };
}
