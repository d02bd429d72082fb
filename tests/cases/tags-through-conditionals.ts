// The branch of a conditional type that was not taken must lend nothing.
import type { Json } from "schema-of";

/** @format email */
type Email = string;
/** @asType integer @minimum 0 */
type Count = number;
interface Ref<T> { value: T }
type Unwrapped<T> = { [K in keyof T]: T[K] extends Ref<infer Inner> ? Inner : T[K] };
type Event = { kind: "invite"; payload: Email } | { kind: "rename"; payload: string };
type PayloadOf<K> = Extract<Event, { kind: K }>["payload"];
type Tail<T> = T extends [unknown, ...infer Rest] ? Rest : never;

export interface Subject {
  unwrapped?: Unwrapped<{ count: Count; to: Ref<Email>; cc: { value: Email } }>;
  stored?: Json<Email[]>;
  payload?: PayloadOf<"invite">;
  awaited?: Awaited<Promise<Promise<Email>>>;
  tail?: Tail<[1, Email]>;
}

const to = "a@example.com";
export const accept: unknown[] = [{ unwrapped: { count: 1, to, cc: to }, stored: [to], payload: to, awaited: to, tail: [to] }];
export const reject: unknown[] = [
  { unwrapped: { count: -1.5, to, cc: to } },
  { unwrapped: { count: 1, to: "a", cc: to } },
  { unwrapped: { count: 1, to, cc: "a" } },
  { stored: ["a"] },
  { payload: "a" },
  { awaited: "a" },
  { tail: ["a"] },
];
