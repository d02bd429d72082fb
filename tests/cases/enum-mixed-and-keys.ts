// Enums as values, as names, as keys and in templates.
enum Mixed { None, Some = "some", Again = 0, Flag = 8 }
enum Only { One = "one" }
enum Side { Left = "l", Right = "r" }
export interface Subject { value: Mixed; name: keyof typeof Mixed; only: Only; bySide: Record<Side, number>; text: `${Side}!`; rest: Exclude<Side, Side.Left> }
const good = { value: 8, name: "Again", only: "one", bySide: { l: 1, r: 2 }, text: "l!", rest: "r" };
export const accept: unknown[] = [good, { ...good, value: "some" }, { ...good, value: 0 }];
export const reject: unknown[] = [{ ...good, value: 1 }, { ...good, name: 0 }, { ...good, only: "One" }, { ...good, bySide: { l: 1 } }, { ...good, text: "Left!" }, { ...good, rest: "l" }];
