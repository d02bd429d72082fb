/** A JSON Schema in draft 2020-12. A `$ref` that a hook is given is opaque: pass it on as it is. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- hooks reach into schemas of any shape
export type HookSchema = { [keyword: string]: any };

/**
 * House rules for schemas. Every hook is optional, and `undefined` passes to the next module. The first
 * answer wins, except that `member` answers merge and every `finish` runs in turn.
 */
export interface Module {
  /** What messages call it. */
  name?: string;
  /** The schema of a type, in place of the usual one. */
  type?(type: TypeInfo, context: HookContext<HookSchema>): HookSchema | boolean | undefined;
  member?(member: MemberInfo, context: HookContext<HookSchema>): MemberAnswer | undefined;
  definitionName?(type: NamedTypeInfo, context: HookContext<string>): string | undefined;
  /** The types that may stand for an interface or class. Its schema becomes an `anyOf` of them. */
  subtypes?(type: NamedTypeInfo, context: HookContext<TypeInfo[]>): FoundTypes | undefined;
  /** Changes a whole schema, after all other hooks and before it is converted for the target. */
  finish?(schema: HookSchema, context: HookContext<HookSchema>): HookSchema | undefined;
}

/** Results of `find` need no check for `undefined`: the build fails with the name that was not found. */
type FoundTypes = readonly (TypeInfo | undefined)[];

export interface HookContext<Default> {
  /** What would come out if this hook had no answer. It is a copy, and may be changed. */
  default(): Default;
  /** The schema of any type, with `keywords` added as in a `MemberAnswer`. */
  schemaOf(type: TypeInfo | undefined, keywords?: HookSchema): HookSchema;
  /** Looks a type up by name: in `file`, which is relative to the tsconfig, or else in the whole program. */
  find(name: string, file?: string): TypeInfo | undefined;
  /** Reports a warning at the type or member that the hook was called for. */
  warn(message: string): void;
  /** The `context` option. */
  readonly direction: "read" | "write" | undefined;
}

/** What a module says of the values that a member holds. */
export interface ValueAnswer {
  /** Replaces the schema of the values. */
  schema?: HookSchema | boolean;
  /**
   * Added as tags are: constraints narrow the branches that they fit, and annotations override.
   * A list is added one by one, so it may hold one keyword twice.
   */
  keywords?: HookSchema | readonly HookSchema[];
  nullable?: boolean;
}

export interface MemberAnswer extends ValueAnswer {
  /** Leaves the member out. */
  ignore?: boolean;
  /** Brings in a member that the preset leaves out, such as a getter. */
  include?: boolean;
  /** Its key in JSON. */
  name?: string;
  required?: boolean;
  /** Replaces the member's type with the union of these. */
  types?: FoundTypes;
  /** About each element of an array, a `Set` or a `Map`. Any other value but null counts as one element. */
  elements?: ValueAnswer;
}

export interface TypeInfo {
  /** Of an alias, interface, class or enum, without type arguments. Other types have none. */
  readonly name: string | undefined;
  /** As in `Page<User>`, `string[]` or `"a" | null`. */
  readonly text: string;
  readonly kind:
    | ("string" | "number" | "bigint" | "boolean" | "literal" | "null" | "any" | "never")
    | ("array" | "tuple" | "object" | "union" | "function" | "other");
  /** The absolute path of the file that declares it. */
  readonly file: string | undefined;
  /** For an array, its element. */
  readonly typeArguments: readonly TypeInfo[];
  /** The members of a union, without `undefined`; otherwise the type alone. */
  readonly variants: readonly TypeInfo[];
  /** What it extends or implements, directly. */
  readonly baseTypes: readonly TypeInfo[];
  /** Of an enum, the names of its members. */
  readonly enumNames: readonly string[];
  readonly tags: readonly Tag[];
  readonly decorators: readonly Decorator[];
  readonly modifiers: readonly Modifier[];
  readonly abstract: boolean;
  /** Every class and interface in the program that derives from it and is not abstract, sorted by name. */
  subclasses(): NamedTypeInfo[];
}

export interface NamedTypeInfo extends TypeInfo {
  readonly name: string;
  readonly file: string;
}

export interface MemberInfo {
  readonly name: string;
  readonly kind: "field" | "getter" | "method";
  /** Of a method, what it returns. */
  readonly type: TypeInfo;
  /** The type whose schema is being made. */
  readonly owner: TypeInfo;
  /** The class or interface in which it is written. */
  readonly declaredIn: NamedTypeInfo | undefined;
  readonly file: string | undefined;
  /** Whether it may be missing, by its type and tags. */
  readonly optional: boolean;
  /** Whether it is written with `?`. `Partial` and `Required` change `optional`, but not this. */
  readonly declaredOptional: boolean;
  /** Whether it is a field with an initializer. */
  readonly initialized: boolean;
  /** Whether it is in the schema unless a module says otherwise. */
  readonly included: boolean;
  readonly tags: readonly Tag[];
  readonly decorators: readonly Decorator[];
  /** As written. A getter without a setter is `readonly`, and `#name` is `private`. */
  readonly modifiers: readonly Modifier[];
  /** The member of a base class that it overrides. */
  readonly overrides: MemberInfo | undefined;
}

export type Modifier = "public" | "protected" | "private" | "static" | "readonly" | "abstract";

export interface Tag {
  /** Without the `@`. */
  readonly name: string;
  readonly text: string;
}

export interface Decorator {
  /** The name that it was declared with, whatever it was imported as. */
  readonly name: string;
  /** The package that declares it. */
  readonly package: string | undefined;
  /**
   * Read as constants, never run. A class is a `TypeInfo`, `() => value` is its value, and an expression
   * that is not constant is a symbol whose description is its source text.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a module knows what its decorators take
  readonly arguments: readonly any[];
  /**
   * If its source is in the program, the decorators of packages that it applies, directly or through
   * other decorators. They are in the order in which they would be written in its place.
   */
  readonly applies: readonly Decorator[];
  /** The packages whose decorators it may apply in code that the build cannot follow, and why it cannot. */
  readonly mayApply: readonly { readonly package: string; readonly reason: string }[];
}
