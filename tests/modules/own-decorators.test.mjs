// A user's own decorator is obeyed, or it gets a warning. The libraries themselves are the judges.
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { instanceToPlain, plainToInstance } from "class-transformer";
import { validateSync } from "class-validator";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertMessages, quietly, run } from "./support.mjs";

const IMPORTS = `import { applyDecorators, SetMetadata } from "@nestjs/common";
  import { ApiProperty, ApiPropertyOptional, ApiSchema } from "@nestjs/swagger";
  import { Exclude, Expose, Transform } from "class-transformer";
  import * as all from "class-validator";
  import { IsCreditCard, IsEnum, IsIn, IsInt, IsOptional, IsString, Matches, Max, MaxLength, Min, MinLength,
    registerDecorator, ValidateBy, type ValidationOptions } from "class-validator";\n`;
const modules = ["class-validator"];

const OWN_DECORATORS = `
  const Slug = () => Matches(/^[a-z]+$/);
  const Short = MaxLength(2);
  const AtLeast = MinLength;
  function Bare(target: object, key: string) { MinLength(2)(target, key); }
  function Between(min: number, max = min + 4, options?: ValidationOptions) {
    return applyDecorators(IsInt(options), Min(min, { ...options, message: \`\${String(min)} or more\` }), Max(max, options));
  }
  const Digit = () => Between(0, 9);
  const Maybe = (...rules: PropertyDecorator[]) => applyDecorators(IsOptional(), ...rules);
  const compose = (...rules: PropertyDecorator[]): PropertyDecorator => (target, key) => {
    for (const rule of rules) rule(target, key);
  };
  const each = (rules: PropertyDecorator[]): PropertyDecorator => (t, k) => rules.forEach((rule) => rule(t, k));
  const curried = (min: number) => () => Min(min);
  const Big = curried(5);
  function Text(options: { min?: number; max?: number; optional?: boolean; each?: boolean } = {}) {
    const rules = [IsString({ each: options.each }), SetMetadata("kind", "text")];
    if (options.optional) rules.push(IsOptional());
    if (typeof options.min === "number" && options.min > 0) rules.push(MinLength(options.min, { each: options.each }));
    const max = options.max ?? 3;
    return applyDecorators(...rules, MaxLength(max, { each: options.each }));
  }
  const Count = ({ max, optional = false, ...rest }: { max?: number; optional?: boolean; each?: boolean } = {}) =>
    applyDecorators(...([Min(1, rest), max !== undefined && Max(max, rest)].filter(Boolean) as PropertyDecorator[]),
      ...(optional ? [IsOptional()] : []));
  function OneOf(values: object): PropertyDecorator;
  function OneOf(values: object, asList: true): PropertyDecorator;
  function OneOf(values: object, asList?: true) { return asList ? IsIn(Object.values(values)) : IsEnum(values); }
  enum Color { Red = "red", A = "a" }
  const Rules = { Long: () => all.MinLength(3), Brief() { return MaxLength(1); } };
  class Fields { static Id() { return IsInt(); } }
`;

const USES = [
  ...[
    "Slug()",
    "Short",
    "AtLeast(2)",
    "Bare",
    "Between(1)",
    "Between(1, 2)",
    "Between(1, 2, { each: true })",
  ],
  ...["Digit()", "Maybe(Digit())", "compose(Slug(), Short)", "each([IsInt(), Big()])", "Text()"],
  ...[
    "Text({ min: 2, optional: true })",
    "Text({ min: 0, max: 1 })",
    "Text({ min: 2, each: true })",
    "Count()",
  ],
  ...["Count({ max: 5, optional: true })", "Count({ each: true })", "OneOf(Color)", "OneOf(Color, true)"],
  ...["Rules.Long()", "Rules.Brief()", "Fields.Id()", "applyDecorators(IsInt(), Min(2))"],
];
const VALUES = [
  undefined,
  null,
  true,
  0,
  1,
  2,
  1.5,
  5,
  6,
  10,
  "",
  "a",
  "ab",
  "Ab",
  "red",
  "abcd",
  ["a"],
  ["ab"],
  [0],
  [1, 2],
];

