// What the built-in modules share. Like them, it knows nothing but the public hooks.
import type { Decorator, HookContext, MemberInfo, TypeInfo } from "../module.js";

export interface CommonOptions {
  /** Decorators about which there is no warning. */
  quiet?: readonly string[];
}

/** Reports what is wrong with a decorator. `problem` completes "@Name …". */
export type Warn = (decorator: Decorator, problem: string) => void;

export function warner(context: HookContext<unknown>, { quiet = [] }: CommonOptions): Warn {
  return (decorator, problem) => {
    const { name } = appliedBy.get(decorator) ?? decorator;
    if (quiet.includes(name) || quiet.includes(decorator.name)) return;
    const subject = appliedBy.has(decorator) ? `@${name} applies ${decorator.name}, which` : `@${name}`;
    context.warn(`${subject} ${problem}. To accept that, add quiet: ["${name}"].`);
  };
}

/** The user's own decorator through which a library's was applied. Warnings name the one that is written. */
const appliedBy = new WeakMap<Decorator, Decorator>();

/** The decorators of the package `source` on a member or class: those written, and those that the user's own apply. */
export function decoratorsFrom(
  source: string,
  holder: MemberInfo | TypeInfo | undefined,
  warn?: Warn,
): Decorator[] {
  return (holder?.decorators ?? []).flatMap((written) => {
    if (written.package === source) return written;
    const unread = written.mayApply.find((it) => it.package === source);
    if (unread) {
      const cure = "Write them beside it, or describe it in a module";
      warn?.(written, `may apply decorators of ${source} that the schema lacks: ${unread.reason}. ${cure}`);
    }
    const applied = written.applies.filter((it) => it.package === source);
    for (const decorator of applied) appliedBy.set(decorator, written);
    return applied;
  });
}

/** A member and those that it overrides, nearest first. */
export function withOverridden(member: MemberInfo | undefined): MemberInfo[] {
  return member ? [member, ...withOverridden(member.overrides)] : [];
}

export function isType(value: unknown): value is TypeInfo {
  return typeof (value as TypeInfo | undefined)?.subclasses === "function";
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  const isObject = typeof value === "object" && value !== null;
  return isObject && !Array.isArray(value) && !(value instanceof RegExp) && !isType(value);
}

/** Completes "@Name …" for the first part of `value` that is not constant. */
export function notConstantIn(value: unknown): string | undefined {
  if (typeof value === "symbol") return `has \`${excerpt(value.description!)}\`, which is not constant`;
  const parts = Array.isArray(value) || isPlainObject(value) ? Object.values(value) : [];
  return parts.map(notConstantIn).find(Boolean);
}

export function excerpt(source: string): string {
  const line = source.replace(/\s+/g, " ");
  return line.length > 60 ? `${line.slice(0, 60)}…` : line;
}

export function isScalar(value: unknown): boolean {
  return value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

export function isSameDeclaration(a: TypeInfo, b: TypeInfo | undefined): boolean {
  return a.name !== undefined && a.name === b?.name && a.file === b.file;
}

/** Whether a type, an alternative of it or one of their type arguments passes a test. */
export function mentions(type: TypeInfo, test: (mentioned: TypeInfo) => boolean): boolean {
  return type.variants.some(
    (variant) => test(variant) || variant.typeArguments.some((argument) => argument.variants.some(test)),
  );
}

/** Whether a member's owner is the class that declares it or a subclass, and not `Partial` of it or the like. */
export function isAsDeclared({ owner, declaredIn }: MemberInfo): boolean {
  const leadsThere = (type: TypeInfo): boolean =>
    isSameDeclaration(type, declaredIn) || type.baseTypes.some(leadsThere);
  return leadsThere(owner);
}

/** The answer for `required` when decorators want it so. `Partial` and `Required` have the last word. */
export function presence(member: MemberInfo, required: boolean): boolean | undefined {
  if (required) return member.optional && isAsDeclared(member) ? true : undefined;
  return member.declaredOptional ? undefined : false;
}

/** The JSON type that `String`, `Number` or `Boolean` stands for. */
export function primitiveOf(type: unknown): string | undefined {
  const isPrimitive = isType(type) && /^(String|Number|Boolean)$/.test(type.name ?? "");
  return isPrimitive ? type.name!.toLowerCase() : undefined;
}
