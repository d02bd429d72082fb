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

const EXPORTS = `import { guardOf, injected, schemaOf, schemasOf } from "schema-of";
import * as fastify from "schema-of/fastify";
import * as tools from "schema-of/tools";
import { codec, type InjectValidator, loadValidator, validator, validatorOf } from "schema-of/validate";
import { diffSchemas } from "schema-of/diff";
import { createGenerator } from "schema-of/generator";
import { defineConfig } from "schema-of/config";
export interface Bill { /** @readOnly */ id: string; due: Date; tags: Set<string>; next?: Bill }
export class Money { toJSON() { return 1; } }
export const money = codec<Money, string>({ decode: () => new Money(), encode: String });
export const schemas = [schemaOf<Bill>(), schemaOf<Bill>({ target: "mcp" }), schemasOf<{ Bill: Bill }>(), guardOf<Bill>()] as const;
export const validators = [
  validatorOf<Bill>(),
  validatorOf<Bill>({ lenient: true, defaults: true }),
  validatorOf<Bill, "id">({ context: "write" }),
  validatorOf<Bill, "id">({ context: "write", decode: true, lenient: true }),
  validatorOf<Bill>({ decode: true }),
  validatorOf<{ total: Money }>({ decode: true, codecs: [money] }),
  validatorOf<{ total: Money }>({ decode: true, lenient: true, codecs: [money] }),
  validator({}),
  loadValidator({}, { load: () => true }),
] as const;
export const answers = [validators[0].check(1), validators[0]["~standard"].validate(1), validators[0].check(1).error?.toJSON(), validators[0]["~standard"].jsonSchema] as const;
export const body = <T>(given?: InjectValidator<T, { decode: true }>) => validatorOf<T>({ decode: true }, injected(given));
export const coded = <T>(given?: InjectValidator<T, { decode: true, codecs: [typeof money] }>) => validatorOf<T>({ decode: true, codecs: [money] }, injected(given));
/** Pings. */
const ping = () => 1;
export const list = [tools.toolOf(ping)];
export const adapted = [list[0]!.inputSchema, list[0]!.call(), tools.forAi(list), tools.forRunTools(list), tools.forResponses(list), tools.forAnthropic(list), tools.answerCalls(list, [])] as const;
export const compilers = [fastify.validatorCompiler, fastify.serializerCompiler, fastify.swaggerOptions] as const;
export const others = [diffSchemas({}, {}), createGenerator(), defineConfig({})] as const;
`;

test("a library can export what our functions give, since the entries name each of its types", () => {
  const compilerOptions = { lib: ["es2022", "dom"], declaration: true };
  const project = createProject({ "src/main.ts": EXPORTS }, { compiler: "5.9", compilerOptions });
  const { status, output } = project.node([COMMAND, "build"]);
  assert.is(status, 0, output);
  const modules = project.read("dist/main.d.ts").match(/(?<=import\(")[^"]*/g);
  assert.equal(
    modules.filter((name) => !/^schema-of(?:\/\w+)?$/.test(name)),
    [],
  );
});

test.run();
