// `any` and `unknown` take anything, and their keys are still required.
export interface Subject { loose: any; strict: unknown; maybe?: unknown; list: unknown[] }
export const accept: unknown[] = [{ loose: null, strict: [], list: [1, "a"] }, { loose: 1, strict: {}, maybe: 0, list: [] }];
export const reject: unknown[] = [{ strict: 1, list: [] }, { loose: 1, list: [] }, { loose: 1, strict: 1, list: {} }];
