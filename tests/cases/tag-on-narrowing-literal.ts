// A literal that narrows a tagged type keeps the tag through inference.
/** @pattern ^c- */
type Code = string;
const pick = (code: Code & ("c-1" | "old")) => code;
export type Subject = { code: ReturnType<typeof pick> };
export const accept: unknown[] = [{ code: "c-1" }];
export const reject: unknown[] = [{ code: "old" }, { code: "c-2" }];
