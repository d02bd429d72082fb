// `@contains` asks for elements in any order, and may repeat.
interface Header { kind: "header" }
interface Footer { kind: "footer" }
/**
 * @contains Header
 * @contains Footer
 */
export type Subject = (Header | Footer | string)[];
const [header, footer] = [{ kind: "header" }, { kind: "footer" }];
export const accept: unknown[] = [[header, footer], ["a", footer, header]];
export const reject: unknown[] = [[], [header], [footer, "a"], [header, footer, 1]];
