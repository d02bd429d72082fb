import type * as ts from "typescript";
import { latestAfter } from "./hosts/plugin/builder.js";
import { entryOf, type Extras, hostOf } from "./hosts/plugin/host.js";
import { transformFor } from "./hosts/plugin/transform.js";
import { asEntry, type WithDefault } from "./hosts/session/options.js";

type Factory = ts.TransformerFactory<ts.SourceFile>;

/** The tsconfig plugin, as ts-patch and ttypescript call it. */
function transformer(program: ts.Program, options?: object, extras?: Extras): Factory;
/** For a host that takes transformers itself. `getProgram` gives the program of the current build. */
function transformer(program: ts.Program, getProgram: (() => ts.Program | undefined) | undefined): Factory;
function transformer(program: ts.Program, ...rest: unknown[]): Factory | ts.Program {
  // An entry with `transformProgram` is called with the compiler host first.
  if (rest.length === 3) return withTransformer(program, rest[1] as object, rest[2] as Extras);
  const [given, extras] = rest as [object | (() => ts.Program | undefined) | undefined, Extras | undefined];
  const host = hostOf(program, extras);
  const current = () => {
    // Some watchers keep a transformer, and even its `getProgram`, from their first build.
    const latest = latestAfter((typeof given === "function" && given()) || program);
    return transformFor(host, latest, typeof given === "object" ? given : entryOf(latest));
  };
  // An incremental build must be joined now, even if this emit turns out to have no use for a transformer.
  current();
  return (context) => {
    const transform = current();
    return (file) => transform(context, file);
  };
}

/** Only this way does ts-patch call a plugin before the compiler has decided what to emit. */
function withTransformer(program: ts.Program, entry: object, extras: Extras): ts.Program {
  const host = hostOf(program, extras);
  const { forceEmitAfterPlainBuild } =
    require("./hosts/plugin/incremental.js") as typeof import("./hosts/plugin/incremental.js");
  if (host.isCommandLine) forceEmitAfterPlainBuild(host, program);
  const { emit } = program;
  program.emit = (file, write, token, onlyDeclarations, others, ...rest) => {
    const before = [transformer(program, entry, extras), ...(others?.before ?? [])];
    return emit(file, write, token, onlyDeclarations, { ...others, before }, ...rest);
  };
  return program;
}

const plugin: WithDefault<typeof transformer> = asEntry(transformer);
export = plugin;
