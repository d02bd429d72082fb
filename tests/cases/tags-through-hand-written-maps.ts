// Mapped types whose members the compiler does not trace back to a declaration.
import type { Annotated } from "schema-of";

/** @format email */
type Email = string;
interface Account {
  to: Email;
  /** @ignore */
  secret: string;
}
interface Draft {
  /** @required */
  title?: string;
}
type Prefixed<T> = { [K in keyof T & string as `my_${K}`]: T[K] };
type Event = { kind: "invite"; payload: Email } | { kind: "rename"; payload: string };
type DeepPartial<T> = T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
declare const brand: unique symbol;
type Brand<T, Name> = T & { readonly [brand]: Name };

export interface Subject {
  prefixed?: Prefixed<Account>;
  byKind?: { [E in Event as E["kind"]]: E["payload"] };
  patch?: DeepPartial<{ to: Annotated<string, { format: "email" }> }>;
  branded?: Brand<Email, "verified">;
  draft?: Readonly<Draft>;
  draftPatch?: Partial<Draft>;
}

const to = "a@example.com";
export const accept: unknown[] = [
  { prefixed: { my_to: to }, byKind: { invite: to, rename: "a" }, patch: { to }, branded: to, draftPatch: {} },
];
export const reject: unknown[] = [
  { prefixed: { my_to: "a" } },
  { prefixed: { my_to: to, my_secret: "" } },
  { byKind: { invite: "a", rename: "a" } },
  { patch: { to: "a" } },
  { branded: "a" },
  { draft: {} },
];
