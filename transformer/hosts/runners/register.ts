// `node --import schema-of/register app.ts`. Node, or another hook such as tsx, then strips the types.
import fs from "node:fs";
import Module from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Code, DiagnosticError } from "../../diagnostics.js";
import { fileOf, TYPESCRIPT } from "../session/module-ids.js";
import { codeOrThrow, withoutFrames } from "../session/rewrite.js";
import { StoredSession } from "../session/stored-session.js";

interface Loaded {
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}
interface Context extends Loaded {
  importAttributes?: { type?: string };
}
type Hook<Result> = (
  name: string,
  context: Context,
  next: (name: string, context: Context) => Result,
) => Result;
type Hooks = { load?: Hook<Loaded>; resolve?: Hook<{ url: string }> };

const { registerHooks } = Module as { registerHooks?(hooks: Hooks): { deregister(): void } };

function refuse(message: string): never {
  throw withoutFrames(new DiagnosticError([{ severity: "error", code: Code.noProgram, message }]));
}

if ("Deno" in globalThis)
  refuse(
    'schema-of/register cannot hook into Deno. Give it the output of "schema-of inline" or "schema-of build".',
  );
if ("Bun" in globalThis) refuse('Bun has a preload of its own. Run "bun --preload schema-of/bun" instead.');
if (!registerHooks) {
  refuse(
    `schema-of/register needs Node 22.15 or later, and this is ${process.version}. ` +
      'Upgrade Node, or run "npx schema-of build" and start its output.',
  );
}

const session = new StoredSession({}, { root: process.cwd() });

/** `node --watch` knows only the modules that were loaded, and a file of types never is. */
const reported = new Set<string>();
function reportToWatcher(paths: readonly string[]): void {
  const news = paths.filter((path) => !reported.has(path) && reported.add(path));
  if (news.length > 0) process.send?.({ "watch:require": news });
}

const isWatched = Boolean(process.env.WATCH_REPORT_DEPENDENCIES);
if (isWatched) {
  const listing = session.watchForNewFiles(() => listing.save());
  reportToWatcher([listing.save() ?? []].flat());
}

const { readFileSync: readFromDisk } = fs;

/** A CommonJS file comes by more than once, and its warnings are to be printed once. */
const results = new Map<string, { text: string; code: string }>();

function rewritten(path: string): { text: string; code: string } | undefined {
  const text = readFromDisk(path, "utf8");
  if (results.get(path)?.text === text) return results.get(path);
  const transformed = session.transform(path, text);
  if (isWatched) reportToWatcher(session.watchedPaths());
  const code = codeOrThrow(transformed);
  return code === undefined ? undefined : results.set(path, { text, code }).get(path);
}

/** With a `type`, such as "text", a file is imported as data. */
function rewrittenModule(url: string, { importAttributes }: Context): ReturnType<typeof rewritten> {
  const path = url.startsWith("file:") && !importAttributes?.type && fileURLToPath(url);
  return path && fileOf(path) ? rewritten(path) : undefined;
}

let loadHook: { deregister(): void } | undefined = registerHooks({
  load(url, context, next) {
    const result = rewrittenModule(url, context);
    if (!result) return next(url, context);
    // A hook such as tsx's may strip the types before `next` returns. Node's own loader, at the far end,
    // takes this source in place of the file, unless it is loading for `require`.
    const loaded = next(url, { ...context, source: result.code });
    const { source } = loaded;
    const text = typeof source === "string" ? source : source && new TextDecoder().decode(source);
    const isAsOnDisk = text === result.text || `\uFEFF${text}` === result.text;
    return isAsOnDisk ? { ...loaded, source: result.code } : loaded;
  },
});

/** Rewrites each module as it is resolved instead, and sends the text to a hook on the other thread. */
function joinAsyncHooks(): void {
  if (!loadHook) return;
  loadHook.deregister();
  loadHook = undefined;
  const { port1, port2 } = new MessageChannel();
  register(pathToFileURL(require.resolve("./async-hooks.js")), { data: port2, transferList: [port2] });
  registerHooks!({
    resolve(specifier, context, next) {
      const resolved = next(specifier, context);
      const result = rewrittenModule(resolved.url, context);
      if (result) port1.postMessage([resolved.url, result.code]);
      return resolved;
    },
  });
}

// On these versions, any synchronous load hook makes Node fail on CommonJS once there is an asynchronous one.
const { register } = Module;
const [major, minor, patch] = process.versions.node.split(".").map(Number) as [number, number, number];
const FIRST_TO_MIX_HOOKS: Record<number, number[]> = { 22: [22, 3], 23: [Infinity], 24: [11, 1], 25: [1, 0] };
const [firstMinor = 0, firstPatch = 0] = FIRST_TO_MIX_HOOKS[major] ?? [];
if (minor < firstMinor || (minor === firstMinor && patch < firstPatch)) {
  if (".ts" in require.extensions) joinAsyncHooks();
  Module.register = ((...given: Parameters<typeof register>) => {
    joinAsyncHooks();
    register(...given);
  }) as typeof register;
  Module.syncBuiltinESMExports();
}

// For CommonJS, tsx passes the hook by and reads the file itself. So that one read is answered with our text.
const prototype = Module.prototype as unknown as { load(path: string): void };
const { load } = prototype;
prototype.load = function (path) {
  const { readFileSync } = fs;
  const passesHookBy = loadHook ? TYPESCRIPT.test(path) && ".ts" in require.extensions : fileOf(path);
  const code = passesHookBy ? rewritten(path)?.code : undefined;
  if (code === undefined) return load.call(this, path);
  const readOnce = ((file: string, options: BufferEncoding) => {
    if (file !== path) return readFileSync(file, options);
    fs.readFileSync = readFileSync;
    return options ? code : Buffer.from(code);
  }) as typeof readFileSync;
  fs.readFileSync = readOnce;
  try {
    return load.call(this, path);
  } finally {
    if (fs.readFileSync === readOnce) fs.readFileSync = readFileSync;
  }
};

// `node --test` gives each test file a process, and only the first ones should have to load the compiler.
if (process.env.NODE_TEST_CONTEXT) process.on("exit", () => session.includeAll());
