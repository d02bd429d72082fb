import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, rmSync, symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffSchemas } from "../../dist/transformer/diff/index.js";
import { BIN, cliProject, ends } from "../cli/support.mjs";

const count = (minimum) => ({ type: "object", properties: { count: { type: "number", minimum } } });
const entriesOf = (run) =>
  JSON.parse(run.stdout).changes.map(({ schema, pointer, breaks }) => `${schema} ${pointer} ${breaks}`);

const testWithGit = spawnSync("git", ["--version"]).status === 0 ? test : test.skip;

function git(folder, ...args) {
  const settings = [
    "user.name=test",
    "user.email=test@example.com",
    "commit.gpgSign=false",
    "protocol.file.allow=always",
  ];
  execFileSync("git", [...settings.flatMap((it) => ["-c", it]), ...args], { cwd: folder, stdio: "ignore" });
}

function commitAll({ root }) {
  git(root, "init");
  git(root, "add", "--", ".", ":!node_modules");
  git(root, "commit", "-m", "First");
  git(root, "tag", "--force", "v1");
}

test("two files: the report, the directions, JSON and the exit codes", () => {
  const project = cliProject({ "old.json": count(0), "new.json": count(1) });
  const diff = (...args) => project.cli("diff", ...args);
  assert.is(
    ends(diff("old.json", "new.json"), 1, "Compared 1 schema: 1 break.").stdout,
    'new.json #/count: the minimum rose from 0 to 1\n  breaks input: {"count":0} was accepted, and no longer is\n',
  );
  ends(diff("new.json", "old.json"), 1, 'breaks output: {"count":0} is accepted now, and was not');
  ends(diff("old.json", "new.json", "--for", "output"), 0, "compatible for output");
  assert.equal(
    JSON.parse(ends(diff("old.json", "new.json", "--json"), 1).stdout),
    diffSchemas(count(0), count(1), { name: "new.json" }),
  );
  ends(diff("old.json#/properties/count", "new.json#/properties/count"), 1, "new.json #: the minimum rose");

  ends(diff("old.json"), 2, "Name the old and the new");
  ends(diff("old.json", "new.json", "--against", "main"), 2);
  ends(diff("old.json", "."), 2, "two files or two folders");
  ends(diff("old.json", "new.json", "--for", "both"), 2, '--for takes "input" or "output"');
  ends(diff("old.json", "new.json", "--max-steps", "many"), 2, "--max-steps takes a positive number");
  ends(diff("old.json", "lost.json"), 1, 'no schema file or folder "lost.json"');
});

test("undecided fails unless it is allowed, and control characters are escaped", () => {
  const version = (pattern) => ({ properties: { "\x1b[2J": { pattern } } });
  const project = cliProject({ "old.json": version("^(a+)b\\1$"), "new.json": version("^(a+)b\\1+$") });
  const diff = (...args) => project.cli("diff", "old.json", "new.json", "--for", "input", ...args);
  ends(diff(), 1, "#/\\u001b[2J: the pattern changed", "undecided: this may break input");
  const { ok, undecided } = JSON.parse(ends(diff("--allow-undecided", "--json"), 0).stdout);
  assert.equal([ok, undecided.length], [true, 1]);
});

test("files are read as validate reads them, and each bad one is named", () => {
  const project = cliProject({
    "a.yaml": "type: object\nproperties:\n  count: { type: number, minimum: 0 }\n",
    "a.jsonc": `\ufeff// A comment\r\n${JSON.stringify(count(0))}`,
    "utf16.json": Buffer.from(`\ufeff${JSON.stringify(count(0))}`, "utf16le"),
    "old/kept.json": count(0),
    "new/kept.json": '{\n  "type": }',
    "new/invalid.json": { type: "text" },
    "new/data.json": { name: "Ada" },
    "new/null.json": "null",
  });
  for (const other of ["a.jsonc", "utf16.json"]) ends(project.cli("diff", "a.yaml", other), 0);
  const run = project.cli("diff", "old", "new", "--json");
  ends(
    run,
    1,
    "new/kept.json(2,11)",
    /new\/invalid.json: Invalid schema at #\/type/,
    "new/data.json has no keyword",
    "new/null.json: Invalid",
  );
  assert.is(run.stdout, "");
});

test("folders are matched by path, and a break that a reference reaches is listed in its own file", () => {
  const order = { type: "object", properties: { line: { $ref: "parts/Line.json" }, user: { $ref: "User" } } };
  const version = (folder, minimum) => ({
    [`${folder}/Order.json`]: order,
    [`${folder}/parts/Line.json`]: count(minimum),
    [`${folder}/User.schema.json`]: count(-minimum),
  });
  const project = cliProject({
    ...{ ...version("old", 0), "old/Gone.json": count(0) },
    ...{ ...version("new", 1), "new/Added.json": count(0), "new/notes.txt": "Not a schema." },
  });
  assert.equal(entriesOf(ends(project.cli("diff", "old", "new", "--json"), 1)), [
    "Gone.json # input",
    "User.schema.json #/count output",
    "parts/Line.json #/count input",
  ]);
  assert.equal(entriesOf(project.cli("diff", "old/Order.json", "new/Order.json", "--json")), [
    "new/Order.json #/line/count input",
    "new/Order.json #/user/count output",
  ]);
});

