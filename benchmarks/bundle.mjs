// The size of a browser bundle with one validator, and the time from loading it in Node to its first verdict.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync, transformSync } from "esbuild";
import { transform } from "../tests/support/schemas.mjs";
import { interleave, rounded } from "./support/measure.mjs";
import { buildValidators, TOOLS } from "./support/validate-peers.mjs";
import { SUBJECTS } from "./support/validate-subjects.mjs";

const ORDERS = ["order", "order-with-formats"];
const gzipped = (text) => gzipSync(text, { level: 9 }).length;

const modules = buildValidators(ORDERS);
function bundleSize(tool, name) {
  const entryPoints = [modules.fileOf(tool, name)];
  return gzipped(
    buildSync({ entryPoints, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text,
  );
}

const { project, fileOf } = buildValidators(["order"], "commonjs");
function firstVerdict(tool) {
  const file = fileOf(tool, "order").replace(/mjs$/, "cjs");
  if (file.endsWith("cjs")) {
    const { code } = transformSync(readFileSync(fileOf(tool, "order"), "utf8"), { format: "cjs" });
    project.write(file.slice(project.root.length), code);
  }
  const script = `const started = performance.now();
    if (!require(${JSON.stringify(file)}).is(${JSON.stringify(SUBJECTS.order.values[0])})) throw new Error("refused");
    console.log(performance.now() - started);`;
  return () => {
    const { status, stdout, output } = project.node(["-e", script]);
    if (status !== 0) throw new Error(output);
    return { ms: Number(stdout) };
  };
}
const starts = interleave(Object.fromEntries(TOOLS.map((tool) => [tool, firstVerdict(tool)])), 9);

const rowOf = (tool) => ({
  ...Object.fromEntries(ORDERS.map((name) => [`${name}, bytes gzipped`, bundleSize(tool, name)])),
  "first verdict, ms": starts[tool].failure ? "cannot be required" : rounded(starts[tool].ms, 1),
});
console.table(Object.fromEntries(TOOLS.map((tool) => [tool, rowOf(tool)])));

function vegaLite(call) {
  const { code, diagnostics } = transform(
    `import { guardOf } from "schema-of"; import type { TopLevelSpec } from "vega-lite"; export default ${call};`,
    {
      packages: ["vega-lite"],
      compilerOptions: { module: "preserve", lib: ["es2022", "dom"] },
    },
  );
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new Error(error.message);
  return code;
}
const sizesOf = (code) => {
  const { code: minified } = transformSync(code, { loader: "ts", minify: true, format: "esm" });
  return {
    "kB minified": Math.round(minified.length / 1000),
    "kB gzipped": Math.round(gzipped(minified) / 1000),
  };
};
console.table({
  "Vega-Lite's guard": sizesOf(vegaLite("guardOf<TopLevelSpec>()")),
  "its schema, without descriptions": sizesOf(vegaLite("schemaOf<TopLevelSpec>({ descriptions: false })")),
});
