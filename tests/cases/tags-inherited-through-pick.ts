// A member that is declared again without a comment keeps its tags, even if its base is a mapped type.
interface Row {
  /** @pattern ^c- */
  code: string;
  size: number;
}
interface Extending extends Pick<Row, "code"> { code: string }
class Implementing implements Pick<Row, "code"> { code = "" }
export type Subject = [Extending, Implementing];
export const accept: unknown[] = [[{ code: "c-1" }, { code: "c-2" }]];
export const reject: unknown[] = [[{ code: "1" }, { code: "c-2" }], [{ code: "c-1" }, { code: "2" }]];
