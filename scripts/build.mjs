import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { writeEsModules } from "./es-modules.mjs";
import { joinValidator } from "./join-validator.mjs";
import { copyMetaSchemas } from "./meta-schemas.mjs";

rmSync("dist", { recursive: true, force: true });
// Several compilers are installed side by side, so `.bin/tsc` could be any of them.
const { status } = spawnSync(process.execPath, ["node_modules/typescript-7/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

copyMetaSchemas();
writeEsModules();
await joinValidator();

const { bin } = JSON.parse(readFileSync("package.json", "utf8"));
for (const file of Object.values(bin).filter(existsSync)) chmodSync(file, 0o755);
