import { readFileSync, utimesSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { digest } from "../project/fingerprint.js";
import { isFile } from "../project/paths.js";
import { asEntry, type WithDefault, type PluginOptions } from "../session/options.js";
import { codeOf, codeOrThrow, type Transformed } from "../session/rewrite.js";
import { StoredSession } from "../session/stored-session.js";

/** What goes beside "schema-of/jest" in Jest's `transform`. */
interface JestOptions extends PluginOptions {
  /** The transformer that compiles the file once its schemas are in place, such as "@swc/jest". */
  use: string;
  /** That transformer's own options. */
  options?: object;
}

interface TransformOptions {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
}

type TransformStep<Result> = (text: string, path: string, options: TransformOptions) => Result;

interface Transformer {
  canInstrument?: boolean;
  getCacheKey?: TransformStep<string>;
  getCacheKeyAsync?: TransformStep<Promise<string>>;
  process?: TransformStep<unknown>;
  processAsync?: TransformStep<Promise<unknown>>;
}

type TransformerModule = Transformer & {
  createTransformer?(options: object): Transformer | Promise<Transformer>;
};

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
function hexOf(text: string): string {
  return Buffer.from(digest(text), "base64url").toString("hex");
}

const rewriters = new Map<string, Rewriter>();

/** Jest calls this before each test file. */
async function createTransformer(given: JestOptions | undefined): Promise<Transformer> {
  const { use, options: theirs = {}, ...ours } = given ?? ({} as JestOptions);
  if (typeof use !== "string") {
    const example = '["schema-of/jest", { use: "@swc/jest" }]';
    fail(Code.badOption, `schema-of/jest needs the transformer that compiles your files, as in ${example}.`);
  }
  const module = load(use);
  const inner = (await module.createTransformer?.(theirs)) ?? module;
  if (process.argv.some((flag) => /^--watch(?:-?all)?(?:=true)?$/i.test(flag)))
    for (const rewriter of rewriters.values()) rewriter.refresh();

  const transform: TransformStep<Transformed> = (text, path, { config: { rootDir: root } }) => {
    // ts-jest checks the types of the text that it is handed.
    const settings = { root, keepsTypes: use.includes("ts-jest") };
    const create = () => new Rewriter(new StoredSession(ours, settings));
    return remember(rewriters, JSON.stringify([ours, settings]), create).transform(path, text);
  };
  const withTheirOptions = (options: TransformOptions) => ({ ...options, transformerConfig: theirs });

  /** The key covers the rewritten text, so a cached file is used only if its schemas are the same. */
  function keyParts(...[text, path, options]: Parameters<TransformStep<unknown>>) {
    const transformed = transform(text, path, options);
    const code = transformed.rewrite ? codeOf(transformed.rewrite) : text;
    const ownKey = JSON.stringify([code, keyOf(transformed), path, options.configString, options.instrument]);
    return { ownKey, forInner: [code, path, withTheirOptions(options)] as const };
  }
  const delegate = <Result>(step: TransformStep<Result> | undefined): TransformStep<Result> | undefined =>
    step &&
    ((text, path, options) =>
      step.call(inner, codeOrThrow(transform(text, path, options)) ?? text, path, withTheirOptions(options)));

  return {
    canInstrument: inner.canInstrument,
    getCacheKey(...given) {
      const { ownKey, forInner } = keyParts(...given);
      return hexOf(ownKey + inner.getCacheKey?.(...forInner));
    },
    async getCacheKeyAsync(...given) {
      const { ownKey, forInner } = keyParts(...given);
      const theirKey = (await inner.getCacheKeyAsync?.(...forInner)) ?? inner.getCacheKey?.(...forInner);
      return hexOf(ownKey + theirKey);
    },
    process: delegate(inner.process),
    processAsync: delegate(inner.processAsync),
  };
}

/** From the project, or else from Jest, which brings babel-jest with it. */
function load(name: string): TransformerModule {
  const jestConfig = Object.keys(require.cache).find((file) => /[\\/]jest-config[\\/]/.test(file));
  for (const from of [join(process.cwd(), "package.json"), __filename, jestConfig ?? __filename]) {
    const require = createRequire(from);
    try {
      require.resolve(name);
    } catch {
      continue;
    }
    const module = require(name) as TransformerModule & { default?: TransformerModule };
    return module.default ?? module;
  }
  return fail(Code.badOption, `schema-of/jest cannot find "${name}". Run: npm install --save-dev ${name}`);
}

/** For Jest's `dependencyExtractor`: counts `import type` too, so that `--watch` runs the tests behind a type. */
function extract(code: string, _path: string, usual: (code: string) => Set<string>): Set<string> {
  return usual(code.replace(/\b(import|export)\s+type\b/g, "$1"));
}

const transformer: WithDefault<{ createTransformer: typeof createTransformer; extract: typeof extract }> =
  asEntry({
    createTransformer,
    extract,
  });
export = transformer;

// For an `import`, Node finds the names of a CommonJS module by looking for such lines in its text.
exports.createTransformer = createTransformer;
exports.extract = extract;
