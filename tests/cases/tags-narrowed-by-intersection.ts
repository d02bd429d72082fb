// A tagged alias in a union keeps its tag when the other side of an intersection narrows it.
/** @pattern ^c- */
type Code = string;
/** @minimum 1 */
type Count = number;
export interface Subject {
  code?: (Code | null) & `${string}x`;
  count?: (Count | string) & (0 | 1);
  member?: Omit<{ a?: Code; b: 1 }, "b"> & { a: `${string}x` };
}
export const accept: unknown[] = [{ code: "c-x", count: 1, member: { a: "c-x" } }];
export const reject: unknown[] = [{ code: "x" }, { code: "c-" }, { count: 0 }, { member: { a: "x" } }];
