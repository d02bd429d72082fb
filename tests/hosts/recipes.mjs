import { readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../support/project.mjs";

const page = readFileSync(join(repository, "docs/hosts.md"), "utf8");

/** The config file that docs/hosts.md shows under a heading, as `{ [name]: text }`. Its first line names it. */
export function recipe(heading) {
  const start = page.indexOf(`### ${heading}\n`);
  if (start < 0) throw new Error(`docs/hosts.md has no section "${heading}".`);
  const [, name, text] = /```\w+\n(?:\/\/|#) (\S+)\n([^]*?)```/.exec(page.slice(start));
  return { [name]: text };
}
