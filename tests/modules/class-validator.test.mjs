import Ajv from "ajv";
import addFormats from "ajv-formats";
import { plainToInstance } from "class-transformer";
import * as library from "class-validator";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { RULES } from "../../dist/transformer/config/modules/class-validator-rules.js";
import { patternOf } from "../../dist/transformer/config/modules/regexp.js";

import { assertMessages, open, quietly, run } from "./support.mjs";

const NAMES = [...RULES.keys(), "IsOptional", "ValidateIf", "IsCreditCard", "Allow"];
const IMPORTS = `import { ${NAMES} } from "class-validator"; import { Type } from "class-transformer";`;
const modules = ["class-validator"];
const UUID = "3f2504e0-4f89-41d3-9a0c-0305e82c3301";

// One instance for hundreds of schemas: each new one would compile the meta-schema again.
const ajv = addFormats(new Ajv({ strict: true, strictTuples: false, ownProperties: true }));
const compile = (schema) => ajv.compile(schema);

const SCALARS = [
  ...[undefined, null, true, false, 0, 1, 2, 3, 5, 6, 10, -1, -4, 1.5, 91, -181],
  ...["", "a", "b", "ab", "abc", "abcdef", "ABC", "Ab1", "a.b", "a-b", "a_b@c", "é", "😀😀", "a b", "red"],
  ...["0", "12", "-1.5", "1.", "true", "0xFF", "0o17", "#fff", "#fffff", "65535", "65536", "23:59", "24:00"],
  ...["aGk=", "aGk", "507f1f77bcf86cd799439011", "ann@example.com", "ann@", "10.0.0.1", "::1", "1.2.3"],
  ...[UUID, UUID.replace("41d3", "11d3"), "2020", "2020-02-03", "2020-13-01", "2020-W05-1"],
  ...["2020-02-03T04:05:06Z", "2020-02-03T04:05", "2020-02-03T25:00:00Z", "2020-02-03T04:05:06.7+01:00"],
];
const LISTS = [[], ["a"], ["a", "a"], ["a", "b"], ["abc", "red", "b"], [""], [1], [1, 2, 6], [1.5], ["a", 1]];
const VALUES = [...SCALARS, ...LISTS, [null], ["a", null], [UUID], {}, { a: 1 }];

const ON_ANY = [
  ...[
    "IsDefined()",
    "IsEmpty()",
    "IsNotEmpty()",
    "Equals(1)",
    "Equals(null)",
    'NotEquals("a")',
    "NotEquals(null)",
  ],
  ...['IsIn(["a", 1])', 'IsIn(["a", null, undefined])', 'IsNotIn(["a", 1])', "IsNotIn([])", "IsEnum(Color)"],
  ...["IsString()", "IsNumber()", "IsNumber({ maxDecimalPlaces: 0 })", "IsInt()", "IsBoolean()", "IsArray()"],
  ...[
    "IsObject()",
    "IsNotEmptyObject()",
    "Min(2)",
    "Max(LIMIT)",
    "IsPositive()",
    "IsNegative()",
    "IsDivisibleBy(2)",
  ],
  ...["MinLength(2)", "MaxLength(2)", "Length(2)", "Length(2, 3)", "Matches(/^a/)", 'Matches("c$", "g")'],
  ...[
    String.raw`Matches(/^[\w-.]+\@c$/)`,
    String.raw`Matches(/^\d+$/i)`,
    'Contains(".")',
    'NotContains("b")',
  ],
  ...["IsAlpha()", "IsAlphanumeric()", "IsAscii()", "IsLowercase()", "IsUppercase()", "IsNumberString()"],
  ...[
    "IsNumberString({ no_symbols: true })",
    "IsBooleanString()",
    "IsHexadecimal()",
    "IsOctal()",
    "IsHexColor()",
  ],
  ...["IsMongoId()", "IsMilitaryTime()", "IsPort()", "IsBase64()", "IsEmail()", "IsUUID()", 'IsUUID("4")'],
  ...["IsIP()", "IsIP(4)", 'IsIP("6")', "IsRFC3339()", "IsDateString()", "IsISO8601()"],
  ...["ArrayMinSize(2)", "ArrayMaxSize(1)", "ArrayNotEmpty()", "ArrayUnique()", 'ArrayContains(["a"])'],
  ...[
    'ArrayContains(["a", "b"])',
    'ArrayNotContains(["a", 6])',
    "IsString({ each: true })",
    "Min(2, { each: true })",
  ],
  "IsEmail({}, { message: () => String(Date.now()), context: { at: new Date() } })",
];

