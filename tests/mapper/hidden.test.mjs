// `@hidden` on a whole type.
import { test } from "uvu";
import { testVerdicts } from "./support.mjs";

const ID_ALONE = { accept: [{ id: 1 }], reject: [{ id: 1, token: "a" }, {}] };
const OPEN_ALONE = { accept: [{ id: 1 }], reject: [{ token: "a" }] };

testVerdicts(
  test,
  `import type { Annotated } from "schema-of";
import type { Internal } from "./library.js";
/** @hidden */
type Token = string;
/** @hidden */
type Debug = "trace" | "dump";
/** @hidden */
interface Secret { token: string }
/** @ignore */
class Vault { token = "" }
/** @hidden */
type Lent = { token: string };
/** @hidden */
interface Boxed<T> { token: T }
/** @hidden */
interface Anything { [key: string]: unknown }
interface Open { id: number }
interface Plain { token: string }
/** @hidden */
interface Middle extends Plain {}
type Renamed = Secret;

interface OfInterface extends Secret { id: number }
interface OfAlias extends Lent, Open {}
interface OfGeneric extends Boxed<string>, Open {}
interface OfMiddle extends Middle, Open {}
interface OfPartial extends Partial<Secret>, Open {}
interface OfAnything extends Anything, Open {}
interface Deeper extends OfInterface {}
class OfClass extends Vault { id = 1 }
interface Restated extends Secret { token: string }
interface Twice extends Secret, Plain {}
type Holder<T> = { id: number; token: T };
const either = (open: Open, secret: Secret) => (open.id ? open : secret);
const spread = (value: OfInterface) => ({ ...value });
const secret = (value: Secret) => value;
const held = (token: Token) => ({ id: 1, token });`,
  {
    "Open | Secret": OPEN_ALONE,
    "Open | Renamed": OPEN_ALONE,
    "Open | Boxed<string>": OPEN_ALONE,
    "Open | Internal": OPEN_ALONE,
    "Exclude<Open | Secret | null, null>": OPEN_ALONE,
    "ReturnType<typeof either>": OPEN_ALONE,
    "Token | number": { accept: [1], reject: ["a"] },
    'Token | "none"': { accept: ["none"], reject: ["a"] },
    "Token | string": { accept: ["a"], reject: [1] },
    '"info" | Debug': { accept: ["info"], reject: ["trace"] },
    'Exclude<"info" | "off" | Debug, "off">': { accept: ["info"], reject: ["trace", "off"] },
    "(Open | Secret)[]": { accept: [[{ id: 1 }]], reject: [[{ token: "a" }]] },
    "Secret[]": { accept: [[]], reject: [[{ token: "a" }]] },
    "Record<string, Token>": { accept: [{}], reject: [{ a: "a" }] },

    "{ id: number; token: Token }": ID_ALONE,
    "{ id: number; token?: Token | undefined }": ID_ALONE,
    "{ id: number; token: Token | (() => string) }": ID_ALONE,
    "{ id: number; token: Annotated<Token, { minLength: 1 }> }": ID_ALONE,
    "{ id: number; token: Secret }": ID_ALONE,
    "{ id: number; token: Readonly<Secret> }": ID_ALONE,
    "Holder<Token>": ID_ALONE,
    "Readonly<Holder<Token>>": ID_ALONE,
    "ReturnType<typeof held>": ID_ALONE,
    "ReturnType<typeof spread>": ID_ALONE,

    ...Object.fromEntries(
      [
        ...[
          "OfInterface",
          "OfAlias",
          "OfGeneric",
          "OfMiddle",
          "OfPartial",
          "OfAnything",
          "OfClass",
          "Deeper",
        ],
        ...["Open & Secret", "Required<OfInterface>", 'Omit<OfInterface, "other">'],
      ].map((type) => [type, ID_ALONE]),
    ),
    ...Object.fromEntries(
      ["Restated", "Twice", "Secret", "Middle", "Lent", "Required<Secret>", "ReturnType<typeof secret>"].map(
        (type) => [type, { accept: [{ token: "a" }], reject: [{}] }],
      ),
    ),
    Debug: { accept: ["trace"], reject: ["info"] },
  },
  { files: { "src/library.d.ts": "/** @hidden */\nexport interface Internal { token: string }" } },
);

test.run();
