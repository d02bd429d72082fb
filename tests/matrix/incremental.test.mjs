import { test } from "uvu";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";
import { changingProject, fault, otherChanges, threeEdits } from "../hosts/freshness.mjs";
import { address, fails, farTypes, printed, succeeds, TSPC, TTSC, writeTimes } from "../hosts/support.mjs";

function buildsAfterEach(project, command, changes) {
  for (const { make, check } of changes) {
    make(project);
    succeeds(project, command);
    check(printed(project));
  }
}

/** The second run has no change to go by, and must not take the project for built. */
function failsUntilMended(project, command) {
  fault.make(project);
  fails(project, command, fault.message);
  fails(project, command, fault.message);
  threeEdits[0].make(project);
  succeeds(project, command);
  assert.ok(printed(project).user.properties.address.properties.street);
}

function rewritten(project, folder, work) {
  const before = writeTimes(project, folder);
  work();
  const after = writeTimes(project, folder);
  return Object.keys(after).filter((name) => after[name] !== before[name]);
}

test("incremental: every kind of change reaches the output, and nothing else is rewritten", () => {
  const project = changingProject({ compilerOptions: { incremental: true, declaration: true } });
  succeeds(project, [TSPC]);
  buildsAfterEach(project, [TSPC], [...threeEdits, ...otherChanges.slice(0, 1)]);
  assert.equal(
    rewritten(project, "dist", () => buildsAfterEach(project, [TSPC], otherChanges.slice(1, 2))),
    // The compiler itself rewrites the declarations of whatever imports a changed file.
    ["main.d.ts", "main.js"],
  );
  buildsAfterEach(project, [TSPC], otherChanges.slice(2));
  failsUntilMended(project, [TSPC]);
});

test("ttsc -b: three edits, a dependency, and an error", () => {
  const project = changingProject({ compiler: "4.9", compilerOptions: { composite: true } });
  succeeds(project, [TTSC, "-b"]);
  buildsAfterEach(project, [TTSC, "-b"], [...threeEdits, ...otherChanges.slice(0, 2)]);
  failsUntilMended(project, [TTSC, "-b"]);
});

test("-b reads a referenced project's source, whose declarations have no comments", () => {
  const { "src/main.ts": main, "src/user.ts": user } = farTypes;
  const project = createProject(
    {
      "src/main.ts": main.replace("./user.js", "../lib/src/user.js"),
      "lib/src/user.ts": user,
      "lib/src/address.ts": address("city"),
      "lib/tsconfig.json": {
        extends: "../tsconfig.json",
        compilerOptions: { rootDir: "src", outDir: "dist", removeComments: true, plugins: [] },
        include: ["src"],
      },
    },
    { compilerOptions: { composite: true } },
  );
  project.write("tsconfig.json", {
    ...JSON.parse(project.read("tsconfig.json")),
    references: [{ path: "lib" }],
  });
  const build = () => succeeds(project, [TSPC, "-b"]);
  build();
  for (const minLength of [1, 2, 3]) {
    project.write("lib/src/address.ts", address(`/** @minLength ${minLength} */ zip`));
    build();
    assert.equal(printed(project).properties.address.properties, { zip: { type: "string", minLength } });
  }
  assert.not.match(project.read("lib/dist/address.d.ts"), "minLength");
  assert.equal(rewritten(project, "dist", build), []);
});

test("-b sees a new config file, and skips a project without calls", () => {
  const project = createProject(farTypes, { compilerOptions: { composite: true } });
  succeeds(project, [TSPC, "-b"]);
  project.write("schema-of.config.json", { target: "draft-06" });
  succeeds(project, [TSPC, "-b"]);
  assert.match(printed(project).$schema, "draft-06");

  project.write("src/main.ts", "export {};");
  succeeds(project, [TSPC, "-b"]);
  assert.match(succeeds(project, [TSPC, "-b", "--verbose"]), "is up to date");
});

test("with transformProgram, a build mends what plain tsc or an interrupted build has left", () => {
  const plugins = [{ transform: "schema-of/transformer", transformProgram: true }];
  const project = createProject(farTypes, { compilerOptions: { incremental: true, plugins } });
  const required = () => (succeeds(project, [TSPC]), printed(project).properties.address.required);
  succeeds(project, ["node_modules/typescript/bin/tsc"]);
  assert.equal(required(), ["city"]);

  // The build info is written last, so this is what a build leaves if it is killed just before.
  const buildInfo = project.read("tsconfig.tsbuildinfo");
  project.write("src/address.ts", address("zip"));
  assert.equal(required(), ["zip"]);
  project.write("tsconfig.tsbuildinfo", buildInfo);
  project.write("src/address.ts", address("city"));
  assert.equal(required(), ["city"]);
  assert.equal(rewritten(project, "dist", required), []);
});

test.run();
