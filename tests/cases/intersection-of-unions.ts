// Two unions multiply, and the combinations whose tags conflict are gone.
type Shape = { kind: "dot" } | { kind: "line"; length: number };
type Paint = { kind: "line"; dashed: boolean } | { colour: string };
export type Subject = Shape & Paint;
export const accept: unknown[] = [{ kind: "dot", colour: "red" }, { kind: "line", length: 1, dashed: true }, { kind: "line", length: 1, colour: "red" }];
export const reject: unknown[] = [{ kind: "dot", dashed: true }, { kind: "line", dashed: true }, { kind: "dot" }, { kind: "dot", colour: "red", length: 1 }];