const EACH = "{ each: true }";
const FOR_TEXT = [
  "IsString(%)",
  "IsNotEmpty(%)",
  "MinLength(2, %)",
  "Length(1, 3, %)",
  "Matches(/^a/, %)",
].concat([
  "Matches(/b/, %)",
  'IsIn(["a", "abc"], %)',
  'NotEquals("ab", %)',
  "IsEnum(Color, %)",
  "IsUUID(4, %)",
]);
const FOR_NUMBERS = [
  "IsInt(%)",
  "IsNumber({}, %)",
  "Min(1, %)",
  "Min(2, %)",
  "Max(5, %)",
  "IsPositive(%)",
].concat([
  "IsDivisibleBy(2, %)",
  "IsDivisibleBy(3, %)",
  "IsNotIn([2, 6], %)",
  "IsLatitude(%)",
  "IsLongitude(%)",
]);
const FOR_LISTS = ["IsArray()", "ArrayMinSize(1)", "ArrayMaxSize(2)", "ArrayUnique()", "ArrayNotEmpty()"];
const given = (rules, options) => rules.map((rule) => rule.replace("%", options));
const FITTING = {
  string: given(FOR_TEXT, ""),
  "string | null": given(FOR_TEXT, ""),
  Color: given(FOR_TEXT, ""),
  "string | number": given(FOR_TEXT, ""),
  number: given(FOR_NUMBERS, ""),
  "number | null": given(FOR_NUMBERS, EACH),
  "string[]": [...given(FOR_TEXT, EACH), ...FOR_LISTS],
  "Color[]": [...given(FOR_TEXT, EACH), ...FOR_LISTS],
  "(string | null)[] | null": [...given(FOR_TEXT, EACH), ...FOR_LISTS],
  "string | string[]": given(FOR_TEXT, EACH),
  "[string, string?]": [...given(FOR_TEXT, EACH), ...FOR_LISTS],
  "number[]": [...given(FOR_NUMBERS, EACH), ...FOR_LISTS],
};

const PRELUDE = `${IMPORTS} enum Color { Red = "red", A = "a" } const LIMIT = 2 + 3;`;
const isValid = (Class, json, options) =>
  library.validateSync(plainToInstance(Class, structuredClone(json)), {
    forbidUnknownValues: false,
    ...options,
  }).length === 0;

/** Each member gets a class. Values that its type alone refuses are not the decorators' business. */
function assertAgreement(members) {
  const source = members.map(
    (member, at) => `class C${at} { ${member} }
      export const c${at} = [C${at}, schemaOf<C${at}>(), schemaOf<C${at}>({ modules: [] })];`,
  );
  const exported = quietly(run(PRELUDE + source.join("\n"), { modules }));
  for (const [at, member] of members.entries()) {
    const [Class, schema, plain] = exported[`c${at}`];
    const [accepts, fitsType] = [compile(schema), compile(plain)];
    for (const value of VALUES) {
      const json = value === undefined ? {} : { value };
      const isWaived = member.includes("IsOptional") && (value ?? null) === null;
      if (value === undefined && !isWaived && !member.includes("value?")) continue;
      const expected = isValid(Class, json) && (fitsType(json) || isWaived);
      assert.is(accepts(json), expected, `${member} on ${JSON.stringify(json)}: ${JSON.stringify(schema)}`);
    }
  }
}

test("each decorator alone agrees with class-validator", () => {
  assertAgreement(ON_ANY.map((rule) => `@${rule} value?: any`));
});

