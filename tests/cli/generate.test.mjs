import { existsSync, mkdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { OPTION_KINDS } from "../../dist/transformer/config/options.js";
import { cliProject, ends, whileRunning } from "./support.mjs";

const SOURCES = {
  "src/user.ts": `export interface User { /** @format uuid */ id: string; home?: Address; seen?: Date }
export interface Address { city: string }
export interface Page<T> { items: T[] }
export type Handler = () => void;
interface Secret { key: string }`,
  "src/api/requests.ts": `export type GetRequest = { id: string }; export enum PutRequest { A = "a" }`,
  "src/index.ts": `export * from "./user.js";`,
};

const namesIn = (project, folder) =>
  Object.keys(project.snapshot(folder))
    .filter((name) => !name.endsWith(".schema-of-manifest"))
    .sort();

test("prints one type, and nothing else, on standard output", () => {
  const project = cliProject(SOURCES);
  const { stdout, stderr } = ends(project.cli("generate", "src/user.ts", "--type", "Address"), 0);
  assert.is(stderr, "");
  assert.equal(JSON.parse(stdout), {
    $schema: "http://json-schema.org/draft-07/schema#",
    type: "object",
    properties: { city: { type: "string" } },
    required: ["city"],
    additionalProperties: false,
  });
  ends(project.cli("generate", "src/user.ts", "-t", "Secret"), 0, '"key"');
  assert.is(ends(project.cli("generate", "src/user.ts"), 2, "2 types match", "--out").stdout, "");
});

test("writes every exported type once, and notes those that it skips", () => {
  const project = cliProject(SOURCES);
  ends(
    project.cli("generate", "src/**/*.ts", "--out", "out"),
    0,
    /Skipped Page.*type arguments/,
    "Skipped Handler",
  );
  assert.equal(namesIn(project, "out"), ["Address.json", "GetRequest.json", "PutRequest.json", "User.json"]);
  ends(project.cli("generate", "src/user.ts", "-t", "Page"), 1, "src/user.ts(3,18)", "SO103");
});

test("chooses by names and globs, and names files by a pattern", () => {
  const project = cliProject(SOURCES);
  const chosen = ["-t", "*Request", "-t", "User", "--exclude", "Put*"];
  ends(project.cli("generate", "src", ...chosen, "-o", "out", "--name", "{dir}/{name}.v1.json"), 0);
  assert.equal(namesIn(project, "out"), ["src/User.v1.json", "src/api/GetRequest.v1.json"]);
  ends(project.cli("generate", project.path("src/**/*.ts"), "--exclude", "src/*.ts", "-o", "api"), 0);
  assert.equal(namesIn(project, "api"), ["GetRequest.json", "PutRequest.json"]);
});

test("no match is an error with near names, unless that is allowed", () => {
  const project = cliProject(SOURCES);
  ends(project.cli("generate", "src/user.ts", "-t", "Usr"), 1, 'Did you mean "User"');
  ends(project.cli("generate", "src/usr.ts"), 1, 'Did you mean "src/user.ts"');
  ends(project.cli("generate", "src", "--exclude", "*", "-o", "out"), 1, "--allow-empty");
  ends(project.cli("generate", "src", "lib/*.ts", "-t", "Usr", "-o", "out", "--allow-empty"), 0);
  assert.not.ok(existsSync(project.path("out")));
});

test("each option is a flag, which wins over the project's", () => {
  const project = cliProject({
    ...SOURCES,
    "schema-of.config.json": { target: "draft-04", dateFormat: "date" },
  });
  const help = project.cli("generate", "--help").stdout.replaceAll("-", "");
  for (const name of Object.keys(OPTION_KINDS))
    if (name !== "id") assert.match(help, `  ${name.toLowerCase()} `);

  const flags = ["--target=draft-2020-12", "--refs", "all", "--no-schema-keyword", "--additionalProperties"];
  const schema = JSON.parse(ends(project.cli("generate", "src/user.ts", "-t", "User", ...flags), 0).stdout);
  assert.equal(
    [schema.$schema, schema.additionalProperties, schema.properties.home, schema.properties.seen.format],
    [undefined, undefined, { $ref: "#/$defs/Address" }, "date"],
  );
});

test("--check names each file that is out of date, and only those are written again", () => {
  const project = cliProject(SOURCES);
  const generate = (...more) => project.cli("generate", "src", "-o", "out", ...more);
  ends(generate(), 0);
  project.write("out/User.json", project.read("out/User.json").replaceAll("\n", "\r\n"));
  ends(generate("--check"), 0, "4 schemas up to date");

  project.write(
    "src/api/requests.ts",
    `export type GetRequest = { id: number }; export type NewRequest = 1;`,
  );
  const [before, { ino }] = [project.snapshot(), statSync(project.path("out/Address.json"))];
  const { output } = ends(
    generate("--check"),
    1,
    "out/GetRequest.json is out of date",
    "out/NewRequest.json is missing",
  );
  assert.not.match(output, "out/User.json");
  assert.equal(project.snapshot(), before);
  ends(generate(), 0, "Wrote 2 schemas");
  assert.is(statSync(project.path("out/Address.json")).ino, ino);
});

test("writes nothing when any type or file is at fault", () => {
  const project = cliProject({ "src/a.ts": "export type A = 1; export type B = 1;" });
  const generate = () => project.cli("generate", "src", "-o", "out");
  ends(generate(), 0);
  const before = project.snapshot("out");
  mkdirSync(project.path("out/Folder.json"));
  for (const [source, cause] of [
    ["export type Z = Missing;", "SO102"],
    ["export interface Z { a: string", "SO605"],
    ["export type a = 2;", "would share the file"],
    ["export type Folder = 2;", "out/Folder.json cannot be written"],
  ]) {
    project.write("src/a.ts", `export type A = 2; export type B = 2; ${source}`);
    ends(generate(), 1, cause);
    assert.equal(project.snapshot("out"), before);
  }
  // To skip it would leave its file stale.
  project.write("src/a.ts", "export type A = 1; export type B = () => void;");
  ends(generate(), 1, "SO101");
});

test("never writes outside --out, or over the project's own files", () => {
  const project = cliProject({ "src/a.ts": `type A = 1; export type { A as "../up", A as tsconfig };` });
  const generate = (...more) => project.cli("generate", "src/a.ts", ...more);
  for (const name of ["../{name}.json", project.path("{name}.json")])
    ends(generate("-o", "out", "--name", name), 2, "outside");
  ends(generate("-o", "."), 1, "one of the project's own files");
  mkdirSync(project.path("out"));
  symlinkSync(project.path("src"), project.path("out/src"), "junction");
  ends(generate("-o", "out", "--name", "{dir}/{name}.json"), 1, "leads outside");

  const before = namesIn(project);
  ends(generate("-o", "out"), 0);
  assert.equal(namesIn(project), [...before, "out/_._up.json", "out/tsconfig.json"].sort());
});

test("reads a file under the tsconfig nearest to it, or under none", () => {
  const project = cliProject({
    "lib/tsconfig.json": { compilerOptions: { lib: ["es5"], paths: { "@/*": ["./*.ts"] } } },
    "lib/a.ts": `import type { B } from "@/b"; export type A = B;`,
    "lib/b.ts": `export type B = "through paths";`,
    "loose.ts": "export type Loose = string | null;",
  });
  rmSync(project.path("tsconfig.json"));
  ends(project.cli("generate", "lib/a.ts"), 0, "through paths");
  ends(project.cli("generate", "loose.ts"), 0, '"null"');
});

for (const compiler of ["4.9", "7"]) {
  test(`${compiler}: a generic gets its default type arguments, however it is exported`, () => {
    const project = cliProject(
      {
        "src/a.mts": `/** @format email */ type Email = string;
export interface Box<T = Email> { value: T }
export default interface Main<T = 1> { value: T extends number ? "number" : "other" }`,
        "src/b.ts": `type Inner<T = 2> = { value: T }; export type { Inner as Renamed };
export default class<T = 4> { value!: T }`,
        "src/c.d.ts": `interface Global<T = 3> { value: T }`,
      },
      { compiler },
    );
    ends(project.cli("generate", "src", "-o", "out"), 0, "Wrote 5 schemas");
    const valueOf = (name) => project.json(`out/${name}.json`).properties.value;
    assert.equal(valueOf("Box"), { type: "string", format: "email" });
    assert.equal(
      ["Main", "Renamed", "Global"].map((name) => valueOf(name).const),
      ["number", 2, 3],
    );
  });
}

for (const compiler of ["5.9", "7"]) {
  test(`${compiler}: --watch follows edits two imports away, faults, new files and options`, async () => {
    const project = cliProject(
      {
        "src/api/a.ts": `import type { B } from "../b.js"; export interface A<T = B> { b: T }`,
        "src/b.ts": `import type { C } from "./c.js"; export type B = C[];`,
        "src/c.ts": `export type C = "first";`,
      },
      { compiler },
    );
    const holds = (file, text) => () => existsSync(project.path(file)) && project.read(file).includes(text);
    await whileRunning(project, ["generate", "src/api/*.ts", "-o", "out", "--watch"], async (until) => {
      await until(holds("out/A.json", "first"));
      for (const value of ["second", "third", "fourth"]) {
        project.write("src/c.ts", `export type C = "${value}";`);
        await until(holds("out/A.json", value));
      }
      rmSync(project.path("src/c.ts"));
      await until((output) => output.includes("SO102"));
      project.write("src/c.ts", `export type C = "mended";`);
      await until(holds("out/A.json", "mended"));
      project.write("src/api/new.ts", `export type New = "new";`);
      await until(holds("out/New.json", "new"));
      project.write("schema-of.config.json", "{");
      await until((output) => output.includes("SO402"));
      project.write("schema-of.config.json", { target: "draft-04" });
      await until(holds("out/A.json", "draft-04"));
    });
  });
}

test.run();
