import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { repository } from "../support/project.mjs";

const folder = resolve(repository, process.env.SCHEMA_OF_DATA ?? "../shared/data");

/** The path of a file or folder of the public test data. */
export function dataPath(name) {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  throw new Error(`${path} is missing. CONTRIBUTING.md says how to get it; SCHEMA_OF_DATA names its folder.`);
}

export function readJsonLines(name) {
  const lines = readFileSync(dataPath(name), "utf8").trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}
