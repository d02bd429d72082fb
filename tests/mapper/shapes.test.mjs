// Subclasses of the built-in collections, and the overloads of `toJSON`.
import { test } from "uvu";
import { EMAIL, BAD, GOOD, testVerdicts } from "./support.mjs";

testVerdicts(
  test,
  `${EMAIL}
class Bag<T> extends Set<T> {
  override has(value: unknown): boolean { return super.has(value as T); }
  override forEach(visit: (...all: any[]) => void): void { super.forEach(visit); }
}
class Mails extends Bag<Email> { override has(): boolean { return true; } }
class Counts extends Map<"a" | "b", number> {
  override has(key: string): boolean { return super.has(key as "a"); }
  override get(key: string): number { return super.get(key as "a") ?? 0; }
  override forEach(visit: Function): void {}
}
class Path<T> extends Array<T> { override join(): string { return super.join("/"); } }
interface Flags extends ReadonlySet<"x" | "y"> { has(flag: string): boolean }
interface Row extends ReadonlyArray<number> { join(separator?: string): string }
interface Loose extends Omit<Set<number>, "has"> { has(value: unknown): boolean }
const Logged = <Base extends new (...args: any[]) => Set<number>>(base: Base) =>
  class extends base { override has(value: number) { return super.has(value); } };
class Ids extends Logged(Set<number>) {}
const made = () => new Bag<Email>();
class Lookalike { size = 0; has(key: string) { return key === ""; } join() { return ""; } }
class Day extends Date { override toJSON(): string { return this.toISOString().slice(0, 10); } }
class Listed extends Map<string, number> { override has() { return true; } toJSON() { return [...this.keys()]; } }

interface BareLast { toJSON(options: { exact: true }): number; toJSON(): string }
interface Keyed { toJSON(): number; toJSON(key: string): string; toJSON(a: string, b: string): null }
interface Optional { toJSON(options?: { exact: true }): string; toJSON<T>(options: { as: T }): T }
interface Rest { toJSON(...keys: string[]): string; toJSON(digits: number): number }
interface WithThis { toJSON(this: WithThis): string; toJSON(this: WithThis, digits: number): number }
interface Field { toJSON: { (): string; (digits: number): number } }
interface Tagged { toJSON(raw: true): string; toJSON(): Email; toJSON(digits: number): number }
interface TaggedElsewhere {
  /** @maxLength 1 */
  toJSON(short: true): string;
  toJSON(): string;
}`,
  {
    "Bag<number>": { accept: [[1, 2]], reject: [{ size: 2 }, ["a"], [1, 1]] },
    Mails: { accept: [[GOOD]], reject: [[BAD]] },
    "Readonly<Mails>": { accept: [[GOOD]], reject: [[BAD], { size: 1 }] },
    "ReturnType<typeof made>": { accept: [[GOOD]], reject: [[BAD]] },
    Counts: { accept: [{ a: 1 }], reject: [{ size: 1 }, { a: "" }, { c: 1 }] },
    "Path<Email>": { accept: [[GOOD, GOOD]], reject: [[BAD], { length: 0 }] },
    Flags: { accept: [["x"]], reject: [["z"], { size: 1 }] },
    Row: { accept: [[1, 1]], reject: [[""]] },
    Ids: { accept: [[1]], reject: [[""], { size: 1 }] },
    Loose: { accept: [[1]], reject: [[""], { size: 1 }] },
    Lookalike: { accept: [{ size: 1 }], reject: [[]] },
    Day: { accept: ["2024-02-29"], reject: [1] },
    Listed: { accept: [["a"]], reject: [{ a: 1 }] },
    ...Object.fromEntries(
      ["BareLast", "Keyed", "Optional", "Rest", "WithThis", "Field", "TaggedElsewhere"].map((type) => [
        type,
        { accept: ["12.50"], reject: [1250, null] },
      ]),
    ),
    Tagged: { accept: [GOOD], reject: [BAD, 1] },
  },
);

test.run();
