// The way from a Config type to a published schema, with the source and the commands of docs/targets.md.
import { execFileSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends } from "../cli/support.mjs";
import { pages } from "../docs/pages.mjs";
import { jsonEditor } from "../targets/language-servers.mjs";

const [section] = /^## Editors$[^]*?^## /m.exec(pages.find(({ name }) => name === "docs/targets.md").text);
const [, source] = /^```ts\n([^]*?)^```/m.exec(section);
const [generate, ...checks] = [...section.matchAll(/^npx schema-of (.*)/gm)].map(([, line]) =>
  line.split(" "),
);

function released() {
  const project = cliProject({ "src/config.ts": source, "examples/verbose.yaml": "level: debug" });
  ends(project.cli(...generate), 0);
  const settings = [
    "user.name=test",
    "user.email=test@example.com",
    "commit.gpgSign=false",
    "tag.gpgSign=false",
  ];
  for (const command of ["init", "add schema", "commit -m Release", "tag v1.0.0"]) {
    const args = [...settings.flatMap((it) => ["-c", it]), ...command.split(" ")];
    execFileSync("git", args, { cwd: project.root, stdio: "ignore" });
  }
  return project;
}

test("the schema completes the level in an editor", async () => {
  const offered = await jsonEditor(released().json("schema/Config.json")).complete('{ "level": | }');
  assert.equal(offered, { debug: "Everything.", error: "Faults alone." });
});

test("CI passes a release, and stops a stale schema, a wrong example and a breaking change", () => {
  const project = released();
  const statuses = () => checks.map((args) => project.cli(...args).status);
  assert.equal(statuses(), [0, 0, 0]);
  project.write("src/config.ts", source.replace('"debug"', '"all"'));
  assert.equal(statuses(), [1, 0, 0]);
  ends(project.cli(...generate), 0);
  assert.equal(statuses(), [0, 1, 1]);
});

test.run();