for (const compiler of ["4.9", "5.9", "7"]) {
  test(`${compiler}: the schema accepts what class-validator accepts through an own decorator`, () => {
    const classes = USES.map(
      (use, at) => `class C${at} { @${use} value?: any } export const c${at} = [C${at}, schemaOf<C${at}>()];`,
    );
    const exported = quietly(run(IMPORTS + OWN_DECORATORS + classes.join("\n"), { modules }, { compiler }));
    const ajv = addFormats(new Ajv({ strict: false }));
    for (const [at, use] of USES.entries()) {
      const [Class, schema] = exported[`c${at}`];
      const fits = ajv.compile(schema);
      for (const value of VALUES) {
        const isValid = validateSync(plainToInstance(Class, { value })).length === 0;
        assert.is(fits({ value }), isValid, `@${use} on ${JSON.stringify(value)}: ${JSON.stringify(schema)}`);
      }
    }
  });
}

test("an own decorator in another file, under another name, in groups", () => {
  const files = {
    "src/rules.ts": `import { MinLength } from "class-validator";
      export default function (groups: string[]) { return MinLength(2, { groups }); }`,
  };
  const source = `import Name from "./rules.js";
    declare class A { @Name(["create"]) a: string; @Name(["update"]) b: string }
    export const schema = schemaOf<A>({ modules: [{ use: "class-validator", groups: ["create"] }] });`;
  const { properties } = quietly(run(source, {}, { files })).schema;
  assert.equal(properties, { a: { type: "string", minLength: 2 }, b: { type: "string" } });
});

const OWN_CODE = /@Own applies \w+, which checks with code of your own.* tag .* quiet: \["Own"\]/;
const UNREAD = /@Own may apply decorators of class-validator .* cannot be followed.* Write them beside it/;
const WARNED = [
  [
    OWN_CODE,
    `const Own = (options?: ValidationOptions) => (object: object, propertyName: string) => {
      registerDecorator({ target: object.constructor, propertyName, options, validator: { validate: () => true } });
    };`,
  ],
  [OWN_CODE, `const Own = () => ValidateBy({ name: "own", validator: { validate: () => true } });`],
  [
    /@Own applies MaxLength, which has `limit`, which is not constant/,
    `let limit = 1; const Own = () => MaxLength(limit);`,
  ],
  [/@Own applies IsCreditCard, which has no keyword/, `const Own = () => IsCreditCard();`],
  ...[
    `let strict = Date.now() > 0; const Own = () => (strict ? MaxLength(1) : IsOptional());`,
    `const Own = () => (t: object, k: string) => { Date.now() > 0 && MaxLength(1)(t, k); };`,
    `function Own(max = 1) { max += 1; return MaxLength(max); }`,
    `function Own(o = { max: 1 }) { Object.assign(o, { max: 9 }); return MaxLength(o.max); }`,
    `function Own() { const rules = [MaxLength(1)]; rules.pop(); return applyDecorators(...rules); }`,
    `function Own() { try { return inner(); } finally { } } const inner = () => MaxLength(1);`,
    `const Own = (name: "IsInt" | "Allow" = "Allow") => all[name]();`,
    `const { Allow } = all; const Own = () => Allow();`,
    `const Own = () => (t: object, k: string) => MaxLength(1).call(null, t, k);`,
    `function Own(n = 0): PropertyDecorator { return n > 100 ? MaxLength(1) : Own(n + 1); }`,
  ].map((decorator) => [UNREAD, decorator]),
];

