import { symlinkSync } from "node:fs";
import { context } from "esbuild";
import { rollup } from "rollup";
import schemaOf from "schema-of/vite";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build as viteBuild } from "vite";
import { bundlers, esbuildConfig, failureOf, rollupConfig, runWebpack, webpackConfig } from "./bundlers.mjs";
import { addressMembers, bundlerOptions, call, createSample, evaluate, sampleFiles } from "./sample.mjs";

const exportsOf = async (project, options) => evaluate((await bundlers.esbuild.build(project, options)).code);
const compilerOptions = { ...bundlerOptions, strict: true, noEmit: true, lib: ["es2022"], types: [] };

for (const compiler of ["5.9", "7"]) {
  test(`Vite's template, with a root of references alone, on TypeScript ${compiler}`, async () => {
    const project = createSample(
      {
        "tsconfig.json": {
          files: [],
          references: [{ path: "./tsconfig.app.json" }, { path: "./tsconfig.node.json" }],
        },
        "tsconfig.app.json": {
          compilerOptions: { ...compilerOptions, verbatimModuleSyntax: true, paths: { "@/*": ["./src/*"] } },
          include: ["src"],
          exclude: ["**/*.story.ts"],
        },
        "tsconfig.node.json": { compilerOptions, include: ["vite.config.ts"] },
        "vite.config.ts": "export default {};",
        "src/main.ts": `${sampleFiles["src/main.ts"]}export { outside } from "../shared/outside";
export const stories = import.meta.glob("./*.story.ts", { eager: true });`,
        "shared/outside.ts": call("outside", "number"),
        "src/user.story.ts": `${call("schema", `import("@/user").User`)}
declare module "./address" { interface Address { storied: true } }`,
      },
      { compiler },
    );
    const { code } = await bundlers.vite.build(project);
    const exported = evaluate(code);
    assert.is(addressMembers(exported), "street");
    assert.is(exported.outside.type, "number");
    assert.is(addressMembers(exported.stories["./user.story.ts"]), "street,storied");
    assert.not.match(code, /schemaOf/);
  });

  test(`a rebuild sees an edit to a global file that opens with an alias, on TypeScript ${compiler}`, async () => {
    const global = (member) => `import Id = Api.Id;
declare namespace Api { type Id = string }
interface Place { ${member}: Id }`;
    const files = { "src/global.d.ts": global("street"), "src/address.ts": "export type Address = Place;" };
    const project = createSample(files, { compiler });
    const builder = await context(esbuildConfig(project));
    try {
      for (const member of ["street", "city", "zip"]) {
        project.write("src/global.d.ts", global(member));
        await builder.rebuild();
        assert.is(addressMembers(evaluate(project.read("dist/main.js"))), member);
      }
    } finally {
      await builder.dispose();
    }
  });

  test(`a workspace package is read under its own settings on TypeScript ${compiler}`, async () => {
    const library = (name, more) => ({
      [`packages/${name}/package.json`]: { name, exports: "./src/index.ts" },
      [`packages/${name}/tsconfig.json`]: { compilerOptions: { ...compilerOptions, ...more } },
      [`packages/${name}/src/id.ts`]: "export type Id = number;",
    });
    const project = createSample(
      {
        ...library("plain"),
        "packages/plain/schema-of.config.json": { target: "draft-06" },
        "packages/plain/src/index.ts": call("plain", `import("./id").Id`),
        ...library("aliased", { paths: { "~/*": ["./src/*"] } }),
        "packages/aliased/src/wrapper.ts": `export const of = <T,>(schema?: import("schema-of").InjectSchema<T>) => schema;`,
        "packages/aliased/src/index.ts": `import { of } from "~/wrapper";\nexport const aliased = of<import("~/id").Id>();`,
        "node_modules/shipped/package.json": { name: "shipped", exports: "./index.ts" },
        "node_modules/shipped/index.ts": call("shipped", "boolean"),
        "src/main.ts": ["plain", "aliased", "shipped"].map((name) => `export * from "${name}";`).join("\n"),
      },
      { compiler },
    );
    for (const name of ["plain", "aliased"])
      symlinkSync(project.path(`packages/${name}`), project.path(`node_modules/${name}`), "junction");
    const { plain, aliased, shipped } = await exportsOf(project);
    assert.equal(plain, { $schema: "http://json-schema.org/draft-06/schema#", type: "number" });
    assert.equal([aliased.type, shipped.type], ["number", "boolean"]);
  });
}

test("`project` picks the tsconfig, for the files that it only imports too", async () => {
  const plugins = [{ transform: "schema-of/transformer", target: "draft-04" }];
  const project = createSample(
    {
      "tsconfig.build.json": { compilerOptions: { ...compilerOptions, plugins }, files: ["src/main.ts"] },
      "src/main.ts": `export * from "./other";`,
      "src/other.ts": call("schema", "string"),
    },
    { compiler: "7" },
  );
  assert.match((await exportsOf(project, { project: "tsconfig.build.json" })).schema.$schema, "draft-04");
  assert.match(await failureOf(exportsOf(project, { project: "nowhere.json" })), /SO601.*nowhere\.json/);
});

