/**
 * Marks a value that a guard has passed, for the compiler alone. The member is private, so that `keyof` and a
 * spread leave it out. Exported so that declaration files can name it.
 */
declare class Checked {
  private readonly "~checked": true;
}
export type { Checked };

/** Every type but `unknown` and `any` is a subtype of this, and so picks the overload that takes it. */
type Known = NonNullable<unknown> | null | undefined;

/**
 * A literal stays bare, so that it can be an index: its type holds one value, which the verdict settles. `T` never
 * stands after `extends`, where it would keep a `Guard<Cat>` from being a `Guard<Animal>`.
 */
type Marked<T> = T extends boolean | null | undefined
  ? T
  : T extends string | number
    ? ((keyed: Record<T, true>) => void) extends (empty: Record<never, true>) => void
      ? T & Checked
      : T
    : T extends object
      ? T & Checked
      : T & Known;

/**
 * Narrows a value that passes, and leaves the type of one that fails as it is: a `User` may fail for a
 * constraint or for one more key, and is a `User` still.
 */
export interface Guard<T> {
  (value: Known): value is Marked<T> & Known;
  (value: unknown): value is T;
}
