import { readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../support/project.mjs";

const page = readFileSync(join(repository, "docs/hosts.md"), "utf8");

/** The config file that docs/hosts.md shows under a heading, as `{ [name]: text }`. */
export function recipe(heading) {
  const section = page.slice(page.indexOf(`### ${heading}\n`));
  const [, text, name] = /```js\n(\/\/ (\S+)\n[^]*?)```/.exec(section);
  return { [name]: text };
}
