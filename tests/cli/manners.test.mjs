import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseArguments } from "../../dist/transformer/commands/cli/parse.js";
import { COMMANDS } from "../../dist/transformer/commands/index.js";
import { repository } from "../support/project.mjs";
import { BIN, cliProject, ends } from "./support.mjs";

const project = cliProject({
  "src/a.ts": "export type Bad = Missing;",
  "terminal.cjs": "process.stdout.isTTY = process.stderr.isTTY = true;",
  "loaded.cjs": `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`,
});

test("says its version, and lists its commands", () => {
  const { version } = JSON.parse(readFileSync(`${repository}/package.json`, "utf8"));
  assert.is(ends(project.cli("--version"), 0).stdout, `${version}\n`);
  ends(project.cli("--help"), 0, ...[...COMMANDS.keys()].map((name) => `\n  ${name} `), "Examples:");
});

test("each command has help, with examples that it accepts", () => {
  for (const [name, { load }] of COMMANDS) {
    const { stdout } = ends(project.cli(name, "--help"), 0, `Examples:\n  schema-of ${name}`);
    assert.ok(stdout.split("\n").every((line) => line.length <= 110));
    for (const example of load().examples) {
      const words = example.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
      assert.not.throws(() => parseArguments(words.slice(1), load()), example);
    }
  }
});

test("a flag is read in each of its spellings", () => {
  const parse = (line) => parseArguments(line.split(" "), COMMANDS.get("generate").load());
  for (const line of ["-o aB", "-oaB", "-o=aB", "--out aB", "--out=aB", "--out x --out aB"])
    assert.is(parse(line).text("out"), "aB", line);
  for (const line of ["--no-titles", "--titles false", "--titles=false", "--titles --no-titles"])
    assert.equal([parse(line).text("titles"), parse(line).operands], ["false", []], line);
  assert.is(parse("--refPrefix myApi").text("ref-prefix"), "myApi");
  assert.is(parse("--bundle -").text("bundle"), "-");
  assert.equal(parse("-t A --type B").list("type"), ["A", "B"]);
  assert.equal(parse("a --check b -- --myFile false").operands, ["a", "b", "--myFile", "false"]);
  for (const line of ["--out --check", "--no-out", "--constructor", "--no-titles=true"])
    assert.throws(() => parse(line), /needs a value|Unknown flag/, line);
});

test("a wrong command line exits with 2, and says what was meant", () => {
  for (const [args, message] of [
    [[], "Usage:"],
    [["genrate"], 'Did you mean "generate"'],
    [["generate"], "Name the files"],
    [["generate", "src", "--tpye", "A"], 'Did you mean "--type"'],
    [["generate", "src", "--type"], "needs a value"],
    [["generate", "src", "--check"], "needs --out"],
    [["generate", "src", "-o", "out", "--name", "{nmae}"], 'Did you mean "{name}"'],
    [["check", "--target", "openapi-3"], 'Did you mean "openapi-3'],
    [["generate", "src", "-o", "out/a.json"], "--out out --name a.json"],
    [["check", "--hoist=yes"], "true or false"],
    [["doctor", "now"], 'Unexpected argument "now"'],
  ]) {
    assert.is(ends(project.cli(...args), 2, message).stdout, "");
  }
});

test("colour and progress are for a terminal alone", () => {
  const output = (preload, env) =>
    ends(project.node([...preload, BIN, "generate", "src/a.ts"], { env: { TERM: "xterm", ...env } }), 1)
      .output;
  const [red, progress] = ["\x1b[31m", "Reading the project"];
  const onTerminal = ["-r", "./terminal.cjs"];
  assert.ok([red, progress].every((text) => output(onTerminal).includes(text)));
  assert.not.match(output(onTerminal, { NO_COLOR: "1" }), red);
  const piped = output([]);
  assert.not.ok(piped.includes("\x1b") || piped.includes(progress));
});

test("a run loads nothing that it does not use", () => {
  const loadedBy = (...args) => project.node(["-r", "./loaded.cjs", BIN, ...args]).stderr;
  assert.not.match(loadedBy("--version"), /node_modules|mapper/);
  const loaded = loadedBy("generate", "src/a.ts");
  assert.match(loaded, /mapper/);
  assert.not.match(
    loaded,
    /ajv|jiti|tinyglobby|picomatch|magic-string|unplugin|hosts.(?:build|setup)|classic/,
  );
});

test.run();
