// Node spends more time on finding and opening the validator's sixty files than on all else before a first
// verdict. So their code is joined into one file, and each of them only passes its part of that on.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

const FOLDER = "runtime/validate";
const JOINED = `dist/${FOLDER}/joined.js`;

/** What the source loads on demand stays in files of its own. */
const keepLazy = {
  name: "keep-lazy",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind !== "require-call") return undefined;
      return {
        path: `./${relative(FOLDER, resolve(resolveDir, path)).replaceAll(sep, "/")}`,
        external: true,
      };
    }),
};

export async function joinValidator() {
  const options = {
    bundle: true,
    format: "cjs",
    target: "es2022",
    packages: "external",
    plugins: [keepLazy],
  };
  const { metafile } = await build({
    ...options,
    entryPoints: [`${FOLDER}/index.ts`],
    write: false,
    metafile: true,
  });
  const files = Object.keys(metafile.inputs).filter((file) => file.startsWith(FOLDER));
  const contents = files.map((file, at) => `export * as file${at} from "./${file}";`).join("\n");
  await build({ ...options, stdin: { contents, resolveDir: "." }, outfile: JOINED });

  const joined = createRequire(import.meta.url)(resolve(JOINED));
  for (const [at, file] of files.entries()) {
    const output = `dist/${file.replace(/ts$/, "js")}`;
    const lines = [
      'Object.defineProperty(exports, "__esModule", { value: true });',
      `const part = require("./${posix.relative(posix.dirname(output), JOINED)}").file${at};`,
      ...Object.keys(joined[`file${at}`]).map((name) => `exports.${name} = part.${name};`),
    ];
    writeFileSync(output, `${lines.join("\n")}\n`);
  }
}
