// Times Vite's answer to one changed type in a project of 2,000 files, with the plugin and without it.
// Usage: node benchmarks/vite-rebuild.mjs [compiler ...]
import assert from "node:assert";
import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import { build, createServer } from "vite";
import schemaOf from "../dist/transformer/hosts/bundlers/vite.js";
import { createProject } from "../tests/support/project.mjs";
import { schemaFor } from "../tests/support/schemas.mjs";
import { bigProject } from "./support/big-project.mjs";
import { median } from "./support/measure.mjs";

const FILES = 2000;
const ROUNDS = 11;
const WARM_UP_ROUNDS = 2;
const MODEL = "src/models/model7.ts";
const ROUTES = Array.from({ length: 10 }, (_, at) => `src/routes/route${70 + at}.ts`);

const sources = bigProject(FILES);

/** The entry imports the models too: otherwise Vite alone would not rebuild at all. */
function createBigProject(files, compiler) {
  const main = Object.keys(sources).map((file, at) => `export * as m${at} from "../${file}";\n`);
  const compilerOptions = { module: "esnext", moduleResolution: "bundler" };
  return createProject({ ...files, "src/main.ts": main.join("") }, { compiler, compilerOptions });
}

/** With no plugin, these show what Vite itself spends on 2,000 literals of that size. */
function withSchemasPasted() {
  const schema = schemaFor(
    `${sources[MODEL]}\ninterface Subject { order: Order7; note?: string; attempt: number }`,
  );
  return bigProject(FILES, { imports: "", call: () => JSON.stringify(schema) });
}

/** Takes the time until `next` gives code that is fresh. */
async function timeUntil(isFresh, next, startedAt) {
  const deadline = setTimeout(() => assert.fail("The schema is stale."), 300_000);
  while (!isFresh(await next())) await nextTurn();
  clearTimeout(deadline);
  return performance.now() - startedAt();
}

function addMember(project, member) {
  project.write(MODEL, sources[MODEL].replace("zip?: string", `zip?: string; ${member}: string`));
}

/** From the start of the rebuild until the bundle is written. */
async function watchBuild(project, config) {
  const lib = { entry: "src/main.ts", formats: ["es"], fileName: () => "main.js" };
  const watcher = await build({ ...config, build: { lib, watch: {} } });
  let started, finish;
  const nextBuild = () => new Promise((resolve) => (finish = resolve));
  watcher.on("event", (event) => {
    if (event.code === "ERROR") throw event.error;
    if (event.code === "START") started ??= performance.now();
    if (event.code === "END") finish(project.read("dist/main.js"));
  });
  await nextBuild();
  return {
    rebuild(member, isFresh) {
      started = undefined;
      addMember(project, member);
      return timeUntil(isFresh, nextBuild, () => started);
    },
    close: () => watcher.close(),
  };
}

/** From the watcher's event until the model and the ten files that use it have been served again. */
async function devServer(project, config) {
  const server = await createServer({
    ...config,
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false, watch: null, preTransformRequests: false },
  });
  const serve = (files) => Promise.all(files.map((file) => server.transformRequest(`/${file}`)));
  await serve(Object.keys(sources));
  return {
    async rebuild(member, isFresh) {
      addMember(project, member);
      // A watcher's event comes a moment after the write, too.
      await delay(50);
      const started = performance.now();
      server.watcher.emit("change", project.path(MODEL));
      await nextTurn();
      return timeUntil(
        (served) => served.slice(1).every(({ code }) => isFresh(code)),
        () => serve([MODEL, ...ROUTES]),
        () => started,
      );
    },
    close: () => server.close(),
  };
}

async function compare(start, compiler) {
  const contenders = [];
  for (const [files, plugins] of [
    [sources, []],
    [sources, [schemaOf()]],
    [withSchemasPasted(), []],
  ]) {
    const project = createBigProject(files, compiler);
    const config = { root: project.root, configFile: false, logLevel: "silent", plugins };
    contenders.push({ ...(await start(project, config)), hasPlugin: plugins.length > 0, times: [] });
  }
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { rebuild, hasPlugin, times } of contenders) {
      await delay(300);
      const member = `added${round + WARM_UP_ROUNDS}x`;
      const time = await rebuild(member, (code) => !hasPlugin || code.includes(member));
      if (round >= 0) times.push(time);
    }
  }
  for (const { close } of contenders) await close();
  const [plain, ours, pasted] = contenders.map(({ times }) => median(times));
  return {
    "no plugin, ms": Math.round(plain),
    "schema-of, ms": Math.round(ours),
    ratio: Number((ours / plain).toFixed(2)),
    "1.5 x + 100, ms": Math.round(1.5 * plain + 100),
    "schemas pasted in, ms": Math.round(pasted),
  };
}

const rows = {};
for (const compiler of process.argv.length > 2 ? process.argv.slice(2) : ["5.9", "7"]) {
  rows[`dev server, TypeScript ${compiler}`] = await compare(devServer, compiler);
  rows[`build --watch, TypeScript ${compiler}`] = await compare(watchBuild, compiler);
}
console.table(rows);
