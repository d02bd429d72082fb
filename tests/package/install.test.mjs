// The package as users get it: packed or cloned, and installed by npm outside this checkout.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { pages } from "../docs/pages.mjs";
import { assertVerdicts } from "../support/ajv.mjs";
import { repository } from "../support/project.mjs";

const scratch = mkdtempSync(join(tmpdir(), "schema-of-install-"));
test.after(() => rmSync(scratch, { recursive: true, force: true }));

// `npm test` hands its own settings down, the project's folder among them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name)),
);

function run(command, cwd) {
  const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: "utf8" });
  assert.is(status, 0, `${command}\n${stdout}${stderr}`);
  return stdout;
}

/** A copy of the source, since packing builds, and other tests are reading this checkout's build. */
const source = join(scratch, "source");
for (const file of run("git ls-files --cached --others --exclude-standard", repository).trim().split("\n"))
  cpSync(join(repository, file), join(source, file));
symlinkSync(join(repository, "node_modules"), join(source, "node_modules"), "junction");
run("npm pack", source);
const tarball = join(
  source,
  readdirSync(source).find((name) => name.endsWith(".tgz")),
);

const [{ text: readme }] = pages;
const blocks = (language) =>
  [...readme.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map((it) => it[1]);

/** Follows the README's set-up to the letter, with `spec` in place of the published package. */
function followReadme(commands, spec) {
  const app = mkdtempSync(join(scratch, "my app-"));
  mkdirSync(join(app, "src"));
  writeFileSync(join(app, "package.json"), "{}");
  writeFileSync(join(app, "src/main.ts"), blocks("ts")[0]);
  const lines = commands.replace(/ *#.*/g, "").trim().split("\n");
  const outputs = lines.map((line) =>
    run(line.replace(/ schema-of$/, ` "${spec}" --prefer-offline --no-audit`), app),
  );
  const id = "123e4567-e89b-42d3-a456-426614174000";
  assertVerdicts(JSON.parse(outputs.at(-1)), { accept: [{ id }], reject: [{ id: "1" }, { id, age: 1 }] });
  assert.not.match(readFileSync(join(app, "dist/main.js"), "utf8"), "schema-of");

  assert.not.match(readFileSync(join(app, "package-lock.json"), "utf8"), "node_modules/ajv");
  writeFileSync(join(app, "id.yaml"), "type: string");
  writeFileSync(join(app, "meta.json"), '{ "$ref": "https://json-schema.org/draft/2020-12/schema" }');
  run("npx schema-of validate id.yaml --schema meta.json", app);
  const licence = "node_modules/schema-of/dist/runtime/validate/load/meta-schemas.LICENSE";
  assert.match(readFileSync(join(app, licence), "utf8"), "Evgeny Poberezkin");
  return app;
}

test("publint and attw find nothing", () => {
  run(`npx publint run "${tarball}" --strict`, repository);
  run(`npx attw "${tarball}"`, repository);
});

test("the README's set-up works from the tarball, and every entry loads both ways", () => {
  const app = followReadme(blocks("sh")[0], tarball);
  const { exports } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
  // `register` has no exports, and needs a newer Node.
  const entries = Object.keys(exports).filter((entry) => !/\.json$|\*|register$/.test(entry));
  const names = JSON.stringify(entries.map((entry) => `schema-of${entry.slice(1)}`));
  writeFileSync(
    join(app, "entries.cjs"),
    `for (const name of ${names}) import(name).then((imported) => {
      const required = require(name);
      for (const key of Object.keys(required)) require("assert").ok(imported[key], name + " lacks " + key);
    });`,
  );
  run("node entries.cjs", app);
});

test("the same set-up works from a git URL, and picks ts-patch where that is installed", () => {
  const author = "-c user.name=test -c user.email=test@example.com";
  run(`git init -q && git add -A && git ${author} commit -q -m source`, source);
  const commands = blocks("sh")[0].replace(" typescript ", " typescript@5.9 ts-patch@3 ");
  const app = followReadme(commands, `git+file://${source}`);
  assert.match(JSON.parse(readFileSync(join(app, "package.json"), "utf8")).scripts.build, "tspc");
});

test.run();
