import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

rmSync("dist", { recursive: true, force: true });
// Several compilers are installed side by side, so `.bin/tsc` could be any of them.
const { status } = spawnSync(process.execPath, ["node_modules/typescript-7/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

// Node loads the CommonJS build for `import` and `require` alike; bundlers get the stubs as a module.
const stubs = transformSync(readFileSync("runtime/index.ts", "utf8"), { loader: "ts", format: "esm" });
mkdirSync("dist/esm");
writeFileSync("dist/esm/index.mjs", stubs.code);

const { bin } = JSON.parse(readFileSync("package.json", "utf8"));
for (const file of Object.values(bin).filter(existsSync)) chmodSync(file, 0o755);