testWithGit("what generate wrote is compared with a revision", () => {
  const source = (type) =>
    `export interface Line { count: ${type} }\nexport interface Order { lines: Line[] }`;
  const project = cliProject({ "src/types.ts": source("number | string") });
  const generate = () => {
    ends(project.cli("generate", "src", "--out", "my schémas", "--refs", "external"), 0);
    ends(project.cli("generate", "src", "--bundle", "api.json", "--target", "openapi-3.0"), 0);
  };
  generate();
  commitAll(project);
  ends(project.cli("diff", "my schémas", "--against", "v1"), 0, "Compared 2 schemas: compatible.");

  project.write("src/types.ts", source("number"));
  generate();
  assert.equal(entriesOf(project.cliIn("src", "diff", "../my schémas/", "--against", "HEAD", "--json")), [
    "Line.json #/count input",
  ]);
  assert.equal(entriesOf(project.cli("diff", "api.json", "--against", "v1", "--json")), [
    "api.json #/components/schemas/Line/count input",
  ]);
  rmSync(project.path("my schémas"), { recursive: true });
  ends(
    project.cli("diff", "my schémas", "--against", "v1"),
    1,
    "Line.json #: the file was removed",
    "2 breaks",
  );
});

testWithGit("references and links lead into the revision, and not to today's files", () => {
  const project = cliProject({
    "schemas/a.json": { $ref: "../common/count.json" },
    "broken/a.json": { $ref: "../common/later.json" },
    "common/count.json": count(0),
  });
  symlinkSync("../common/count.json", project.path("schemas/link.json"));
  commitAll(project);
  project.write("common/count.json", count(1));
  project.write("common/later.json", count(1));
  assert.equal(entriesOf(project.cli("diff", "schemas", "--against", "v1", "--json")), [
    "a.json #/count input",
    "link.json #/count input",
  ]);
  ends(project.cli("diff", "broken", "--against", "v1"), 1, /v1:broken\/a.json: .*cannot resolve/);
});

testWithGit("a revision is only ever a name, and a path without history is not passed in silence", () => {
  const project = cliProject({
    "schemas/a.json": count(0),
    ".gitignore": "ignored\n",
    "ignored/a.json": count(0),
  });
  commitAll(project);
  for (const revision of [
    "nowhere",
    "v1; touch made",
    "$(touch made)",
    "--output=made",
    "v1:schemas",
    "v1..HEAD",
    "",
  ])
    ends(project.cli("diff", "schemas", `--against=${revision}`), 2, "git knows no revision");
  assert.not.ok(existsSync(project.path("made")));

  project.write("fresh/a.json", count(0));
  ends(project.cli("diff", "fresh", "--against", "v1"), 0, "counts as added");
  ends(project.cli("diff", "ignored", "--against", "v1"), 1, "git ignores");
  ends(project.cli("diff", "lost", "--against", "v1"), 1, "here or in v1");
});

testWithGit("a break is found from a hook in a linked worktree", () => {
  const project = cliProject({ "schemas/a.json": count(0) });
  commitAll(project);
  git(project.root, "worktree", "add", "linked");
  project.write("linked/schemas/a.json", count(1));
  const env = { ...process.env, GIT_DIR: project.path(".git/worktrees/linked") };
  ends(
    project.node([BIN, "diff", "schemas", "--against", "v1"], { cwd: project.path("linked"), env }),
    1,
    "minimum rose",
  );
});

testWithGit("a submodule and a link are read as the revision had them", () => {
  const library = cliProject({ "schemas/a.json": count(0) });
  commitAll(library);
  const project = cliProject({
    "v1/a.json": count(0),
    "v2/a.json": count(1),
    "own/a.json": { $ref: "../vendor/lib/schemas/a.json" },
  });
  git(project.root, "init");
  git(project.root, "submodule", "add", library.root, "vendor/lib");
  symlinkSync("v1", project.path("current"));
  commitAll(project);
  ends(project.cli("diff", "vendor/lib/schemas", "--against", "HEAD"), 0, "Compared 1 schema");

  project.write("vendor/lib/schemas/a.json", count(1));
  git(project.path("vendor/lib"), "commit", "-am", "Second");
  rmSync(project.path("current"));
  symlinkSync("v2", project.path("current"));
  for (const path of ["vendor/lib/schemas", "own", "current", "current/a.json"])
    ends(project.cli("diff", path, "--against", "HEAD"), 1, "minimum rose");
  ends(project.cliIn("vendor/lib", "diff", "schemas", "--against", "HEAD"), 0);
});

test("--ref finds schemas by their $id, and hidden files are compared", () => {
  const project = cliProject({
    "store/count.json": { $id: "https://example.org/count", ...count(0) },
    "old/.well-known/a.json": { $ref: "https://example.org/count" },
    "new/.well-known/a.json": count(1),
  });
  ends(project.cli("diff", "old", "new"), 1, "--ref DIR");
  ends(project.cli("diff", "old", "new", "--ref", "store"), 1, "minimum rose");
});

test("what turns on digits that a double loses is undecided", () => {
  const project = cliProject({});
  const diff = (old, now) => {
    project.write("old.json", `{ "type": "integer", ${old} }`);
    project.write("new.json", `{ "type": "integer", ${now} }`);
    const { changes, undecided } = JSON.parse(
      project.cli("diff", "old.json", "new.json", "--for", "input", "--json").stdout,
    );
    return [changes.map(({ witness }) => witness), undecided.length];
  };
  assert.equal(diff('"maximum": 9007199254740993', '"maximum": 9007199254740992'), [[], 1]);
  assert.equal(diff('"exclusiveMinimum": 9007199254740992', '"minimum": 9007199254740994'), [[], 1]);
  assert.equal(diff('"const": 9007199254740993', '"multipleOf": 2'), [[], 1]);
  assert.equal(diff('"maximum": 9223372036854775807', '"maximum": 9'), [[10], 0]);
  assert.equal(diff('"maximum": 9223372036854775807, "minimum": 0', '"maximum": 9223372036854775807'), [
    [],
    0,
  ]);
});

test.run();
