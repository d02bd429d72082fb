// A conditional type goes through a union, unless the check is wrapped.
type Each<T> = T extends unknown ? T[] : never;
type Whole<T> = [T] extends [unknown] ? T[] : never;
export interface Subject { each: Each<string | number>; whole: Whole<string | number>; flags: Each<boolean> }
export const accept: unknown[] = [{ each: [1, 2], whole: [1, "a"], flags: [true, true] }];
export const reject: unknown[] = [{ each: [1, "a"], whole: [], flags: [] }, { each: [], whole: [], flags: [true, false] }];
