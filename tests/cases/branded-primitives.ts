// Every way to spell a brand comes down to its primitive, with the alias's tags.
declare const brand: unique symbol;
type Brand<T, Name> = T & { readonly [brand]: Name };
/** @minLength 2 */
type UserId = string & { __brand: "user" };
/** @minimum 0 */
type Cents = Brand<number, "cents">;
export interface Subject { id: UserId; price: Cents; seen: Record<UserId, Brand<boolean, "seen">>; hint: "a" | (string & {}) }
export const accept: unknown[] = [{ id: "ab", price: 0, seen: { cd: true }, hint: "z" }];
export const reject: unknown[] = [
  { id: "a", price: 0, seen: {}, hint: "a" },
  { id: "ab", price: -1, seen: {}, hint: "a" },
  { id: { __brand: "user" }, price: 0, seen: {}, hint: "a" },
  { id: "ab", price: 0, seen: { cd: {} }, hint: "a" },
];
