// A mapped copy of an intersection keeps an index signature that its members must fit too.
type Simplify<T> = { [K in keyof T]: T[K] };
export type Subject = Simplify<{ id: string | number } & Record<string, string | boolean>>;
// @ts-expect-error: the compiler holds the member to the index signature.
export const typed: Subject = { id: 1 };
export const accept: unknown[] = [{ id: "a" }, { id: "a", more: true }];
export const reject: unknown[] = [{ id: 1 }, { id: true }, { id: "a", more: 1 }];
