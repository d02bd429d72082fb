// Recursive conditional types are the checker's to run.
type Paths<T> = { [K in keyof T & string]: T[K] extends object ? K | `${K}.${Paths<T[K]>}` : K }[keyof T & string];
type Repeat<T, N extends number, Done extends T[] = []> = Done["length"] extends N ? Done : Repeat<T, N, [...Done, T]>;
type Merged<U> = (U extends unknown ? (part: U) => void : never) extends (part: infer All) => void ? All : never;
export interface Subject { path: Paths<{ a: { b: { c: 1 } }; d: 2 }>; six: Repeat<number, 6>; merged: Merged<{ x: 1 } | { y: 2 }> }
const good = { path: "a.b.c", six: [1, 2, 3, 4, 5, 6], merged: { x: 1, y: 2 } };
export const accept: unknown[] = [good, { ...good, path: "d" }];
export const reject: unknown[] = [{ ...good, path: "a.c" }, { ...good, six: [1, 2, 3, 4, 5] }, { ...good, merged: { x: 1 } }];
