// One project, and a change to each kind of thing that a schema depends on.
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";
import { address, farTypes, FAULT } from "./support.mjs";

const shelf = (member) => `export interface Shelf { ${member}: number }\n`;
const wrapperType = (parameters) => `import type { InjectSchema } from "schema-of";
export type Describe = <T>(${parameters}) => unknown;
`;

export function changingProject({ compiler, compilerOptions }) {
  return createProject(
    {
      ...farTypes,
      "src/main.ts": `import { schemaOf } from "schema-of";
import type { Stock } from "stock";
import type { User } from "./user.js";
import type { Shape } from "./shape.js";
import { wrapped } from "./caller.js";
declare const console: { log(text: string): void };
console.log(JSON.stringify({ user: schemaOf<User>(), stock: schemaOf<Stock>(), shape: schemaOf<Shape>(), wrapped }));
`,
      "src/shape.ts": "export abstract class Shape {}\nexport class Dot extends Shape { dot = 1 }\n",
      "src/caller.ts": `import { describe } from "./describe.js";\nexport const wrapped = describe<{ id: number }>();\n`,
      "src/describe.ts": `import type { Describe } from "./describe-type.js";
export const describe: Describe = (...given: unknown[]) => given[0];
`,
      "src/describe-type.ts": wrapperType(""),
      // The smallest files, so that the plugin picks none of the above to have itself called.
      "src/a.ts": "export {};\n",
      "src/b.ts": "export {};\n",
      "node_modules/stock/index.d.ts": `import { Shelf } from "./shelf";\nexport interface Stock { shelf: Shelf }\n`,
      "node_modules/stock/shelf.d.ts": shelf("row"),
      "schema-of.config.json": {},
    },
    { compiler, compilerOptions: { removeComments: true, ...compilerOptions } },
  );
}

const addressOf = ({ user }) => user.properties.address;

const renamed = (member) => ({
  name: `a type two imports away has ${member}`,
  make: (project) => project.write("src/address.ts", address(member)),
  check: (schemas) => assert.equal(addressOf(schemas).required, [member]),
});

export const threeEdits = ["street", "town", "zip"].map(renamed);

/** Each goes on from the one before, and the first from `threeEdits`. */
export const otherChanges = [
  {
    name: "only a tag",
    make: (project) => project.write("src/address.ts", address("/** @minLength 3 */ zip")),
    check: (schemas) => assert.is(addressOf(schemas).properties.zip.minLength, 3),
  },
  {
    name: "a declaration file deep in a dependency",
    make: (project) => project.write("node_modules/stock/shelf.d.ts", shelf("column")),
    check: ({ stock }) => assert.equal(stock.properties.shelf.required, ["column"]),
  },
  {
    name: "a new declaration is merged in",
    make: (project) =>
      project.write(
        "src/more.ts",
        `export {};\ndeclare module "./address.js" { interface Address { floor: number } }\n`,
      ),
    check: (schemas) => assert.equal(addressOf(schemas).required, ["zip", "floor"]),
  },
  {
    name: "an option in the plugin entry",
    make(project) {
      const tsconfig = JSON.parse(project.read("tsconfig.json"));
      tsconfig.compilerOptions.plugins[0].additionalProperties = true;
      project.write("tsconfig.json", tsconfig);
    },
    check: ({ user }) => assert.is.not(user.additionalProperties, false),
  },
  {
    name: "an option in the config file",
    make: (project) => project.write("schema-of.config.json", { target: "draft-06" }),
    check: ({ user }) => assert.match(user.$schema, "draft-06"),
  },
  {
    name: "a function far away becomes a wrapper",
    make: (project) => project.write("src/describe-type.ts", wrapperType("schema?: InjectSchema<T>")),
    check: ({ wrapped }) => assert.equal(wrapped?.required, ["id"]),
  },
  {
    name: "and stops being one",
    make: (project) => project.write("src/describe-type.ts", wrapperType("")),
    check: ({ wrapped }) => assert.is(wrapped, undefined),
  },
  {
    name: "a new config file with a module",
    make(project) {
      project.remove("schema-of.config.json");
      project.write(
        "schema-of.config.mjs",
        `export default { modules: [{ name: "kinds", subtypes: (type) => (type.abstract ? type.subclasses() : undefined) }] };`,
      );
    },
    check: ({ shape }) => assert.match(JSON.stringify(shape), '"dot"'),
  },
  {
    name: "a new subclass that nothing imports",
    make: (project) =>
      project.write(
        "src/line.ts",
        `import { Shape } from "./shape.js";\nexport class Line extends Shape { line = 1 }\n`,
      ),
    check: ({ shape }) => assert.match(JSON.stringify(shape), '"line"'),
  },
];

/** A fault two imports away, which the compiler has nothing against. */
export const fault = {
  make: (project) => project.write("src/address.ts", FAULT),
  message: /src\/main\.ts\(7,36\): error .*SO101: User\.address\.zip/,
};
