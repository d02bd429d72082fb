// A union made from a map of payloads: each branch keeps the tags of its own payload.
/** @format email */
type Email = string;
interface Payloads { invite: Email; rename: string }
interface Box<Kind, Value> { box: Kind; value: Value }
type Key = keyof Payloads;

export type Subject =
  | { [K in Key]: { kind: K; value: Payloads[K] } }[Key]
  | { [K in Key]: Box<K, Payloads[K]> }[Key]
  | { [K in Key]: [K, Payloads[K]] }[Key]
  | { [K in Key]: { event: `on${Capitalize<K & string>}`; value: Payloads[K] } }[Key];

export const accept: unknown[] = [
  { kind: "invite", value: "a@example.com" },
  { kind: "rename", value: "a" },
  { box: "rename", value: "a" },
  ["rename", "a"],
  { event: "onInvite", value: "a@example.com" },
  { event: "onRename", value: "a" },
];
export const reject: unknown[] = [
  { kind: "invite", value: "a" },
  { box: "invite", value: "a" },
  ["invite", "a"],
  { event: "onInvite", value: "a" },
];
