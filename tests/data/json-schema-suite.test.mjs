// The official test suite of the JSON Schema organisation (MIT).
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { validator } from "schema-of/validate";
import { globSync } from "tinyglobby";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../dist/runtime/validate/generate/generate.js";
import { prepare } from "../../dist/runtime/validate/load/prepare.js";
import { IN_PLACE } from "../../dist/transformer/emit/validators/in-place.js";
import { dataPath } from "./folder.mjs";

const suite = dataPath("json-schema-test-suite");
const read = (...path) => JSON.parse(readFileSync(join(suite, ...path), "utf8"));
const filesIn = (folder, pattern) => globSync(pattern, { cwd: join(suite, folder) }).sort();

const schemas = Object.fromEntries(
  filesIn("remotes", "**/*.json").map((file) => [`http://localhost:1234/${file}`, read("remotes", file)]),
);

/** Generated code answers `is`; with a listener, the interpreter answers alone. Both must be right. */
function verdictsOn(schema, options) {
  try {
    const compiled = validator(schema, options);
    const evaluated = validator(schema, { ...options, listener() {} });
    // A guard has its helpers and formats written in place. It takes no options, and no IDN tables.
    const { bundle } = prepare(schema, options);
    const fitsGuard = options.formats !== false && !bundle.nodes.some(({ format }) => /^idn-/.test(format));
    const guard = fitsGuard ? new Function(generate(bundle, IN_PLACE))() : compiled.is;
    return (data) => [guard(data), compiled.is(data), compiled.check(data).ok, evaluated.check(data).ok];
  } catch (error) {
    return () => [error.message];
  }
}

function failuresIn(folder, pattern, options) {
  const failures = [];
  let total = 0;
  for (const file of filesIn(`tests/${folder}`, pattern)) {
    for (const { description, schema, tests } of read("tests", folder, file)) {
      const verdicts = verdictsOn(schema, { schemas, ...options(file) });
      total += tests.length;
      for (const { data, valid, description: name } of tests)
        if (verdicts(data).some((verdict) => verdict !== valid))
          failures.push(`${file}: ${description}: ${name}`);
    }
  }
  console.log(`${folder} ${pattern}: ${total - failures.length} of ${total}`);
  assert.ok(total > 0, `no tests under ${suite}`);
  return failures;
}

const DRAFTS = {
  draft4: "draft-04",
  draft6: "draft-06",
  draft7: "draft-07",
  "draft2019-09": "draft-2019-09",
  "draft2020-12": "draft-2020-12",
};

/** JavaScript cannot tell 1.0 from 1, and the `content*` keywords are annotations here. */
const NOT_PASSED = { "draft-04": /^optional\/zeroTerminatedFloats/, "draft-07": /^optional\/content/ };

for (const [folder, draft] of Object.entries(DRAFTS)) {
  test(`${draft}: the required tests`, () => {
    // From 2019-09 on, format.json asks that formats be off unless the user turns them on.
    const options = (file) => ({ draft, formats: !(file === "format.json" && draft.startsWith("draft-20")) });
    assert.equal(failuresIn(folder, "*.json", options), []);
  });

  test(`${draft}: the optional format tests`, () => {
    assert.equal(
      failuresIn(folder, "optional/format/*.json", () => ({ draft })),
      [],
    );
  });

  test(`${draft}: the other optional tests`, () => {
    const failures = failuresIn(folder, "optional/*.json", () => ({ draft }));
    assert.equal(
      failures.filter((failure) => !NOT_PASSED[draft]?.test(failure)),
      [],
    );
  });
}

test.run();
