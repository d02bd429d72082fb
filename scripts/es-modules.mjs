// Node loads the CommonJS build for `import` and `require` alike. Bundlers get runtime/ as ES modules.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { transformSync } from "esbuild";

const IS_ENTRY = /(?:^|[\\/])(?:index|parts[\\/].*)\.ts$/;

export function writeEsModules() {
  for (const file of readdirSync("runtime", { recursive: true }).filter((name) => name.endsWith(".ts"))) {
    const output = join("dist/esm", file.replace(/ts$/, "mjs"));
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, toModule(file));
    // Both builds share one set of declarations, so a type from one is the same type in the other.
    const typings = relative(dirname(output), join("dist/runtime", file.replace(/ts$/, "js")));
    if (IS_ENTRY.test(file))
      writeFileSync(output.replace(/mjs$/, "d.mts"), `export * from "${typings.replaceAll(sep, "/")}";\n`);
  }
}

/** What Node loads on demand with `require` becomes an import, which a bundler drops along with its file. */
function toModule(file) {
  const source = readFileSync(join("runtime", file), "utf8");
  const imports = [];
  const { code } = transformSync(source, { loader: "ts", target: "es2022" });
  const body = code.replace(/\brequire\("([^"]+)"\)/g, (_, specifier) => {
    // No way to import JSON works in every bundler.
    if (specifier.endsWith(".json"))
      return readFileSync(join("dist/runtime", dirname(file), specifier), "utf8");
    return `required${imports.push(`import * as required${imports.length} from "${specifier}";\n`) - 1}`;
  });
  return (imports.join("") + body || "export {};\n").replace(/(from "\.[^"]+)\.js"/g, '$1.mjs"');
}
