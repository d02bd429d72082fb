import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";

rmSync("dist", { recursive: true, force: true });
// Several compilers are installed side by side, so `.bin/tsc` could be any of them.
const { status } = spawnSync(process.execPath, ["node_modules/typescript-7/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

// Node loads the CommonJS build for `import` and `require` alike. Bundlers get runtime/ as ES modules.
for (const file of readdirSync("runtime", { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  const output = join("dist/esm", file.replace(/ts$/, "mjs"));
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(output, toModule(readFileSync(join("runtime", file), "utf8")));
}

const { bin } = JSON.parse(readFileSync("package.json", "utf8"));
for (const file of Object.values(bin).filter(existsSync)) chmodSync(file, 0o755);

/** What Node loads on demand with `require` becomes an import, which a bundler drops along with its file. */
function toModule(source) {
  const imports = [];
  const { code } = transformSync(source, { loader: "ts", target: "es2022" });
  const body = code.replace(/\brequire\("([^"]+)"\)/g, (_, specifier) => {
    // No way to import JSON works in every bundler.
    if (specifier.endsWith(".json")) return JSON.stringify(createRequire(import.meta.url)(specifier));
    return `required${imports.push(`import * as required${imports.length} from "${specifier}";\n`) - 1}`;
  });
  return (imports.join("") + body || "export {};\n").replace(/(from "\.[^"]+)\.js"/g, '$1.mjs"');
}
