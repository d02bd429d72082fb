// Number keys are numbers as JavaScript prints them.
export interface Subject { [code: number]: string; fallback: boolean }
export const accept: unknown[] = [{ fallback: true }, { fallback: true, 404: "a", "-1": "b", "1.5": "c" }];
export const reject: unknown[] = [{ fallback: true, 404: 1 }, { fallback: true, other: "a" }, { fallback: true, "01": "a" }];
