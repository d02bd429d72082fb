// `Table<Email>` and `Table<string>` are one type to the checker, and two here.
/** @format email */
type Email = string;
interface Table<T> { rows: T[]; byKey: Record<string, T>; first?: [T] }
type Wrapped<T> = { inner: Table<T | null> };
export interface Subject { plain: Table<string>; mail: Table<Email>; again: Table<string>; deep?: Wrapped<Email> }
const table = (value: unknown) => ({ rows: [value], byKey: {} });
const good = { plain: table("a"), mail: table("a@example.com"), again: table("b") };
export const accept: unknown[] = [good, { ...good, deep: { inner: table(null) } }];
export const reject: unknown[] = [
  { ...good, mail: table("a") },
  { ...good, mail: { rows: [], byKey: { k: "a" } } },
  { ...good, mail: { rows: [], byKey: {}, first: ["a"] } },
  { ...good, deep: { inner: table("a") } },
];
