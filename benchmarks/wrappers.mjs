// Times `schema-of build` on 20,000 ordinary calls, against the same build with no search for wrapper calls.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createProject, repository } from "../tests/support/project.mjs";
import { median } from "./support/measure.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const FILES = 200;
const FUNCTIONS_A_FILE = 10;

/** Ten calls. */
const ordinaryFunction = (file, at) => `
export function report${at}(rows: Row${file}[], text: string): string {
  const byName = new Map<string, Row${file}>(rows.map((row) => [row.name.toLowerCase(), row]));
  const total = rows.reduce((sum, row) => sum + Math.round(row.amount), ${at});
  return [format(total), byName.get(text.trim())?.name, JSON.parse(text)].join(", ");
}`;

const ORDINARY = { "src/format.ts": "export const format = (amount: number): string => `${amount} EUR`;" };
for (let file = 0; file < FILES; file++) {
  ORDINARY[`src/reports/report${file}.ts`] = [
    `import { format } from "../format.js";`,
    `export interface Row${file} { name: string; amount: number }`,
    ...Array.from({ length: FUNCTIONS_A_FILE }, (_, at) => ordinaryFunction(file, at)),
  ].join("\n");
}

const SIGNATURE = "<T>(schema?: InjectSchema<T>) { return schema; }";

const CASES = {
  "no wrapper": "",
  "a function passed around": `function load${SIGNATURE} [load].map((each) => each<User>());`,
  "a function in an exported table": `function load${SIGNATURE} export const loaders = [load]; loaders[0]<User>();`,
};

function timeBuild(project, search) {
  rmSync(project.path("dist"), { recursive: true, force: true });
  const preload = join(repository, "benchmarks/support/wrapper-search.cjs");
  const args = ["--require", preload, join(repository, "dist/transformer/commands/cli/main.js"), "build"];
  const started = performance.now();
  const { status, stdout, output } = project.node(args, { env: { ...process.env, WRAPPER_SEARCH: search } });
  if (status !== 0) throw new Error(output);
  return { total: performance.now() - started, searching: Number(stdout) };
}

const rows = {};
for (const compiler of process.argv.length > 2 ? process.argv.slice(2) : ["5.9", "7"]) {
  for (const [label, code] of Object.entries(CASES)) {
    const main = `import { schemaOf, type InjectSchema } from "schema-of";
      interface User { id: string }
      export const schema = schemaOf<User>();
      ${code}`;
    const project = createProject({ ...ORDINARY, "src/main.ts": main }, { compiler });
    const rounds = Array.from({ length: ROUNDS }, (_, round) => {
      const order = round % 2 === 0 ? ["on", "off"] : ["off", "on"];
      return Object.fromEntries(order.map((search) => [search, timeBuild(project, search)]));
    });
    rows[`${label}, TypeScript ${compiler}`] = {
      "no search, ms": Math.round(median(rounds.map(({ off }) => off.total))),
      ratio: Number(median(rounds.map(({ on, off }) => on.total / off.total)).toFixed(2)),
      "search, % of build": Number(
        median(rounds.map(({ on }) => (100 * on.searching) / on.total)).toFixed(1),
      ),
    };
  }
}
console.table(rows);