test("random decorators together agree with class-validator", () => {
  const member = fc
    .constantFrom(...Object.entries(FITTING))
    .chain(([type, rules]) =>
      fc.tuple(
        fc.shuffledSubarray(rules, { minLength: 1, maxLength: 3 }),
        fc.subarray(["IsOptional()", "IsDefined()"]),
        fc.constantFrom(`value: ${type}`, `value?: ${type}`),
      ),
    )
    .map(([rules, presence, declaration]) => `@${[...rules, ...presence].join(" @")} ${declaration}`);
  assertAgreement(fc.sample(member, { seed: 6, numRuns: 150 }));
});

test("nesting, inheritance and groups agree with class-validator", () => {
  const project = open(`${IMPORTS}
    class Inner { @Min(1) n: number; @IsOptional() @ValidateNested() @Type(() => Inner) next?: Inner }
    class Base { @IsOptional() @MinLength(2) a?: string; @IsDefined() @MaxLength(3) b?: string }
    class Middle extends Base { @MaxLength(3) declare a?: string }
    class Leaf extends Middle { @MinLength(2) declare b?: string }
    class Grouped {
      @IsOptional({ groups: ["update"] }) @MinLength(2, { groups: ["create", "update"] }) a?: string;
      @MaxLength(1, { always: true }) @IsOptional({ always: true }) @Equals("x") b?: string;
    }
    class Outer { @ValidateNested({ each: true }) @Type(() => Inner) a: Inner[] }
    export const all = [[Base, schemaOf<Base>()], [Middle, schemaOf<Middle>()], [Leaf, schemaOf<Leaf>()],
      [Grouped, schemaOf<Grouped>()]];
    export const outer = [Outer, schemaOf<Outer>()];`);
  const texts = [undefined, null, "x", "y", "xy", "wxyz"];
  const pairs = texts.flatMap((a) => texts.map((b) => JSON.parse(JSON.stringify({ a, b }))));
  const agree = ([Class, schema], values, options) => {
    const accepts = compile(schema);
    for (const json of values)
      assert.is(
        accepts(json),
        isValid(Class, json, options),
        `${Class.name} ${JSON.stringify([json, options])}`,
      );
  };
  const { all, outer } = quietly(project.run({ modules }));
  for (const entry of all) agree(entry, pairs);
  const lists = [
    [],
    [{ n: 1 }],
    [{ n: 0 }],
    [{ n: 1, next: null }],
    [{ n: 1, next: { n: 0 } }],
    [null],
    null,
  ];
  agree(
    outer,
    lists.map((a) => ({ a })),
  );
  for (const groups of [["create"], ["update"], ["other", "create"]])
    agree(quietly(project.run({ modules: [{ use: "class-validator", groups }] })).all[3], pairs, { groups });
});

test("the schema is as plain as one written by hand", () => {
  const { schema, partial, withoutPatterns } = quietly(
    run(
      `${PRELUDE}
      class User {
        /** Where to write. */ @IsEmail() @MaxLength(80) email: string;
        @IsOptional() @IsInt() @Min(0) age?: number;
        @IsNotEmpty() @IsEnum(Color) color: Color;
        @IsEnum(Color, ${EACH}) others: Color[];
        @IsDate() born: Date;
        @Matches(/^a/, ${EACH}) tags: Set<string>;
        @Min(0, ${EACH}) scores: Map<string, number>;
        @IsInt() page?: number = 1;
        @Allow() @IsUrl() site: string;
        @IsFQDN() host: string;
      }
      export const schema = schemaOf<User>(), partial = schemaOf<Partial<Pick<User, "email">>>();
      export const withoutPatterns = schemaOf<User>({ modules: [{ use: "class-validator", patterns: false }] });`,
      { modules },
    ),
  );
  const email = { description: "Where to write.", type: "string", format: "email", maxLength: 80 };
  assert.equal(schema.properties, {
    email,
    age: { type: ["integer", "null"], minimum: 0 },
    color: { $ref: "#/definitions/Color" },
    others: { type: "array", items: { $ref: "#/definitions/Color" } },
    born: { type: "string", format: "date-time" },
    tags: { type: "array", items: { type: "string", pattern: "^a" }, uniqueItems: true },
    scores: { type: "object", additionalProperties: { type: "number", minimum: 0 } },
    page: { type: "integer" },
    site: { type: "string", format: "uri" },
    host: { type: "string", format: "hostname" },
  });
  assert.equal(schema.required, ["email", "color", "others", "born", "tags", "scores", "site", "host"]);
  assert.equal([partial.properties, partial.required], [{ email }, undefined]);
  assert.equal(withoutPatterns.properties.tags.items, { type: "string" });
});

