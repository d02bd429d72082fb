// Tags on a whole list or object reach what is made from it only where they stay true.
import { test } from "uvu";
import { BAD, EMAIL, GOOD, testVerdicts } from "./support.mjs";

const SOURCE = `${EMAIL}
/** @uniqueItems @minItems 2 */
type Users = { id: number; role: string; groups?: string[] }[];
type Pluck<T, K extends string> = T extends (infer E)[] ? (E extends Record<K, infer V> ? V : never)[] : never;
type Roles<T> = { [K in keyof T]: T[K] extends { role: infer R } ? R : never };
type PickEach<T> = T extends (infer E extends { role: string })[] ? Pick<E, "role">[] : never;
type Frozen<T> = T extends (infer E)[] ? readonly Frozen<E>[] : T extends object ? { readonly [K in keyof T]: Frozen<T[K]> } : T;
type Same<T> = T extends infer U ? U : never;
/** @minItems 1 @maxItems 2 */
type Files = string[];
declare function run(command: "rm", ...files: Files): void;
declare function all(command: "rm", /** @minItems 1 */ ...files: string[]): void;
/** @param files Which. @minItems 1 */
declare function only(...files: string[]): void;
type After<Head, Tail extends unknown[]> = [Head, ...Tail];
/** @required ["name"] */
interface User { name?: string; age?: number }
/** @required ["name"] */
type Again = Partial<User>;
interface Draft extends Partial<User> { id?: 1 }
/** @minProperties 2 */
interface Two { a?: 1; b?: 1 }
type Prefixed<T> = { [K in keyof T as K extends "a" ? never : K]: T[K] };
interface Counts {
  total: number;
  /** @minimum 0 */
  [name: string]: number;
}
interface MoreCounts extends Counts { spare: number }
interface Contacts { main: string; [name: string]: Email }
enum Role { User = "user", /** @hidden */ Root = "root" }
enum Level { Low = 1, /** @hidden */ Secret = 2 }
const withoutAge = ({ age, ...rest }: User) => rest;
const withoutName = ({ name, ...rest }: User) => rest;
type Texts<T extends string> = \`\${T}\`;
`;

const admin = (id) => ({ id, role: "admin" });
const [twice, once] = [["admin", "admin"], ["admin"]];
const isLost = /^SO205 /;

// prettier-ignore
const ROWS = {
  'Pluck<Users, "role">': [[twice], [once, [1, 2]]],
  'Frozen<Pluck<Users, "role">>': [[twice], [once]],
  "Roles<Users>": [[twice], [once]],
  "Same<Roles<Users>>": [[twice], [once]],
  "PickEach<Users>": [[[{ role: "a" }, { role: "a" }]], [[]]],
  "Readonly<Users>": [[[admin(1), admin(2)]], [[admin(1), admin(1)]]],
  "Frozen<Users>": [[[admin(1), admin(2)]], [[admin(1), admin(1)]]],

  "Parameters<typeof run>": [[["rm", "a"], ["rm", "a", "b"]], [["rm"], ["rm", "a", "b", "c"]]],
  "Parameters<typeof all>": [[["rm", "a"]], [["rm"]]],
  "Parameters<typeof only>": [[["a"]], [[]]],
  "[1, ...Files]": [[[1, "a", "b"]], [[1], [1, "a", "b", "c"]]],
  "After<1, After<2, Files>>": [[[1, 2, "a"]], [[1, 2]]],
  "[1, ...Users]": [[[1, admin(1), admin(2)]], [[1, admin(1)]], isLost],

  "Partial<User>": [[{}, { age: 1 }], [{ name: 1 }]],
  "Same<Partial<User>>": [[{}], [{ name: 1 }]],
  "Readonly<Partial<User>>": [[{}], [{ name: 1 }]],
  Draft: [[{}], [{ name: 1 }]],
  "Readonly<User>": [[{ name: "" }], [{}]],
  "Same<Readonly<User>>": [[{ name: "" }], [{}]],
  "Readonly<Again>": [[{ name: "" }], [{}]],
  'Pick<User, "name">': [[{ name: "" }], [{}]],
  'Omit<User, "age">': [[{ name: "" }], [{}]],
  'Same<Omit<User, "age">>': [[{ name: "" }], [{}]],
  'Omit<User, "name">': [[{}], [{ name: "" }]],
  'Same<Omit<User, "name">>': [[{}], [{ name: "" }]],
  "ReturnType<typeof withoutAge>": [[{ name: "" }], [{}]],
  "ReturnType<typeof withoutName>": [[{}], [{ name: "" }]],
  'Same<Omit<Two, "a">>': [[{ b: 1 }], [{ b: 2 }]],
  'Same<Readonly<Omit<Two, "a">>>': [[{ b: 1 }], [{ b: 2 }]],
  "Same<Prefixed<Two>>": [[{ b: 1 }], [{ b: 2 }]],
  "Same<Readonly<Two>>": [[{ a: 1, b: 1 }], [{ b: 1 }]],

  Counts: [[{ total: 1, other: 1 }], [{ total: -1, other: 1 }, { total: 1, other: -1 }]],
  MoreCounts: [[{ total: 1, spare: 1 }], [{ total: 1, spare: -1 }]],
  "Readonly<Counts>": [[{ total: 1 }], [{ total: -1 }]],
  'Pick<MoreCounts, "total">': [[{ total: 1 }], [{ total: -1 }]],
  'Counts["total"]': [[1], [-1]],
  Contacts: [[{ main: GOOD }], [{ main: BAD }]],

  "`${Role}`": [["user"], ["root"]],
  "`${Role}` | null": [["user", null], ["root"]],
  "`as-${Role}-${Level}`": [["as-user-1"], ["as-root-1", "as-user-2"]],
  "Texts<Role>[]": [[["user"]], [["root"]]],
  "Uppercase<`${Role}`>": [["USER"], ["ROOT"]],
  'Exclude<`${Role}` | "guest", "user">': [["guest"], ["root", "user"]],
  "keyof typeof Role": [["User"], ["Root"]],
  "Lowercase<keyof typeof Level>": [["low"], ["secret"]],
  "Record<`${Role}`, 1>": [[{ user: 1 }], [{ user: 1, root: 1 }]],
  "Record<keyof typeof Role, 1>": [[{ User: 1 }], [{ User: 1, Root: 1 }]],
  "{ [K in Role as `is_${K}`]: 1 }": [[{ is_user: 1 }], [{ is_user: 1, is_root: 1 }]],
  "{ [K in keyof typeof Role as Lowercase<K>]: 1 }": [[{ user: 1 }], [{ user: 1, root: 1 }]],
  "Partial<{ role: `${Role}` }>": [[{ role: "user" }], [{ role: "root" }]],
  "Same<{ role: `${Role}` }>": [[{ role: "user" }], [{ role: "root" }]],
  "Same<keyof typeof Role>": [["User"], ["Root"]],
};

const rows = Object.entries(ROWS).map(([type, [accept, reject, warns]]) => [
  type,
  { type, accept, reject, warns },
]);
testVerdicts(test, SOURCE, Object.fromEntries(rows));

test.run();
