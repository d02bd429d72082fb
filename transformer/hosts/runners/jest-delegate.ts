// The transformer that `schema-of/jest` hands each file on to.
import { createRequire } from "node:module";
import { join } from "node:path";
import { Code, fail } from "../../diagnostics.js";
import { remember } from "../../memoize.js";
import { attempt } from "../project/paths.js";

export interface TransformOptions {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
}

export type TransformStep<Result> = (text: string, path: string, options: TransformOptions) => Result;

export interface Compiled {
  code: string;
  map?: string | object | null;
}

export interface Transformer {
  canInstrument?: boolean;
  getCacheKey?: TransformStep<string>;
  getCacheKeyAsync?: TransformStep<Promise<string>>;
  process?: TransformStep<Compiled>;
  processAsync?: TransformStep<Promise<Compiled>>;
}

type TransformerModule = Transformer & {
  createTransformer?(options: object): Transformer | Promise<Transformer>;
};

/** Jest tells its `rootDir` only with the first file, when it is too late to wait for a transformer. */
export class Delegate {
  private readonly byPath = new Map<string, Transformer | Promise<Transformer>>();
  private readonly byRoot = new Map<string, Transformer>();

  constructor(
    private readonly name: string,
    private readonly options: object,
  ) {}

  /** Waits for the transformer that is found from the working directory, which is usually the `rootDir`. */
  async prepare(): Promise<Transformer | undefined> {
    const path = this.resolveFrom(process.cwd());
    return path ? this.byPath.set(path, await this.create(path)).get(path) : undefined;
  }

  at(rootDir: string): Transformer {
    return remember(this.byRoot, rootDir, () => {
      const { name } = this;
      const path =
        this.resolveFrom(rootDir) ??
        this.resolveFrom(process.cwd()) ??
        fail(Code.badOption, `schema-of/jest cannot find "${name}". Run: npm install --save-dev ${name}`);
      const transformer = remember(this.byPath, path, () => this.create(path));
      if (!(transformer instanceof Promise)) return transformer;
      const cure = `Write use: require.resolve("${name}").`;
      return fail(Code.badOption, `"${name}" starts asynchronously, so it must be found up front. ${cure}`);
    });
  }

  /** From a folder, or else from Jest, which brings babel-jest with it. */
  private resolveFrom(folder: string): string | undefined {
    const name = this.name.replace("<rootDir>", () => folder);
    const from = (file: string | undefined) => file && attempt(() => createRequire(file).resolve(name));
    const own = from(join(folder, "package.json"));
    if (own || name.startsWith(".")) return own;
    return (
      from(__filename) ?? from(Object.keys(require.cache).find((it) => /[\\/]jest-config[\\/]/.test(it)))
    );
  }

  private create(path: string): Transformer | Promise<Transformer> {
    const loaded = require(path) as TransformerModule & { default?: TransformerModule };
    const module = loaded.default ?? loaded;
    return module.createTransformer?.(this.options) ?? module;
  }
}

/** Whether this is ts-jest under any name, or a preset's subclass of it. */
export function isTsJest(transformer: Transformer): boolean {
  return "_configsFor" in transformer;
}
