// Whole builds, run by Node afterwards.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build } from "../build/support.mjs";
import { createProject, repository, tspc } from "../support/project.mjs";

function printed(project, built) {
  assert.is(built.status, 0, built.output);
  return project.node(["dist/main.js"]).output.trim().split("\n");
}

test("the example serves a Fastify route and an MCP tool", async () => {
  const example = join(repository, "examples/wrappers");
  const names = ["tsconfig.json", ...readdirSync(join(example, "src")).map((name) => `src/${name}`)];
  const project = createProject(
    Object.fromEntries(names.map((name) => [name, readFileSync(join(example, name))])),
    {
      compiler: "7",
      packages: ["fastify", "@modelcontextprotocol/sdk", "@types/node"],
    },
  );
  assert.equal(printed(project, await build(project)), [
    '200 {"id":1,"email":"ada@example.com"}',
    '400 body/email must match format "email"',
    'search {"description":"Words to look for.","type":"string"}',
    '[{"type":"text","text":"10 books on bees"}]',
    '[{"type":"text","text":"#/query: must be a string, not a number"}]',
  ]);
});

const SOURCES = {
  "src/store.ts": `import { injected, type InjectSchema } from "schema-of";
    import { validatorOf } from "schema-of/validate";
    export const check = <T>(value: unknown, schema?: InjectSchema<T>) => validatorOf<T>({}, schema).is(value);
    export class Store<T> {
      constructor(readonly schema?: InjectSchema<T>) {}
      async load<U>(note?: string, schema?: InjectSchema<U[]>) { return injected(schema).type; }
    }
    export function Body<T>(schema?: InjectSchema<T>) {
      return (target: { body?: unknown }) => { target.body = injected(schema).type; };
    }`,
  "src/main.ts": `import { validatorOf } from "schema-of/validate";
    import { Body, check, Store } from "./store.js";
    declare const console: { log(...values: unknown[]): void };
    interface Tree { children: Tree[] }

    @Body<boolean>()
    class Counts extends Store<number> {
      static body?: unknown;
      inner = new Store<string>;
      constructor() { super(); }
    }
    const trees = (failEarly: boolean) => validatorOf<Tree>({ failEarly });

    async function main(counts?: Counts) {
      console.log(Counts.body, counts?.schema?.type, counts?.inner.schema?.type, await counts?.load<Tree>());
      console.log(trees(true) === trees(true), trees(true) === trees(false), check<number>(1), check<number>([]));
      console.log(validatorOf<Tree>().check({ children: [{}] }).error?.message);
    }
    void main(new Counts());`,
};

const HOSTS = { "schema-of build": [build, ["4.9", "7"]], tspc: [tspc, ["5.9"]] };

for (const [host, [run, compilers]] of Object.entries(HOSTS)) {
  for (const compiler of compilers) {
    test(`${host} on ${compiler} serves validatorOf, and calls that the compiler rewrites`, async () => {
      const compilerOptions = {
        target: "es2015",
        lib: ["es2015"],
        experimentalDecorators: true,
        declaration: true,
      };
      const config = { "schema-of.config.json": { target: "openapi-3.0", refs: "external" } };
      const project = createProject({ ...SOURCES, ...config }, { compiler, compilerOptions });
      assert.equal(printed(project, await run(project)), [
        "boolean number string array",
        "true false true false",
        '#/children/0: must have the member "children"',
      ]);
    });
  }
}

test.run();
