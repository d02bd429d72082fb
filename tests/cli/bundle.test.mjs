import { existsSync } from "node:fs";
import { validate } from "@readme/openapi-parser";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { TARGET_NAMES } from "../../dist/runtime/targets/index.js";
import { cliProject, ends, whileRunning } from "./support.mjs";

const SOURCES = {
  "src/api.ts": `/** @format email */
export type Email = string;
export enum Role { Admin = "admin", Guest = "guest" }
export type Size = "s" | "l";
export interface User { email: Email; role: Role; home: Address; size: Size; pair: [number, number] }
export type Users = User[];
export interface Page<T> { items: T[] }
export type Handler = () => void;
interface Address { city: string }`,
};
const NAMES = ["Address", "Email", "Role", "Size", "User", "Users"];
const USER = { email: "a@b.co", role: "admin", home: { city: "" }, size: "s", pair: [1, 2] };

test("defines each chosen type, and each enum and alias that they reach", () => {
  const project = cliProject({ ...SOURCES, "user.json": USER });
  ends(project.cli("generate", "src", "--bundle", "out/all.json"), 0, "Skipped Page", "Skipped Handler");
  const { definitions, $ref } = project.json("out/all.json");
  assert.equal([Object.keys(definitions).sort(), $ref], [NAMES, undefined]);
  assert.equal(definitions.User.properties.email, { $ref: "#/definitions/Email" });

  const one = JSON.parse(ends(project.cli("generate", "src", "-t", "Users", "--bundle", "-"), 0).stdout);
  assert.equal([one.definitions, one.$ref], [definitions, "#/definitions/Users"]);
});

test("under every target, validate reads a definition as the type", async () => {
  const bad = [{ role: "x" }, { email: "x" }, { home: {} }, { pair: [1, "2"] }].map((it) => ({
    ...USER,
    ...it,
  }));
  const project = cliProject({
    ...SOURCES,
    "users.jsonl": [USER, ...bad].map((it) => JSON.stringify(it)).join("\n"),
  });
  for (const target of TARGET_NAMES) {
    // Each run replaces the bundle of the target before.
    ends(project.cli("generate", "src", "--bundle", `${target.slice(0, 7)}.json`, "--target", target), 0);
    const file = `${target.slice(0, 7)}.json`;
    const isOpenApi = target.startsWith("openapi");
    const home = isOpenApi
      ? "components/schemas"
      : /draft-0|editor|fastify/.test(target)
        ? "definitions"
        : "$defs";
    const run = project.cli("validate", "users.jsonl", "--schema", `${file}#/${home}/User`, "--json");
    assert.equal(
      JSON.parse(run.stdout).errors.map(({ line }) => line),
      [2, 3, 4, 5],
      target,
    );
    if (isOpenApi) assert.ok((await validate(project.json(file))).valid, target);
  }
});

test("a fault names its type, and nothing is written", () => {
  const project = cliProject({
    "src/a.ts": "export type A = 1;\nexport interface B { b: Missing }",
    "src/b.ts": "export type A = 2; export type Page<T> = T[];",
  });
  const bundle = (...args) => project.cli("generate", ...args, "--bundle", "all.json");
  ends(bundle("src/a.ts"), 1, /src\/a\.ts\(2,18\): error SO102: B\.b/);
  ends(bundle("src", "-t", "A"), 1, "A in src/a.ts and A in src/b.ts would share a definition");
  ends(bundle("src", "-t", "Page"), 1, "SO103");
  ends(bundle("src", "--out", "out"), 2, "does not go with --bundle");
  assert.not.ok(existsSync(project.path("all.json")));
});

test("--check and --watch follow the types", async () => {
  const project = cliProject({ "src/a.ts": `export type A = "first";` });
  const args = ["generate", "src", "--bundle", "all.json"];
  ends(project.cli(...args, "--check"), 1, "all.json is missing");
  await whileRunning(project, [...args, "--watch"], async (until) => {
    await until((output) => output.includes("Watching"));
    project.write("src/b.ts", `export type B = "second";`);
    await until(() => project.read("all.json").includes("second"));
  });
  ends(project.cli(...args, "--check"), 0, "up to date");
  project.remove("src/b.ts");
  ends(project.cli(...args, "--check"), 1, "all.json is out of date");
});

test.run();
