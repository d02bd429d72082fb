// Times a type-aware lint of 2,000 files, each with a call and a tag, with and without `schema-of/eslint`.
import { join } from "node:path";
import { createProject, repository } from "../tests/support/project.mjs";
import { applicationFiles } from "./support/application.mjs";
import { interleave, rowsOf, timeProcess } from "./support/measure.mjs";

const FILES = 2000;

const configWith = (extra) => `import tseslint from "typescript-eslint";
export default [
  ...tseslint.configs.recommendedTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
  ${extra}
];`;

const sources = applicationFiles(
  FILES,
  'import { schemaOf } from "schema-of";',
  (type) => `schemaOf<${type}>()`,
);
const project = createProject(
  {
    ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text])),
    "src/typo.ts": "/** @minimun 1 */\nexport type Age = number;",
    "plain.mjs": configWith(""),
    "ours.mjs": configWith('(await import("schema-of/eslint")).default.configs.recommended,'),
  },
  { packages: ["eslint", "typescript-eslint"] },
);

function lint(config, { findsTypo }) {
  return () => {
    const eslint = join(repository, "node_modules/eslint/bin/eslint.js");
    const { stdout, ...figures } = timeProcess(project, [eslint, "--config", config, "src"]);
    if (stdout.includes("SO203") !== findsTypo) throw new Error("wrong output");
    return figures;
  };
}

const contenders = {
  "no plugin": lint("plain.mjs", { findsTypo: false }),
  "schema-of": lint("ours.mjs", { findsTypo: true }),
};
console.table(rowsOf(`lint ${FILES} files`, interleave(contenders, 5), "no plugin"));
