// Each bundler behind one face. `build` gives `{ code, map, warnings }` or throws with the bundler's errors.
// `watch` gives `{ latest, close }`, where `latest()` is the last bundle's code, or throws its errors.
import { createRequire } from "node:module";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import forEsbuild from "schema-of/esbuild";
import forRollup from "schema-of/rollup";
import forVite from "schema-of/vite";
import forWebpack from "schema-of/webpack";
import * as vite from "vite";
import webpack from "webpack";
import { isFile } from "../../dist/transformer/hosts/project/paths.js";

const require = createRequire(import.meta.url);

function fromOutput([{ code, map }], warnings) {
  return { code, map: map && JSON.parse(map.toString()), warnings };
}

function watchLikeRollup(project, watcher) {
  let state = { error: "not built yet" };
  watcher.on("event", (event) => {
    if (event.code === "ERROR") state = { error: event.error.message };
    if (event.code === "BUNDLE_END") state = { code: project.read("dist/main.js") };
    return event.result?.close();
  });
  return { latest: () => latestOf(state), close: () => watcher.close() };
}

function latestOf({ code, error }) {
  if (error) throw new Error(error);
  return code;
}

function viteConfig(project, options, onwarn, watch) {
  const lib = { entry: "src/main.ts", formats: ["cjs"], fileName: () => "main.js" };
  return {
    root: project.root,
    configFile: false,
    logLevel: "silent",
    plugins: [forVite(options)],
    build: { lib, sourcemap: true, minify: false, watch, rollupOptions: { onwarn } },
  };
}

/** Rollup by itself neither finds nor reads TypeScript. */
export const stripTypes = {
  name: "strip-types",
  resolveId(source, importer) {
    if (!source.startsWith("."))
      return source === "schema-of" ? require.resolve("../../dist/esm/index.mjs") : null;
    const base = new URL(source, `file://${importer}`).pathname;
    return ["", ".ts", ".tsx"].map((end) => base + end).find(isFile);
  },
  transform: (code, id) =>
    esbuild.transform(code, { loader: id.endsWith("x") ? "tsx" : "ts", sourcemap: true }),
};

export function rollupConfig(project, options, onwarn) {
  return {
    input: project.path("src/main.ts"),
    plugins: [stripTypes, forRollup({ project: project.root, ...options })],
    output: { file: project.path("dist/main.js"), format: "cjs", sourcemap: true },
    onwarn,
  };
}

export function esbuildConfig(project, options, ...plugins) {
  return {
    absWorkingDir: project.root,
    entryPoints: ["src/main.ts"],
    outfile: "dist/main.js",
    bundle: true,
    format: "cjs",
    sourcemap: true,
    logLevel: "silent",
    plugins: [forEsbuild(options), ...plugins],
  };
}

export function webpackConfig(project, options) {
  const compilerOptions = { sourceMap: true, rootDir: "/", allowImportingTsExtensions: false };
  const loader = {
    transpileOnly: true,
    logLevel: "error",
    compiler: require.resolve("typescript"),
    compilerOptions,
  };
  return {
    mode: "none",
    context: project.root,
    entry: "./src/main.ts",
    devtool: "source-map",
    output: { path: project.path("dist"), library: { type: "commonjs2" } },
    resolve: { extensions: [".ts", ".tsx", ".js"] },
    module: { rules: [{ test: /\.[cm]?tsx?$/, loader: require.resolve("ts-loader"), options: loader }] },
    plugins: [forWebpack(options)],
  };
}

const messagesOf = (list) => list.map(({ message }) => message).join("\n");

/** esbuild's messages, spelled as the compiler would. */
function esbuildMessages(list, severity) {
  const placeOf = (at) => (at ? `${at.file}(${at.line},${at.column + 1}): ` : "");
  return list.map(({ location, text }) => `${placeOf(location)}${severity} ${text}`).join("\n");
}

function written(project, warnings) {
  return { code: project.read("dist/main.js"), map: JSON.parse(project.read("dist/main.js.map")), warnings };
}

export async function runWebpack(project, config) {
  const compiler = webpack(config);
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  const { errors, warnings, modules } = stats.toJson({
    all: false,
    errors: true,
    warnings: true,
    modules: true,
    cachedModules: true,
  });
  if (errors.length > 0) throw new Error(messagesOf(errors));
  const built = modules.filter((module) => module.built).map(({ name }) => name);
  return { ...written(project, messagesOf(warnings)), built };
}

export const bundlers = {
  vite: {
    async build(project, options) {
      const warnings = [];
      const [{ output }] = await vite.build(viteConfig(project, options, (it) => warnings.push(it)));
      return fromOutput(output, messagesOf(warnings));
    },
    watch: async (project) =>
      watchLikeRollup(project, await vite.build(viteConfig(project, {}, undefined, {}))),
  },

  rollup: {
    async build(project, options) {
      const warnings = [];
      const config = rollupConfig(project, options, (it) => warnings.push(it));
      const bundle = await rollup.rollup(config);
      const { output } = await bundle.write(config.output);
      await bundle.close();
      return fromOutput(output, messagesOf(warnings));
    },
    watch: async (project) => watchLikeRollup(project, rollup.watch(rollupConfig(project))),
  },

  esbuild: {
    async build(project, options) {
      const { warnings } = await esbuild.build(esbuildConfig(project, options)).catch((error) => {
        throw error.errors ? new Error(esbuildMessages(error.errors, "error")) : error;
      });
      return written(project, esbuildMessages(warnings, "warning"));
    },
    async watch(project) {
      let state = { error: "not built yet" };
      const onEnd = ({ errors }) => {
        state =
          errors.length > 0
            ? { error: esbuildMessages(errors, "error") }
            : { code: project.read("dist/main.js") };
      };
      const listener = { name: "listener", setup: (build) => build.onEnd(onEnd) };
      const context = await esbuild.context(esbuildConfig(project, {}, listener));
      await context.watch();
      return { latest: () => latestOf(state), close: () => context.dispose() };
    },
  },

  webpack: {
    build: (project, options) => runWebpack(project, webpackConfig(project, options)),
    async watch(project) {
      let state = { error: "not built yet" };
      const watching = webpack({ ...webpackConfig(project), cache: true }).watch({}, (error, stats) => {
        const errors = error ? [error] : stats.compilation.errors;
        state = errors.length > 0 ? { error: messagesOf(errors) } : { code: project.read("dist/main.js") };
      });
      return { latest: () => latestOf(state), close: promisify(watching.close.bind(watching)) };
    },
  },
};

/** The message with which a build fails. */
export function failureOf(build) {
  return build.then(
    () => "the build passed",
    (error) => error.message,
  );
}
