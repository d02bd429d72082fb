// A union that holds itself through an array and a record.
type Value = null | boolean | number | string | Value[] | { [key: string]: Value };
type Tagged = [string, ...(Tagged | number)[]];
export interface Subject { value: Exclude<Value, null>; tree: Tagged }
export const accept: unknown[] = [{ value: { a: [null, { b: 1 }] }, tree: ["+", 1, ["-", 2]] }];
export const reject: unknown[] = [{ value: null, tree: ["+"] }, { value: 1, tree: ["+", [2]] }, { value: 1, tree: [] }];