for (const compiler of ["5.9", "7"]) {
  test(`${compiler}: what cannot be obeyed gets a warning, and does not narrow the schema`, () => {
    const blocks = WARNED.map(
      ([, decorator], at) => `namespace N${at} { ${decorator} export class A { @Own() value?: string } }
        export const s${at} = schemaOf<N${at}.A>().properties;`,
    );
    const outcome = run(IMPORTS + blocks.join("\n"), { modules }, { compiler });
    assertMessages(
      outcome,
      WARNED.map(([pattern]) => pattern),
    );
    for (const [at, [, decorator]] of WARNED.entries())
      assert.equal(outcome.exports[`s${at}`], { value: { type: "string" } }, decorator);
    quietly(
      run(IMPORTS + blocks.join("\n"), { modules: [{ use: modules[0], quiet: ["Own"] }] }, { compiler }),
    );
  });
}

test("a compiled decorator is warned of if its package uses the library, and others never are", () => {
  const library = (name, manifest, script = "") => ({
    [`node_modules/${name}/package.json`]: { name, ...manifest },
    [`node_modules/${name}/index.d.ts`]:
      "export declare function Rule(...rules: unknown[]): PropertyDecorator;",
    [`node_modules/${name}/index.js`]: script,
  });
  const peer = { peerDependencies: { "class-validator": "*" } };
  const files = {
    ...library("peer", peer),
    ...library("importer", {}, 'require("class-validator");'),
    ...library("orm", { ...peer, peerDependenciesMeta: { "class-validator": { optional: true } } }),
  };
  const source = `${IMPORTS} import * as peer from "peer"; import * as importer from "importer"; import * as orm from "orm";
    function Logged() { for (let i = 0; i < 2; i++) all.isEmail(""); return orm.Rule(); }
    const Trim = () => Transform(({ value }) => (all.isString(value) ? value.trim() : value));
    declare class A {
      @peer.Rule() a: string; @importer.Rule() b: string; @orm.Rule(IsInt()) c: number;
      @orm.Rule() @Logged() @Trim() @ApiProperty() @Expose() d: string;
    }
    export const schema = schemaOf<A>();`;
  const compiled =
    /@Rule may apply decorators of class-validator .* the source of Rule is not in the program/;
  assertMessages(run(source, { modules }, { files }), [compiled, compiled, compiled]);
});

test("class-transformer's decorators are obeyed through an own decorator", () => {
  const source = `${IMPORTS}
    const Secret = () => Exclude({ toPlainOnly: true });
    const Json = (name: string) => applyDecorators(Expose({ name: "overruled" }), Expose({ name }));
    const OptIn = () => Exclude();
    @OptIn() export class A { @Json("user_name") name = "a"; @Expose() @Secret() password = "b"; other = 1 }
    export const schema = schemaOf<A>({ context: "read" });`;
  const { A, schema } = quietly(run(source, { modules: ["class-transformer"] }));
  assert.equal(Object.keys(schema.properties), ["user_name"]);
  assert.equal(instanceToPlain(new A()), { user_name: "a" });
});

test("Swagger's decorators are obeyed through an own decorator", () => {
  const source = `${IMPORTS}
    const Field = ({ optional, ...options }: { optional?: boolean; maxLength?: number }) =>
      (optional ? ApiPropertyOptional : ApiProperty)({ type: () => String, ...options });
    const Model = (description: string) => ApiSchema({ description });
    @Model("An account") export class A { @Field({ maxLength: 3 }) a?: string; @Field({ optional: true }) b: string }
    export const schema = schemaOf<A>();`;
  const { description, properties, required } = quietly(run(source, { modules: ["nestjs-swagger"] })).schema;
  assert.equal(
    [description, properties.a, required],
    ["An account", { type: "string", maxLength: 3 }, ["a"]],
  );
});

test("each module warns of an unreadable decorator only if it reaches that module's library", () => {
  const source = `${IMPORTS} let flag = Date.now() > 0;
    const Own = () => (flag ? Exclude() : ApiProperty());
    class A { @Own() a: string } export const schema = schemaOf<A>();`;
  const outcome = run(source, { modules: ["class-validator", "class-transformer", "nestjs-swagger"] });
  assertMessages(outcome, [/@Own may apply decorators of class-transformer/, /of @nestjs\/swagger/]);
});

test.run();
