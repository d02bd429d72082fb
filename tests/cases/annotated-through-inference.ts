// `Annotated` survives where no alias can be followed.
import type { Annotated } from "schema-of";
type Email = Annotated<string, { format: "email" }>;
type Score = Annotated<number | null, { minimum: -1; maximum: 1 }>;
const wrap = <T>(value: T) => ({ value });
declare const pair: [Email, Score];
export type Subject = ReturnType<typeof wrap<typeof pair>> & { tags?: Annotated<string[], { maxItems: 1 }> };
export const accept: unknown[] = [{ value: ["a@example.com", -1] }, { value: ["a@example.com", null], tags: ["x"] }];
export const reject: unknown[] = [
  { value: ["a", 0] },
  { value: ["a@example.com", -2] },
  { value: ["a@example.com", 0], tags: ["x", "y"] },
];
