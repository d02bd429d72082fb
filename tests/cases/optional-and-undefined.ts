// `undefined` means that the key may be missing, and never that it may be null.
export interface Subject { a?: string; b: number | undefined; c: string | null; d?: boolean | null; e: void | "x" }
export const accept: unknown[] = [{ c: null }, { a: "", b: 1, c: "", d: null, e: "x" }];
export const reject: unknown[] = [{}, { c: null, a: null }, { c: null, b: null }, { c: null, e: null }];
