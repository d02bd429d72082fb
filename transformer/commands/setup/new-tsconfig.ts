import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { writeWhole } from "../../hosts/project/output.js";
import { isDirectory } from "../../hosts/project/paths.js";
import { packageAt } from "./site.js";

/** A strict tsconfig that builds into `dist` for Node, on every compiler. */
export function createTsconfig(file: string): void {
  const directory = dirname(file);
  const isFlat = !isDirectory(`${directory}/src`) && readdirSync(directory).some(isSource);
  const rootDir = isFlat ? "." : "src";
  // From 6 on, the compiler loads no global types unless it is told to.
  const types = packageAt(directory, "@types/node") ? `\n    "types": ["node"],` : "";
  const text = `{
  "compilerOptions": {
    "target": "es2022",
    "module": "nodenext",${types}
    "strict": true,
    "skipLibCheck": true,
    "rootDir": "${rootDir}",
    "outDir": "dist"
  },
  "include": ["${rootDir}"]
}
`;
  writeWhole(new Map([[file, text]]));
}

function isSource(name: string): boolean {
  return /\.[cm]?tsx?$/.test(name) && !name.includes(".config.");
}
