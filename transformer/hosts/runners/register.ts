// `node --import schema-of/register app.ts`. Node, or a hook registered after this one, then strips the types.
import fs from "node:fs";
import Module from "node:module";
import { fileURLToPath } from "node:url";
import { Code, DiagnosticError } from "../../diagnostics.js";
import { TYPESCRIPT } from "../session/module-ids.js";
import { codeOrThrow, withoutFrames } from "../session/rewrite.js";
import { StoredSession } from "../session/stored-session.js";

interface Loaded {
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}
type LoadHook = (url: string, context: object, next: (url: string, context: object) => Loaded) => Loaded;

const { registerHooks } = Module as { registerHooks?(hooks: { load: LoadHook }): void };

function refuse(message: string): never {
  throw withoutFrames(new DiagnosticError([{ severity: "error", code: Code.noProgram, message }]));
}

if ("Deno" in globalThis)
  refuse('schema-of/register cannot hook into Deno. Run "npx schema-of build", and give Deno its output.');
if ("Bun" in globalThis) refuse('Bun has a preload of its own. Run "bun --preload schema-of/bun" instead.');
if (!registerHooks) {
  refuse(
    `schema-of/register needs Node 22.15 or later, and this is ${process.version}. ` +
      'Upgrade Node, or run "npx schema-of build" and start its output.',
  );
}

const session = new StoredSession(
  {},
  {
    root: process.cwd(),
    cureForOrder: 'Put schema-of first: "node --import schema-of/register --import tsx app.ts".',
  },
);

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

/** The last text that we gave out, which may come by again on its way through Node's own loader. */
let lastCode: string | undefined;

function rewritten(path: string, text: string): string | undefined {
  if (text === lastCode) return undefined;
  const transformed = session.transform(path, text);
  if (isWatched) reportToWatcher(session.watchedPaths());
  return (lastCode = codeOrThrow(transformed));
}

registerHooks({
  load(url, context, next) {
    const loaded = next(url, context);
    const { source } = loaded;
    if (!url.startsWith("file:") || source === undefined || source === null) return loaded;
    const code = rewritten(
      fileURLToPath(url),
      typeof source === "string" ? source : new TextDecoder().decode(source),
    );
    return code === undefined ? loaded : { ...loaded, source: code };
  },
});

// For CommonJS, tsx passes the hook by and reads the file itself. So that one read is answered with our text.
const prototype = Module.prototype as unknown as { load(path: string): void };
const { load } = prototype;
prototype.load = function (path) {
  const { readFileSync } = fs;
  const isReadByOthers = TYPESCRIPT.test(path) && ".ts" in require.extensions;
  const code = isReadByOthers ? rewritten(path, readFileSync(path, "utf8")) : undefined;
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
