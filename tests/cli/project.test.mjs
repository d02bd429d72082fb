import { rmSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Workspace } from "../../dist/transformer/hosts/project/workspace.js";
import { createProject } from "../support/project.mjs";

const MAIN = `import { schemaOf } from "schema-of";
import type { User } from "./user.js";
export const schema = schemaOf<User>();`;

const sources = {
  "src/main.ts": MAIN,
  "src/user.ts": `import type { Id } from "./id.js"; export interface User { id: Id }`,
  "src/id.ts": `export type Id = "first";`,
};

function codeOf(workspace, path) {
  return workspace.projectFor(path).planner().plan(path).edits[0].code;
}

for (const compiler of ["4.9", "5.9", "7"]) {
  test(`${compiler}: a project follows edits, texts, new files and settings`, () => {
    const { root, path, write } = createProject(sources, { compiler, compilerOptions: { lib: ["es5"] } });
    const workspace = new Workspace({ cwd: path("src") });
    const project = workspace.root();
    const code = () => codeOf(workspace, path("src/main.ts"));
    assert.match(code(), '"first"');
    assert.is(project.planner(), project.planner());
    assert.ok(workspace.watchedFiles().includes(path("src/id.ts")));

    write("src/id.ts", `export type Id = "told";`);
    assert.ok(workspace.fileChanged(path("src/id.ts")));
    assert.match(code(), '"told"');
    assert.not.ok(workspace.fileChanged(path("src/style.css")));

    project.setText(path("src/id.ts"), `export type Id = "in memory";`);
    assert.match(code(), '"in memory"');
    write("src/id.ts", `export type Id = "found";`);
    assert.ok(workspace.refresh());
    assert.match(code(), '"found"');

    write("src/more.ts", `export {}; declare module "./user.js" { interface User { merged: 1 } }`);
    workspace.refresh();
    assert.match(code(), "merged");
    rmSync(path("src/more.ts"));
    workspace.refresh();
    assert.not.match(code(), "merged");

    write("schema-of.config.json", { target: "draft-04" });
    workspace.refresh();
    assert.match(code(), "draft-04");

    write("outside/extra.ts", MAIN.replace("./user", "../src/user"));
    assert.match(codeOf(workspace, `${root}/outside/extra.ts`), '"found"');
    project.setText(path("src/virtual.ts"), MAIN);
    assert.match(codeOf(workspace, path("src/virtual.ts")), '"found"');
    workspace.close();
  });

  test(`${compiler}: references are read from source, and the entry through extends`, () => {
    const compilerOptions = { composite: true, strict: true, module: "node16", lib: ["es5"], types: [] };
    const plugins = [{ transform: "schema-of/transformer", target: "draft-06" }];
    const { root, path } = createProject(
      {
        "tsconfig.json": { files: [], references: [{ path: "app" }] },
        "node_modules/base/tsconfig.json": { compilerOptions: { ...compilerOptions, plugins } },
        "lib/tsconfig.json": { extends: "base", compilerOptions: { outDir: "out", removeComments: true } },
        "lib/user.ts": `export interface User { /** @format uuid */ id: string }`,
        "app/tsconfig.json": { extends: "base/tsconfig.json", references: [{ path: "../lib" }] },
        "app/main.ts": MAIN.replace("./user", "../lib/user"),
      },
      { compiler },
    );
    const workspace = new Workspace({ project: root });
    assert.match(codeOf(workspace, path("app/main.ts")), /draft-06.*uuid/);
    workspace.close();
  });
}

test.run();
