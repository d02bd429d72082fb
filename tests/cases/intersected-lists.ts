// Intersected lists and collections are joined position by position, and keep what is said of their length.
interface Named { name: string }
interface Aged { age: number }
export interface Subject {
  pair?: [Named, Named] & Aged[];
  first?: [Named, ...Named[]] & { 0: Aged };
  second?: Named[] & { 1: Aged };
  fixed?: [string, ...string[]] & { length: 3 };
  odd?: string[] & { length: 1 | 3 };
  set?: Set<Named> & Set<Aged>;
}
const [named, aged, both] = [{ name: "Ada" }, { age: 36 }, { name: "Ada", age: 36 }];
export const accept: unknown[] = [
  { pair: [both, both], first: [both, named], second: [named, both, named], set: [both] },
  { fixed: ["a", "b", "c"], odd: ["a"] },
  { odd: ["a", "b", "c"] },
];
export const reject: unknown[] = [
  { pair: [both] },
  { pair: [named, both] },
  { first: [named] },
  { second: [named] },
  { second: [named, named] },
  { second: [named, aged] },
  { fixed: ["a", "b"] },
  { odd: ["a", "b"] },
  { set: [aged] },
];
