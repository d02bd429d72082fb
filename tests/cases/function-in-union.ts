// A function drops out of a union, and a member that holds nothing else is left out.
export interface Subject { label: string | (() => string); done?: () => void; items: (number | (() => number))[]; make: new () => object }
export const accept: unknown[] = [{ label: "a", items: [1] }];
export const reject: unknown[] = [{ items: [] }, { label: {}, items: [] }, { label: "a", items: [null] }, { label: "a", items: [], done: null }];
