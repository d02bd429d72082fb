// The compiler judges the types that the parser's options give.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, createProject } from "../support/project.mjs";

const SOURCE = `import { injected, type Json } from "schema-of";
import { codec, type Decoder, type InjectValidator, validatorOf } from "schema-of/validate";

interface Account {
  opened: Date;
  /** @asType string */
  cents: bigint;
}
const account = validatorOf<Account>({ decode: true });
const encoded = account.encode({ opened: new Date(), cents: 1n });
export const opened: string = encoded.opened;
// @ts-expect-error It may be digits.
export const cents: number = encoded.cents;
export const dated: Json<{ at: Date }> = validatorOf<{ at: Date }>({ decode: true }).encode({ at: new Date() });

class Money { constructor(readonly cents: number) {} toJSON() { return this.cents; } }
const money = codec<Money, string>({ decode: (text) => new Money(Number(text)), encode: (it) => String(it.cents) });
const bill = validatorOf<{ total: Money; scan?: File }>({ decode: true, lenient: true, codecs: [money] });
export const value: { total: Money; scan?: File } = bill.assert(null);
// @ts-expect-error The codec decides, and not toJSON.
export const total: number = bill.encode(value).total;
export const scan: File = validatorOf<{ scan: File }>({ decode: true }).encode({ scan: new File([], "") }).scan;

const stripping = validatorOf<{ a: number }>({ strip: true, messages: ({ member, reason }) => member ?? reason });
export const narrowed = (it: unknown) => (stripping.is(it) ? it.a : 0);

export function body<T>(given?: InjectValidator<T, { decode: true }>): Decoder<T> {
  return validatorOf<T>({ decode: true }, injected(given));
}
export const at: Date = body<{ at: Date }>().assert(null).at;

// @ts-expect-error Rules are synchronous.
validatorOf<number>({ rules: { free: async () => true } });`;

for (const compiler of ["4.9", "7"]) {
  test(`${compiler}: no result has a type that its value could belie`, () => {
    const compilerOptions = { lib: ["es2022", "dom"], declaration: true };
    const project = createProject({ "src/main.ts": SOURCE }, { compiler, compilerOptions });
    const { status, output } = project.node([COMMAND, "build"]);
    assert.is(status, 0, output);
  });
}

test.run();
