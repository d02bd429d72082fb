import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../support/project.mjs";

const inDocs = readdirSync(join(repository, "docs")).filter((name) => name.endsWith(".md"));

/** The README, then the other pages. */
export const pages = [
  "README.md",
  "CHANGELOG.md",
  "CONTRIBUTING.md",
  ...inDocs.map((name) => `docs/${name}`),
].map((name) => ({
  name,
  text: readFileSync(join(repository, name), "utf8"),
}));