test("decorators are known by symbol", () => {
  const { schema } = quietly(
    run(
      `import { MinLength as AtLeast } from "class-validator";
      import * as all from "class-validator";
      import { Longest, MinLength } from "./own.js";
      // Only declared, so that running the file does not load ./own.js.
      declare class A { @AtLeast(1) a: string; @all.MinLength(2) b: string; @Longest(3) c: string; @MinLength(4) d: string }
      export const schema = schemaOf<A>();`,
      { modules },
      {
        files: {
          "src/own.ts": `export { MaxLength as Longest } from "class-validator";
            export const MinLength = (n: number): PropertyDecorator => () => {};`,
        },
      },
    ),
  );
  assert.equal(
    Object.values(schema.properties).map(({ type, ...rest }) => rest),
    [{ minLength: 1 }, { minLength: 2 }, { maxLength: 3 }, {}],
  );
});

test("what cannot be said is a warning, and never narrows the schema", () => {
  const project = open(`${IMPORTS}
    const limit = () => 3;
    class A {
      @MinLength(limit()) a: string;
      @IsCreditCard() b: string;
      @Matches(/^a$/i) c: string;
      @ValidateIf((it) => it.a === "x") @MinLength(9) d?: string;
      @MinLength(9, { validateIf: () => false }) e?: string;
      @IsNumber({ maxDecimalPlaces: 2 }) f: number;
    }
    export const schema = schemaOf<A>();`);
  const outcome = project.run({ modules });
  assertMessages(outcome, [
    /^warning SO404 A\.a: @MinLength has `limit\(\)`, which is not constant/,
    /A\.b: @IsCreditCard has no keyword/,
    /A\.c: @Matches has no keyword in JSON Schema with these arguments/,
    /A\.d: @ValidateIf decides at run time/,
    /A\.e: @MinLength has a validateIf/,
    /A\.f: @IsNumber/,
  ]);
  assert.equal(outcome.exports.schema, project.run({}).exports.schema);
  const quiet = ["MinLength", "Matches", "ValidateIf", "IsNumber"];
  assertMessages(project.run({ modules: [{ use: "class-validator", quiet }] }), [/IsCreditCard/]);
});

test("a pattern matches what the expression that it came from does", () => {
  const pieces = String.raw`a b - _ @ { } ] . ^ $ + {2} \- \_ \@ \. \\ \/ \: \w [\w-.] [a\-c] [\_\]] [.-\d] [^a-] (a|\#)`;
  const source = fc.array(fc.constantFrom(...pieces.split(" ")), { minLength: 1, maxLength: 4 });
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(..."abcA-_@{}].\\/:#1\n"), maxLength: 4 }), {
    seed: 1,
    numRuns: 300,
  });
  let compared = 0;
  const property = fc.property(source, fc.constantFrom("", "", "i", "m", "s", "g"), (parts, flags) => {
    let original;
    try {
      original = new RegExp(parts.join(""), flags);
    } catch {
      return;
    }
    const pattern = patternOf(original.source, flags);
    if (flags === "") assert.type(pattern, "string", original.source);
    if (pattern === undefined) return;
    compared++;
    const respelled = new RegExp(pattern, "u");
    assert.equal(
      texts.filter((text) => respelled.test(text)),
      texts.filter((text) => text.match(original)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
  assert.ok(compared > 700);
});

test.run();
