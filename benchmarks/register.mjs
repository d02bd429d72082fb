// How long a start under `schema-of/register` takes, against the same program with its literals pasted in.
// Usage: node benchmarks/register.mjs [files…]
import { execFileSync } from "node:child_process";
import { cpSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../dist/transformer/hosts/session/rewrite.js";
import { Session } from "../dist/transformer/hosts/session/session.js";
import { NODE_24 } from "../tests/frameworks/runtimes.mjs";
import { createProject, repository } from "../tests/support/project.mjs";
import { interleave, rowsOf } from "./support/measure.mjs";

const counts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 200];

/** `count` files, each with a type and a call, and a main module that imports them all. */
function program(count) {
  const numbers = [...Array(count).keys()];
  const route = (at) => `import { schemaOf } from "schema-of";
import type { Address } from "./address.ts";
interface User { /** @format uuid */ id: string; role: "admin" | "guest"; homes${at}: Address[] }
export const schema${at} = schemaOf<User>();
`;
  return {
    "src/address.ts": "export interface Address { street: string; zip?: number }\n",
    ...Object.fromEntries(numbers.map((at) => [`src/route${at}.ts`, route(at)])),
    "src/main.ts": `${numbers.map((at) => `import { schema${at} } from "./route${at}.ts";\n`).join("")}
console.log(JSON.stringify([${numbers.map((at) => `schema${at}`)}]));`,
  };
}

function projectOf(files) {
  const compilerOptions = { types: ["node"], noEmit: true, allowImportingTsExtensions: true };
  const project = createProject(
    { ...files, "package.json": { type: "module" } },
    { packages: ["@types/node"], compilerOptions },
  );
  // A copy, as an install makes: behind a link, our own files would count as the project's.
  project.remove("node_modules/schema-of");
  for (const part of ["dist", "package.json"])
    cpSync(join(repository, part), project.path(`node_modules/schema-of/${part}`), { recursive: true });
  symlinkSync(
    join(repository, "node_modules"),
    project.path("node_modules/schema-of/node_modules"),
    "junction",
  );
  return project;
}

function withLiterals(project, files) {
  const session = new Session({ project: project.root });
  const pasted = Object.entries(files).map(([file, text]) => {
    const { rewrite } = session.transform(project.path(file), text);
    return [file, rewrite ? codeOf(rewrite) : text];
  });
  session.close();
  return Object.fromEntries(pasted);
}

const rows = counts.flatMap((count) => {
  const files = program(count);
  const [cold, warm] = [projectOf(files), projectOf(files)];
  const pasted = projectOf(withLiterals(cold, files));
  const printed = new Set();
  function time(project, ...flags) {
    const started = performance.now();
    printed.add(execFileSync(NODE_24, [...flags, "src/main.ts"], { cwd: project.root, encoding: "utf8" }));
    return { ms: performance.now() - started };
  }
  const registered = (project) => time(project, "--import", "schema-of/register");
  registered(warm);
  const results = interleave(
    {
      pasted: () => time(pasted),
      "second start": () => registered(warm),
      "first start"() {
        rmSync(cold.path("node_modules/.cache"), { recursive: true, force: true });
        return registered(cold);
      },
    },
    11,
  );
  if (printed.size !== 1) throw new Error("The programs print different schemas.");
  return rowsOf(`${count} with a call`, results, "pasted");
});
console.table(rows);
