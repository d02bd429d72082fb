// Tags follow a member through Pick, Omit, indexed access and a chain of aliases.
/** @minLength 2 */
type Name = string;
/** @maxLength 3 */
type ShortName = Name;
interface User {
  /** @pattern ^a */
  name: ShortName;
  /** @minimum 18 */
  age?: number;
  friends: Name[];
}
export interface Subject { picked?: Pick<User, "name">; rest?: Omit<User, "name" | "friends">; age?: NonNullable<User["age"]>; friend?: User["friends"][number] }
export const accept: unknown[] = [{ picked: { name: "ab" }, rest: { age: 18 }, age: 18, friend: "long name" }];
export const reject: unknown[] = [{ picked: { name: "a" } }, { picked: { name: "abcd" } }, { picked: { name: "bb" } }, { rest: { age: 17 } }, { age: 17 }, { friend: "a" }];
