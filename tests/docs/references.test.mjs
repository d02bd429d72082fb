import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Code } from "../../dist/transformer/diagnostics.js";
import { repository } from "../support/project.mjs";
import { pages } from "./pages.mjs";

const textOf = (name) => pages.find((page) => page.name === name).text;

const anchorsIn = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link leads to a file, and to a heading in it", () => {
  for (const { name, text } of pages) {
    const prose = text.replace(/^```[^]*?^```$/gm, "").replace(/`[^`\n]*`/g, "");
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? posix.join(posix.dirname(name), path) : name;
      assert.ok(existsSync(join(repository, target)), `${name}: ${link}`);
      if (anchor) assert.ok(anchorsIn(textOf(target)).includes(anchor), `${name}: ${link}`);
    }
  }
});

test("the page on errors explains each code, and no other", () => {
  const explained = [...textOf("docs/errors.md").matchAll(/^\| (SO\d+) /gm)].map(([, code]) => code);
  assert.equal(explained, Object.values(Code));
});

test("the README lists every page", () => {
  for (const { name } of pages.slice(1)) assert.ok(textOf("README.md").includes(`](${name})`), name);
});

test.run();
