import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import schemaOf from "schema-of/vite";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createServer } from "vite";
import { repository } from "../support/project.mjs";
import { address, addressMembers, call, createSample, edit, sampleFiles, until } from "./sample.mjs";

async function withServer(project, use, root = project.root) {
  const server = await createServer({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [schemaOf()],
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false },
  });
  await use(server, () => server.ssrLoadModule("/src/main.ts")).finally(() => server.close());
}

for (const compiler of ["5.9", "7"]) {
  test(`the server follows types, errors, new files and settings on TypeScript ${compiler}`, async () => {
    const project = createSample({}, { compiler });
    await withServer(project, async (_server, load) => {
      const members = async () => addressMembers(await load());
      await until(members, "street");
      for (const member of ["city", "zip", "country"])
        await edit(project, "src/address.ts", address(member), members, member);
      await edit(
        project,
        "src/address.ts",
        "export interface Address { a: symbol }",
        members,
        /\(4,23\).*SO101/,
      );
      await edit(
        project,
        "src/address.ts",
        "export interface Address { a: ",
        members,
        /address\.ts\(1,.*SO605/,
      );
      await edit(project, "src/address.ts", address("a"), members, "a");

      const merged = (member) =>
        `export {};\ndeclare module "./address" { interface Address { ${member}: 1 } }`;
      await edit(project, "src/merged.ts", merged("b"), members, "a,b");
      await edit(project, "src/merged.ts", merged("c"), members, "a,c");
      await edit(project, "src/merged.ts", "export {};", members, "a");
      await edit(project, "src/merged.ts", merged("d"), members, "a,d");
      rmSync(project.path("src/merged.ts"));
      await until(members, "a");

      const draft = async () => (await load()).schema.$schema;
      await edit(project, "schema-of.config.ts", `export default { target: "draft-06" };`, draft, /draft-06/);
    });
  });

  test(`the server sees what the checker alone reads, on TypeScript ${compiler}`, async () => {
    const keys = (name) => `export const keys = ["${name}"] as const;`;
    const global = (from) => `type Key = (typeof import("./${from}").keys)[number];`;
    const wrapper = (type) => `import type { InjectSchema } from "schema-of";
export const describe = <T,>(schema?: ${type}) => schema;`;
    const files = {
      "src/keys.ts": keys("first"),
      "src/other-keys.ts": keys("other"),
      "src/global.d.ts": global("keys"),
      "src/address.ts": "export type Address = Record<Key, string>;",
      "src/wrapper.ts": wrapper("object"),
      "src/caller.ts": `import { describe } from "./wrapper";\nexport const given = describe<number>();`,
    };
    const project = createSample(files, { compiler });
    await withServer(project, async (server, load) => {
      const members = async () => addressMembers(await load());
      await until(members, "first");
      await edit(project, "src/keys.ts", keys("second"), members, "second");
      await edit(project, "src/global.d.ts", global("other-keys"), members, "other");

      const given = async () => (await server.ssrLoadModule("/src/caller.ts")).given?.type;
      await until(given, undefined);
      await edit(project, "src/wrapper.ts", wrapper("InjectSchema<T>"), given, "number");
    });
  });
}

test("hot reload updates the modules whose schemas changed, and no others", async () => {
  const accept = "\nif (import.meta.hot) import.meta.hot.accept();";
  const main = sampleFiles["src/main.ts"];
  const project = createSample(
    {
      "src/main.ts": main + accept,
      "src/keys.ts": main.replace("<User>", "<keyof User>") + accept,
    },
    { compiler: "7" },
  );
  await withServer(project, async ({ environments: { client } }) => {
    const updated = new Set();
    client.hot.send = ({ type, updates = [{ path: type }] }) =>
      updates.forEach(({ path }) => updated.add(path));
    await client.transformRequest("/src/keys.ts");
    await client.transformRequest("/src/main.ts");
    await edit(project, "src/address.ts", address("city"), () => [...updated].join(), "/src/main.ts");
    assert.match((await client.transformRequest("/src/main.ts")).code, "city");
    assert.match((await client.transformRequest("/src/main.ts?raw")).code, "schemaOf<User>()");
  });
});

test("a class that becomes a subclass reaches a schema that does not import it", async () => {
  const shape = (name, base) =>
    `import { Shape } from "./shape";\nexport class ${name} ${base} { kind = "${name}" as const }`;
  const files = {
    "schema-of.config.mjs": `export default { modules: [{ name: "shapes", subtypes: (type) => (type.abstract ? type.subclasses() : undefined) }] };`,
    "src/shape.ts": "export abstract class Shape {}",
    "src/circle.ts": shape("Circle", "extends Shape"),
    "src/square.ts": shape("Square", ""),
    "src/main.ts": call("schema", `import("./shape").Shape`),
  };
  const project = createSample(files, { compiler: "7" });
  await withServer(project, async (_server, load) => {
    const kinds = async () =>
      JSON.stringify((await load()).schema)
        .match(/(?<="const":")\w+/g)
        .join();
    await until(kinds, "Circle");
    await edit(project, "src/square.ts", shape("Square", "extends Shape"), kinds, "Circle,Square");
  });
});

test("the server goes on following types after a restart", async () => {
  const project = createSample({}, { compiler: "7" });
  await withServer(project, async (server, load) => {
    const members = async () => addressMembers(await load());
    await until(members, "street");
    await server.restart();
    await until(members, "street");
    await edit(project, "src/address.ts", address("city"), members, "city");
  });
});

test("the server watches types outside its root", async () => {
  const files = {
    "app/tsconfig.json": { extends: "../tsconfig.json", include: ["src"] },
    "app/src/main.ts": sampleFiles["src/main.ts"].replace("./user", "../../src/user"),
  };
  const project = createSample(files, { compiler: "7" });
  const follow = async (_server, load) => {
    const members = async () => addressMembers(await load());
    await until(members, "street");
    await edit(project, "src/address.ts", address("city"), members, "city");
  };
  await withServer(project, follow, project.path("app"));
});

test("a package that was missing is found once it is installed", async () => {
  const project = createSample({ "src/address.ts": `export type { Address } from "late";` });
  await withServer(project, async (_server, load) => {
    await until(load, /SO102/);
    project.write("node_modules/late/index.d.ts", address("late"));
    assert.is(addressMembers(await load()), "late");
  });
});

test("under experimental.bundledDev, the bundle follows types, errors and new files", async () => {
  const files = {
    "index.html": '<script type="module" src="/src/main.ts"></script>',
    "src/main.ts": `${sampleFiles["src/main.ts"]}console.log(schema);`,
  };
  const project = createSample(files, { compiler: "7" });
  const server = await createServer({
    root: project.root,
    configFile: false,
    logLevel: "silent",
    plugins: [schemaOf()],
    experimental: { bundledDev: true },
    server: { host: "127.0.0.1", port: 0 },
  });
  try {
    const [origin] = (await server.listen()).resolvedUrls.local;
    const get = async (path) => (await fetch(new URL(path, origin), { headers: { accept: "*/*" } })).text();
    const bundle = async () => get(/src="(\/assets\/[^"]+)"/.exec(await get("/"))[1]);
    await until(bundle, /"street"/);
    await edit(project, "src/address.ts", address("city"), bundle, /"city"/);
    const merged = `export {};\ndeclare module "./address" { interface Address { floor: 1 } }`;
    await edit(project, "src/merged.ts", merged, bundle, /"floor"/);
    const fault = "export interface Address { a: symbol }";
    await edit(project, "src/address.ts", fault, bundle, /^(?![^]*"city")/);
    await edit(project, "src/address.ts", address("zip"), bundle, /"zip"/);
  } finally {
    await server.close();
  }
});

const vitest = join(repository, "node_modules/vitest/vitest.mjs");

/** The test file is outside the tsconfig, and has a call of its own. */
function createVitestSample(testOptions) {
  const files = {
    "vitest.config.mjs": `import schemaOf from "schema-of/vite";
export default { plugins: [schemaOf()], test: ${JSON.stringify({ globals: true, ...testOptions })} };`,
    "tests/schema.test.ts": `import { schemaOf } from "schema-of";
import { schema } from "../src/main";
test("prints", () => {
  console.log("saw " + Object.keys(schema.properties.address.properties) + " and " + schemaOf<number>().type);
});`,
  };
  return createSample(files, { compiler: "7", packages: ["vitest"] });
}

test("Vitest in watch mode runs a test again when a type changes", async () => {
  const project = createVitestSample();
  const child = spawn(process.execPath, [vitest, "--watch"], { cwd: project.root });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  try {
    await until(() => output, /saw street and number/);
    for (const member of ["city", "zip", "country"])
      await edit(project, "src/address.ts", address(member), () => output, new RegExp(`saw ${member} `));
  } finally {
    child.kill();
    await once(child, "close");
  }
});

test("Vitest's cache on disk sees a changed type, and a bad call fails the run", () => {
  const project = createVitestSample({ experimental: { fsModuleCache: true } });
  for (const member of ["street", "city", "zip", "country"]) {
    project.write("src/address.ts", address(member));
    assert.match(project.node([vitest, "run"]).output, `saw ${member} `);
  }
  project.write("src/address.ts", "export interface Address { id: symbol }");
  const { status, output } = project.node([vitest, "run"]);
  assert.is(status, 1);
  assert.match(output, "src/main.ts(4,23): error SO101");
});

test.run();
