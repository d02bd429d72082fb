// The intrinsic string types, on literals and on any string.
export interface Subject { shout: Uppercase<"a" | "b">; low: Lowercase<string>; name: Capitalize<string>; event: `on${Capitalize<string>}` }
const good = { shout: "A", low: "é 1", name: "Ab", event: "onClick" };
export const accept: unknown[] = [good, { ...good, low: "", name: "", event: "on" }];
export const reject: unknown[] = [{ ...good, shout: "a" }, { ...good, low: "É" }, { ...good, name: "ab" }, { ...good, event: "onclick" }];
