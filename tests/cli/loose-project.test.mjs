import { test } from "uvu";
import * as assert from "uvu/assert";
import { cliProject, ends } from "./support.mjs";

for (const compiler of ["5.9", "7"]) {
  test(`${compiler}: generate and validate read a project as if it had strictNullChecks`, () => {
    const files = {
      "src/config.ts":
        "export interface Config { name: string; owner: string | null; port: number | undefined }",
      "src/main.ts": `import { schemaOf } from "schema-of";\nschemaOf<string | null>();`,
      "good.json": { name: "a", owner: null },
      "bad.json": { name: null, owner: null },
    };
    const project = cliProject(files, { compiler, compilerOptions: { strict: false } });
    const { properties, required } = JSON.parse(ends(project.cli("generate", "src/config.ts"), 0).stdout);
    assert.equal(
      [properties.owner.type, required],
      [
        ["string", "null"],
        ["name", "owner"],
      ],
    );
    const validate = (file) => project.cli("validate", file, "--type", "Config", "--from", "src/config.ts");
    ends(validate("good.json"), 0);
    ends(validate("bad.json"), 1, "/name");
    // A build emits the user's code, whose types must mean what its own settings say.
    ends(project.cli("check"), 1, "SO106");
  });
}

test.run();
