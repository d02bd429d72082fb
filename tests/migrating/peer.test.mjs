// docs/migrating.md, held against the real ts-json-schema-generator.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createGenerator } from "ts-json-schema-generator";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PEER_FLAGS } from "../../dist/transformer/commands/generate/peer-flags.js";
import { cliProject, ends } from "../cli/support.mjs";
import { compile } from "../support/ajv.mjs";
import { repository } from "../support/project.mjs";

const page = readFileSync(join(repository, "docs/migrating.md"), "utf8");
const PEER = createRequire(import.meta.url).resolve(
  "ts-json-schema-generator/bin/ts-json-schema-generator.js",
);

const project = cliProject({
  "src/user.ts": `/** @format email */
export type Email = string;
export enum Role { Admin = "admin", Guest = "guest" }
export interface Address { city: string }
export class Account {
  private secret = "";
  /** @param since When it was opened. */
  constructor(public since: number) {}
}
export interface User {
  /** Where to **write**. */
  email: Email;
  role: Role;
  home?: Address;
  /** @asType integer
   * @minimum 0 */
  age: number;
  /** @nullable */
  note?: string;
  /** @hidden */
  password?: string;
  at?: [x: number, y: number];
  account?: Account;
  greet?: () => void;
}`,
});

const GOOD = { email: "a@b.co", role: "admin", age: 1 };
const VALUES = [
  ...[{}, { email: "a" }, { role: "Admin" }, { home: { city: "" } }, { home: {} }, { age: 1.5 }, { age: -1 }],
  ...[{ note: null }, { password: "" }, { at: [1, 2] }, { at: [1] }, { at: [1, 2, 3] }, { other: 1 }],
  ...[{ account: { since: 1 } }, { account: { since: 1, secret: "" } }, { greet: 1 }],
].map((change) => ({ ...GOOD, ...change }));

const verdictsOf = (schema) => VALUES.map(compile(schema, { strict: false }));
const namesIn = ({ definitions = {} }) => Object.keys(definitions).sort();

const theirs = (config) =>
  createGenerator({
    path: project.path("src/user.ts"),
    tsconfig: project.path("tsconfig.json"),
    skipTypeCheck: true,
    functions: "hide",
    ...config,
  }).createSchema("User");
const ours = (...flags) =>
  JSON.parse(ends(project.cli("generate", "src/user.ts", "-t", "User", ...flags), 0).stdout);

test("each command on the page writes the peer's definitions, which accept the same values", () => {
  const rows = [...page.matchAll(/^\| `ts-json-schema-generator (.*?)` \| `schema-of (.*?)`/gm)];
  assert.ok(rows.length > 1);
  for (const [row, ...commands] of rows) {
    const [before, now] = commands.map((command) => command.replaceAll('"', "").split(" "));
    ends(project.node([PEER, ...before, "--functions", "hide"]), 0);
    const expected = project.json("schema.json");
    ends(project.cli(...now), 1, "--force");
    ends(project.cli(...now, "--force"), 0);
    ends(project.cli(...now), 0);
    const actual = project.json("schema.json");
    assert.equal([namesIn(actual), actual.$ref], [namesIn(expected), expected.$ref], row);
    const [wanted, given] = [expected, actual].map((it) => verdictsOf({ ...it, $ref: "#/definitions/User" }));
    assert.equal(given, wanted, row);
    assert.ok(wanted.includes(true) && wanted.includes(false));
  }
});

test("the options do what the peer's do", () => {
  assert.equal(
    verdictsOf(ours("--additional-properties")),
    verdictsOf(theirs({ additionalProperties: true })),
  );
  const [inline, unexposed] = [ours("--refs", "inline"), theirs({ expose: "none", topRef: false })];
  assert.equal([namesIn(inline), verdictsOf(inline)], [namesIn(unexposed), verdictsOf(unexposed)]);
  assert.equal(namesIn(ours("--refs", "all")), ["Account", "Address"]);
});

test("the annotations are the peer's, when asked for", () => {
  const annotationsOf = ({ definitions: { User, Account } }) => [
    User.properties.email.markdownDescription,
    User.properties.at.items.map(({ title }) => title),
    Account.properties.since.description,
  ];
  const expected = ["Where to **write**.", ["x", "y"], "When it was opened."];
  assert.equal(annotationsOf(ours("--bundle", "-", "--markdown-description", "--labels")), expected);
  assert.equal(annotationsOf(theirs({ markdownDescription: true })).slice(0, 2), expected.slice(0, 2));
});

test("each flag of the peer is ours too, or is answered with what to do", () => {
  const flags = project.node([PEER, "--help"]).stdout.match(/(?<=^ +(?:-\w, )?)--[\w-]+/gm);
  const help = project.cli("generate", "--help").stdout;
  const isAnswered = (flag) => help.includes(`${flag} `) || flag.replace("jsDoc", "js-doc") in PEER_FLAGS;
  assert.equal(
    flags.filter((flag) => !isAnswered(flag)),
    ["--id", "--version"],
  );
  ends(project.cli("generate", "--path", "src/user.ts"), 2, "Name the files without a flag");
  ends(project.cli("generate", "-p", "src/user.ts"), 2, "-p is for a tsconfig");
  ends(project.cli("generate", "src", "--noExtraProps"), 2, "objects are closed");
  ends(project.cli("generate", "src", "--id", "User"), 2, "@id");
  ends(project.cli("generate", "src", "--out", "schema.json"), 2, "--bundle schema.json");
});

test.run();
