import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import * as swagger from "@nestjs/swagger";
import { transformSync } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { assertMessages, run } from "./support.mjs";

const IMPORTS = `import { ApiHideProperty, ApiProperty, ApiPropertyOptional, ApiResponseProperty, ApiSchema,
  getSchemaPath, OmitType, PartialType } from "@nestjs/swagger";`;
const modules = ["nestjs-swagger"];
const require = createRequire(import.meta.url);

/** The package is an ES module, which the usual `load()` cannot require. */
function exportsOf({ code }) {
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
  const module = { exports: {} };
  const script = transformSync(code, { loader: "ts", format: "cjs", tsconfigRaw }).code;
  new Function("module", "require", script)(module, (id) =>
    id === "@nestjs/swagger" ? swagger : require(id),
  );
  return module.exports;
}

function quietExports(source, options) {
  const outcome = run(IMPORTS + source, { modules, ...options });
  assert.equal(outcome.messages, []);
  return exportsOf(outcome);
}

async function componentsByNest(Class) {
  const services = join(dirname(require.resolve("@nestjs/swagger/package.json")), "dist/services");
  const load = async (name) => Object.values(await import(pathToFileURL(join(services, `${name}.js`))))[0];
  const [Factory, Accessor, Types] = await Promise.all(
    ["schema-object-factory", "model-properties-accessor", "swagger-types-mapper"].map(load),
  );
  const components = {};
  new Factory(new Accessor(), new Types()).exploreModelSchema(Class, components);
  return JSON.parse(JSON.stringify(components));
}

test("the components are those that Nest makes", async () => {
  const { Pet, schemas } = quietExports(
    `enum Size { Small = "s", Large = "l" }
    @ApiSchema({ name: "Keeper", description: "Feeds it." })
    class Owner { @ApiProperty({ type: String }) name: string }
    class Animal {
      @ApiPropertyOptional({ type: String, description: "Inherited.", minLength: 1 }) name?: string;
      @ApiPropertyOptional({ type: Boolean, default: false }) tame?: boolean;
    }
    export class Pet extends Animal {
      @ApiProperty({ maxLength: 9 }) declare name: string;
      @ApiResponseProperty({ type: String, format: "uuid" }) id: string;
      @ApiProperty({ name: "age_years", type: "integer", minimum: 0, exclusiveMinimum: true, example: 3 }) age: number;
      @ApiProperty({ type: Number, maximum: 9, exclusiveMaximum: false, default: 1, deprecated: true }) legs?: number;
      @ApiProperty({ type: String, nullable: true, pattern: /^[a-z]+$/ }) nick: string;
      @ApiProperty({ enum: Size }) size: Size;
      @ApiProperty({ enum: ["a", "b"], isArray: true }) marks: string[];
      @ApiProperty({ type: [String], minLength: 2, format: "email", maxItems: 3, description: "All." }) mails: string[];
      @ApiProperty({ type: () => Owner }) owner: Owner;
      @ApiProperty({ type: () => [Owner], required: false }) former: unknown;
      @ApiProperty({ type: Date }) born: string;
      @ApiProperty({ type: String, format: "binary" }) photo: Uint8Array;
      @ApiProperty({ oneOf: [{ type: "string" }, { type: "integer", minimum: 1 }] })
      @Reflect.metadata("design:type", Object) chip: unknown;
      @ApiProperty({ type: "object", additionalProperties: { type: "number" } }) scores: unknown;
      @ApiProperty({ type: "object", properties: { x: { type: "number" } }, required: ["x"], selfRequired: true })
      spot: unknown;
      @ApiProperty({ type: "array", items: { type: "integer" } }) litters: number[];
      @ApiProperty({ type: String }) get label(): string { return ""; }
      @ApiHideProperty() hidden: string;
    }
    export const schemas = schemasOf<{ Pet: Pet }>();`,
    { target: "openapi-3.0", additionalProperties: true },
  );
  const expected = await componentsByNest(Pet);
  // These say the same as their absence.
  delete expected.Pet.properties.legs.exclusiveMaximum;
  for (const { required } of [expected.Pet, schemas.Pet]) required.sort();
  assert.equal(schemas, expected);
});

test("Nest's mapped classes, and examples by name", () => {
  const { create, update } = quietExports(`
    class Create {
      @ApiProperty({ minLength: 2, examples: { short: { value: "ab" }, long: { value: "abc" } } }) name: string;
      @ApiProperty() id: number;
    }
    class Update extends PartialType(OmitType(Create, ["id"] as const)) {}
    export const create = schemaOf<Create>(), update = schemaOf<Update>();`);
  assert.equal(create.properties.name.examples, ["ab", "abc"]);
  assertVerdicts(update, { accept: [{}, { name: "ab" }], reject: [{ name: "a" }, { id: 1 }] });
});

test("an option that cannot be read or said is left out with a warning", () => {
  const outcome = run(
    `${IMPORTS}
    class Cat { lives: number }
    class A {
      @ApiProperty({ example: new Date(), description: "Kept." }) a: string;
      @ApiProperty({ oneOf: [{ $ref: getSchemaPath(Cat) }] }) b: Cat;
      @ApiProperty({ allOf: [{ $ref: "#/components/schemas/Cat" }] }) c: Cat;
      @ApiProperty({ pattern: /^a$/i }) d: string;
    }
    export const schema = schemaOf<A>();`,
    { modules },
  );
  assertMessages(outcome, [
    /A\.a: @ApiProperty has `new Date\(\)`, which is not constant, so "example" is left out/,
    /A\.b: .*getSchemaPath.*"oneOf"/,
    /A\.c: .*no keyword.*"allOf"/,
    /A\.d: .*"pattern"/,
  ]);
  const { properties } = exportsOf(outcome).schema;
  assert.equal(properties.a, { description: "Kept.", type: "string" });
  assert.equal(properties.b, { $ref: "#/definitions/Cat" });
});

test.run();
