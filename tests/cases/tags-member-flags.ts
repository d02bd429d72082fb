// Our own tags, each on the line of its member.
export interface Subject { /** @nullable */ a: "x" | "y"; /** @required */ b?: number; /** @ignore */ c: symbol; /** @hidden */ d: string; /** @TJS-type integer */ e?: number }
export const accept: unknown[] = [{ a: null, b: 1 }, { a: "x", b: 1, e: 2 }];
export const reject: unknown[] = [{ a: "x" }, { a: "z", b: 1 }, { a: "x", b: 1, d: "" }, { a: "x", b: 1, e: 0.5 }, { a: "x", b: null }];