test("a byte-order mark and Windows line ends move nothing", async () => {
  const source = `\uFEFF// é 😀\n${sampleFiles["src/main.ts"]}`.replaceAll("\n", "\r\n");
  const project = createSample({ "src/main.ts": source }, { compiler: "7" });
  for (const { build } of Object.values(bundlers))
    assert.is(addressMembers(evaluate((await build(project)).code)), "street");
});

test("ts-loader checks types behind the webpack plugin as it would without", async () => {
  const main = (type) => `import { schemaOf, type InjectSchema, type Schema } from "schema-of";
import type { User } from "./user";
const options = { hoist: true } as const;
export const schema = schemaOf<User>(options);
const sample = <T,>(_: Schema<T>): T | undefined => undefined;
const describe = <T,>(given?: InjectSchema<T>) => given;
export const street: ${type} | undefined = sample(schema)?.address.street;
export const wrapped = describe<User>();`;
  const project = createSample(
    { "src/main.ts": main("string") },
    { compilerOptions: { module: "commonjs", moduleResolution: "node", noUnusedLocals: true } },
  );
  const config = webpackConfig(project);
  config.module.rules[0].options.transpileOnly = false;
  const { code } = await runWebpack(project, config);
  assert.is(addressMembers(evaluate(code)), "street");
  assert.equal(evaluate(code).wrapped, evaluate(code).schema);
  assert.not.match(code, /schema-of(?!-)|schemaOf/);

  project.write("src/main.ts", main("number"));
  assert.match(await failureOf(runWebpack(project, config)), /main\.ts\(7,14\)[^]*TS2322/);
});

test("Vite's workers get their schemas", async () => {
  const project = createSample(
    {
      "index.html": `<script type="module" src="/src/main.ts"></script>`,
      "src/main.ts": `new Worker(new URL("./worker.ts", import.meta.url));`,
      "src/worker.ts": `${call("schema", `import("./user").User`)}console.log(schema);`,
    },
    { compiler: "7" },
  );
  const { output } = await viteBuild({ root: project.root, logLevel: "silent", plugins: [schemaOf()] });
  const { source } = output.find(({ fileName }) => fileName.includes("worker"));
  assert.match(`${source}`, "street");
});

test("a call that the compiler cannot see is refused, with the cure", async () => {
  const project = createSample(
    { "src/App.vue": `<script lang="ts">\n${call("a", "string")}</script>` },
    { compiler: "7" },
  );
  const config = rollupConfig(project);
  const inComponent = await failureOf(rollup({ ...config, input: project.path("src/App.vue") }));
  assert.match(inComponent, /App\.vue\(3,18\): error SO307: .*Move this call/);

  const compiling = { name: "compiling", load: () => "export const schema = schemaOf();" };
  const afterAnother = await failureOf(rollup({ ...config, plugins: [compiling, ...config.plugins] }));
  assert.match(afterAnother, /main\.ts\(1,1\): error SO307: Another plugin/);
});

test("the output depends on no path, compiler, order of files or order of calls", async () => {
  const types = `export type Kind = "b" | "a" | "c";
export type Flipped = "c" | "a" | "b";
export interface Page<T> { items: T[]; next?: Page<T> }
export interface Tree { kind: Kind; pages: Page<Tree>; counts: Record<Flipped, Page<number>> }`;
  const calls = { a: "Tree", b: "Page<Flipped | null>", c: "Partial<Tree> | Page<Kind>" };
  const bundleWith = async (names, compiler) => {
    const lines = names.map((name) => `export const ${name} = schemaOf<${calls[name]}>();`);
    const imports = `import { schemaOf } from "schema-of";\nimport type { Flipped, Kind, Page, Tree } from "./types";\n`;
    const project = createSample(
      {
        "tsconfig.json": { compilerOptions, files: names.map((name) => `src/${name}.ts`) },
        "src/types.ts": types,
        ...Object.fromEntries(names.map((name, at) => [`src/${name}.ts`, imports + lines[at]])),
        "src/together.ts": imports + lines.join("\n"),
        "src/main.ts": Object.keys(calls)
          .map((name) => `export * from "./${name}";`)
          .join("\n"),
      },
      { compiler },
    );
    const { code } = await bundlers.esbuild.build(project);
    const map = project.read("dist/main.js.map");
    project.write("src/main.ts", `export { a, b, c } from "./together";`);
    assert.is(JSON.stringify(await exportsOf(project)), JSON.stringify(evaluate(code)));
    return code + map;
  };
  const first = await bundleWith(["a", "b", "c"], "5.9");
  assert.is(await bundleWith(["c", "b", "a"], "5.9"), first);
  assert.is(await bundleWith(["b", "c", "a"], "7"), first);
});

test.run();
