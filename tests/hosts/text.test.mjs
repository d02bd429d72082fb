// The same plans carried out on text, as the bundler plugins and `schema-of build` do.
import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";

const require = createRequire(import.meta.url);
const ts = require("typescript");
const { codeOf } = require("../../dist/transformer/hosts/session/rewrite.js");
const { Session } = require("../../dist/transformer/hosts/session/session.js");

const IMPORT = 'import { schemaOf } from "schema-of"';

/** Each is written without semicolons, and logs what is beside it. */
const programs = [
  [`${IMPORT}\nconst one = 1\nschemaOf<string>().type && log(one)`, [1]],
  [`${IMPORT}\nconst one = 1\nschemaOf<string>({ hoist: true }).type && log(one)`, [1]],
  [`${IMPORT}\nif (false) schemaOf<string>().type && log(1)\nlog(2)`, [2]],
  [`${IMPORT}\nschemaOf<string>().type ?? log(1)\nlog(2)`, [2]],
  [`${IMPORT}\nconst get = () => schemaOf<string>()\nlog(get().type)`, ["string"]],
  [`const one = 1\n${IMPORT}\n;[schemaOf<string>()].forEach(({ type }) => log(type))`, ["string"]],
  [
    `import {\n  schemaOf,\n} from "schema-of"\nconst made = schemaOf<\n  string\n>()! as { type?: unknown }\nlog(made.type)`,
    ["string"],
  ],
];

const { root, path } = createProject(
  Object.fromEntries(programs.map(([source], at) => [`src/${at}.ts`, source])),
);
const session = new Session({ project: root });

programs.forEach(([source, expected], at) => {
  test(source.replace(IMPORT, "import").replaceAll("\n", " ⏎ "), () => {
    const text = codeOf(session.transform(path(`src/${at}.ts`), source).rewrite);
    const lineOfLog = (code) => code.slice(0, code.lastIndexOf("log(")).split("\n").length;
    assert.is(lineOfLog(text), lineOfLog(source));
    const logged = [];
    const script = ts.transpile(text, { target: "es2019", module: "commonjs" });
    runInNewContext(script, { exports: {}, log: (value) => logged.push(value) });
    assert.equal(logged, expected);
  });
});

test.run();
