// Optional elements, a rest, the empty tuple, and a mapped tuple.
type Boxed<T> = { [K in keyof T]: { value: T[K] } };
export interface Subject { open?: [string, number?, ...boolean[]]; none?: []; boxed?: Boxed<[1, "a"?]>; some?: [...number[], number] }
export const accept: unknown[] = [{ open: ["a"], none: [], boxed: [{ value: 1 }], some: [1] }, { open: ["a", 1, true, false], boxed: [{ value: 1 }, { value: "a" }] }];
export const reject: unknown[] = [{ open: [] }, { open: ["a", true] }, { open: ["a", 1, 1] }, { none: [1] }, { boxed: [1] }, { some: [] }];
