import { readFileSync, utimesSync } from "node:fs";
import { Code, fail } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { digest, VERSION } from "../project/fingerprint.js";
import { isFile } from "../project/paths.js";
import { changeInlineMap, moveSourceMap } from "../project/source-maps.js";
import { SplicedText } from "../project/spliced-text.js";
import { asEntry, type WithDefault, type PluginOptions } from "../session/options.js";
import { codeOf, report, type Rewrite, type Transformed } from "../session/rewrite.js";
import { StoredSession } from "../session/stored-session.js";
import {
  type Compiled,
  Delegate,
  isTsJest,
  type Transformer,
  type TransformOptions,
} from "./jest-delegate.js";

/** What goes beside "schema-of/jest" in Jest's `transform`. */
interface JestOptions extends PluginOptions {
  /** The transformer that compiles the file once its schemas are in place, such as "@swc/jest". */
  use: string;
  /** That transformer's own options. */
  options?: object;
}

/** One Jest process's session, and the fingerprint of each file that Jest may hold in memory. */
class Rewriter {
  private readonly served = new Map<string, string>();

  constructor(private readonly session: StoredSession) {}

  transform(path: string, text: string): Transformed {
    const transformed = this.session.transform(path, text);
    this.served.set(path, keyOf(transformed));
    return transformed;
  }

  /** In watch mode Jest keeps a file's output until the file's time changes, and does not ask for its key. */
  refresh(): void {
    this.session.refresh();
    for (const [path, key] of this.served) {
      if (!isFile(path)) this.served.delete(path);
      else if (keyOf(this.transform(path, readFileSync(path, "utf8"))) !== key)
        utimesSync(path, new Date(), new Date());
    }
  }
}

function keyOf({ rewrite, diagnostics }: Transformed): string {
  return rewrite?.fingerprint ?? diagnostics.map(({ message }) => message).join();
}

/** Jest names files and folders after a key, on disks that may ignore case. */
function hexOf(parts: unknown): string {
  return Buffer.from(digest(JSON.stringify(parts)), "base64url").toString("hex");
}

const rewriters = new Map<string, Rewriter>();

/** Jest calls this before each test file. */
async function createTransformer(given: JestOptions | undefined): Promise<Transformer> {
  const { use, options: theirs = {}, ...ours } = given ?? ({} as JestOptions);
  if (typeof use !== "string") {
    const example = '["schema-of/jest", { use: "@swc/jest" }]';
    fail(Code.badOption, `schema-of/jest needs the transformer that compiles your files, as in ${example}.`);
  }
  const delegate = new Delegate(use, theirs);
  const likelyInner = await delegate.prepare();
  if (process.argv.some((flag) => /^--watch(?:-?all)?(?:=true)?$/i.test(flag)))
    for (const rewriter of rewriters.values()) rewriter.refresh();

  function prepare(text: string, path: string, options: TransformOptions) {
    const root = options.config.rootDir;
    const inner = delegate.at(root);
    transformer.canInstrument = inner.canInstrument;
    // ts-jest checks the types of the text that it is handed.
    const settings = { root, keepsTypes: isTsJest(inner) };
    const create = () => new Rewriter(new StoredSession(ours, settings));
    const transformed = remember(rewriters, JSON.stringify([ours, settings]), create).transform(path, text);
    const code = transformed.rewrite ? codeOf(transformed.rewrite) : text;
    // The key covers the rewritten text, so a cached file is used only if its schemas are the same.
    const ownKey = [VERSION, text, code, keyOf(transformed), path, options.configString, options.instrument];
    const handedOn = [code, path, { ...options, transformerConfig: theirs }] as const;
    return { inner, transformed, handedOn, keyWith: (theirKey: unknown) => hexOf([ownKey, theirKey]) };
  }

  function prepareToCompile(...file: Parameters<typeof prepare>) {
    const prepared = prepare(...file);
    const { inner, transformed, handedOn } = prepared;
    report(transformed);
    // The first time that ts-jest is handed a file outside its program, it compiles the one on disk.
    if (transformed.rewrite && isTsJest(inner)) inner.process!(...handedOn);
    return prepared;
  }

  const transformer: Transformer = {
    getCacheKey(...file) {
      const { inner, handedOn, keyWith } = prepare(...file);
      return keyWith(inner.getCacheKey?.(...handedOn));
    },
    async getCacheKeyAsync(...file) {
      const { inner, handedOn, keyWith } = prepare(...file);
      return keyWith((await inner.getCacheKeyAsync?.(...handedOn)) ?? inner.getCacheKey?.(...handedOn));
    },
    process(...file) {
      const { inner, transformed, handedOn } = prepareToCompile(...file);
      if (!inner.process) fail(Code.badOption, `"${use}" works only asynchronously, so only for ES modules.`);
      return mappedToSource(inner.process(...handedOn), transformed.rewrite);
    },
    async processAsync(...file) {
      const { inner, transformed, handedOn } = prepareToCompile(...file);
      const compiled = (await inner.processAsync?.(...handedOn)) ?? inner.process!(...handedOn);
      return mappedToSource(compiled, transformed.rewrite);
    },
  };
  // Jest takes the synchronous way wherever it is offered.
  if (likelyInner && !likelyInner.process) delete transformer.process;
  return transformer;
}

/** The delegate's source map leads into the rewritten text, and an inline snapshot needs its true column. */
function mappedToSource(compiled: Compiled, rewrite: Rewrite | undefined): Compiled {
  if (!rewrite) return compiled;
  const { code, map } = compiled;
  const [source, script] = [new SplicedText(rewrite.source, rewrite.splices), new SplicedText(code, [])];
  const move = (json: string) => moveSourceMap(json, source, script);
  const json = typeof map === "string" ? map : map && JSON.stringify(map);
  return { ...compiled, code: changeInlineMap(code, move), map: json && move(json) };
}

/** For Jest's `dependencyExtractor`: counts `import type` too, so that `--watch` runs the tests behind a type. */
function extract(code: string, _path: string, usual: (code: string) => Set<string>): Set<string> {
  return usual(code.replace(/\b(import|export)\s+type\b/g, "$1"));
}

/** Jest extracts the dependencies again when this changes. */
const getCacheKey = (): string => `schema-of ${VERSION}`;

const entry: WithDefault<{
  createTransformer: typeof createTransformer;
  extract: typeof extract;
  getCacheKey: typeof getCacheKey;
}> = asEntry({ createTransformer, extract, getCacheKey });
export = entry;

// For an `import`, Node finds the names of a CommonJS module by looking for such lines in its text.
exports.createTransformer = createTransformer;
exports.extract = extract;
exports.getCacheKey = getCacheKey;
