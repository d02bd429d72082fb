import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends } from "./support.mjs";

const SOURCES = {
  "src/order.ts": `import type { Address } from "./address.js";
export interface Order { from: Address; to: Address; /** @minLenght 1 */ note: string }
export interface Broken { done: Promise<void> }`,
  "src/address.ts": `export interface Address { city: string }`,
};

const apiOf = (project) => createRequire(project.path("package.json"))("schema-of/generator");

for (const compiler of ["5.9", "7"]) {
  test(`${compiler}: one generator serves many types, as they are on disk now`, () => {
    const project = cliProject(SOURCES, { compiler });
    const generator = apiOf(project).createGenerator({ project: project.root, refs: "external" });
    const { schema, dependencies, warnings } = generator.generate("src/order.ts", "Order");
    assert.equal(schema.properties.to, { $ref: "Address" });
    assert.equal(dependencies, [{ name: "Address", file: project.path("src/address.ts") }]);
    assert.equal(
      warnings.map(({ code, line }) => [code, line]),
      [["SO203", 2]],
    );

    const city = () => generator.generate(dependencies[0].file, "Address").schema.properties.city;
    city().type = "changed by the caller";
    assert.equal(city(), { type: "string" });
    project.write("src/address.ts", `export interface Address { city: number }`);
    assert.equal(city(), { type: "number" });

    assert.throws(() => generator.generate("src/order.ts", "Broken"), /SO101: Broken\.done/);
    assert.throws(() => generator.generate("src/order.ts", "Ordre"), /Did you mean "Order"/);
    assert.throws(() => generator.generate("src/gone.ts", "Order"), /src\/gone\.ts/);
    generator.close();
  });
}

test("refuses a wrong option at once", () => {
  assert.throws(() => apiOf(cliProject({})).createGenerator({ taget: "mcp" }), /Did you mean "target"/);
});

test("is imported by name, and lets the process end without close", () => {
  const script = `import { createGenerator } from "schema-of/generator";
console.log(createGenerator().generate("src/address.ts", "Address").schema.required);`;
  ends(cliProject({ ...SOURCES, "script.mjs": script }).node(["script.mjs"]), 0, "[ 'city' ]");
});

test.run();
