import { dirname } from "node:path";
import { isFile } from "./paths.js";

type Manager = "npm" | "pnpm" | "yarn" | "bun";

const LOCK_FILES: readonly (readonly [string, Manager])[] = [
  ["package-lock.json", "npm"],
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
];

/** The package manager whose lock file is nearest. */
export function managerAt(directory: string): Manager {
  const [, manager] = LOCK_FILES.find(([file]) => isFile(`${directory}/${file}`)) ?? [];
  return manager ?? (dirname(directory) === directory ? "npm" : managerAt(dirname(directory)));
}

/** The command that installs a development dependency. */
export function installCommand(directory: string, name: string): string {
  const start = {
    npm: "npm install --save-dev",
    pnpm: "pnpm add -D",
    yarn: "yarn add -D",
    bun: "bun add -d",
  };
  return `${start[managerAt(directory)]} ${name}`;
}

/** The command that moves a development dependency to `dependencies`. */
export function promoteCommand(directory: string, name: string): string {
  const manager = managerAt(directory);
  if (manager === "npm") return `npm install --save-prod ${name}`;
  return manager === "pnpm" ? `pnpm add -P ${name}` : `${manager} remove ${name} && ${manager} add ${name}`;
}

export function scriptCommand(directory: string, script: string): string {
  return `${managerAt(directory)} run ${script}`;
}
