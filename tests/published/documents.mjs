// Real documents for some of the types, from the files of the installed packages.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import eslintJs from "@eslint/js";
import { globSync } from "tinyglobby";
import ts from "typescript";

const cwd = fileURLToPath(new URL("node_modules", import.meta.url));
const textsOf = (...patterns) =>
  globSync(patterns, { cwd, dot: true, absolute: true })
    .sort()
    .map((file) => readFileSync(file, "utf8"));
const manifests = textsOf("*/package.json", "@*/*/package.json").map((text) => JSON.parse(text));

const prettierOptions = [
  ...manifests.map(({ prettier }) => prettier).filter((options) => typeof options === "object"),
  ...textsOf("*/.prettierrc", "*/.prettierrc.json").map((text) => JSON.parse(text)),
  createRequire(import.meta.url)("../../package.json").prettier,
];

/** The type has numbers where a tsconfig has names, so the compiler converts them first. */
const compilerOptions = textsOf("*/tsconfig*.json", "@*/*/tsconfig*.json").map((text) => {
  const { config } = ts.parseConfigFileTextToJson("tsconfig.json", text);
  return ts.convertCompilerOptionsFromJson(config.compilerOptions, "/").options;
});

const copy = (value) => JSON.parse(JSON.stringify(value));

export const DOCUMENTS = copy({
  prettier: prettierOptions,
  typescript: compilerOptions,
  eslint: Object.values(eslintJs.configs),
  openapi: textsOf("@readme/oas-examples/3.1/json/*.json").map((text) => JSON.parse(text)),
  packageJson: manifests,
});

function pathsIn(value, path = []) {
  if (typeof value !== "object" || value === null) return [path];
  return Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, [...path, key]));
}

/** Copies of a document, each with one scalar changed to one of another type, at evenly spread places. */
export function mutantsOf(document, count) {
  const paths = pathsIn(document);
  const step = Math.ceil(paths.length / count);
  return paths
    .filter((_, at) => at % step === step >> 1)
    .map((path) => {
      const mutant = copy(document);
      const owner = path.slice(0, -1).reduce((inner, key) => inner[key], mutant);
      owner[path.at(-1)] = typeof owner[path.at(-1)] === "string" ? 7.5 : "seven";
      return mutant;
    });
}
