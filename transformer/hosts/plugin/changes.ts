import { createHash } from "node:crypto";
import type * as ts from "typescript";
import { remember } from "../../memoize.js";

/** What a program's types were made from, by names that are the same in every checkout. */
export interface Snapshot {
  /** A digest of all that can change any schema at once. */
  shared: string;
  /** A digest of each file's text and of where its imports lead. */
  files: Record<string, string>;
}

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, 16);
}

/** Who imports whom in a program. A file's types can only come from what it imports, or from a global file. */
export class ImportGraph {
  readonly snapshot: Snapshot;
  private readonly importers = new Map<ts.SourceFile, ts.SourceFile[]>();
  private readonly globals: ReadonlySet<ts.SourceFile>;

  constructor(
    host: typeof ts,
    private readonly program: ts.Program,
    private readonly nameOf: (file: ts.SourceFile) => string,
    settings: string,
  ) {
    const all = program.getSourceFiles();
    const files: Snapshot["files"] = {};
    for (const file of all) {
      const imported = importsOf(program.getTypeChecker(), file);
      for (const target of imported) if (target) remember(this.importers, target, () => []).push(file);
      const targets = imported.map((target) => target && nameOf(target));
      files[nameOf(file)] = digestOfFile(file, `${file.impliedNodeFormat} ${targets.join()}`);
    }
    this.globals = new Set(all.filter((file) => isGlobal(host, file)));
    this.snapshot = { shared: digest(settings + [...this.globals].map(nameOf).join()), files };
  }

  /** The files whose types may differ from what they were. */
  affectedSince(before: Snapshot): ReadonlySet<ts.SourceFile> {
    const { snapshot, nameOf } = this;
    const all = this.program.getSourceFiles();
    if (before.shared !== snapshot.shared) return new Set(all);
    const affected = new Set(
      all.filter((file) => before.files[nameOf(file)] !== snapshot.files[nameOf(file)]),
    );
    for (const file of affected) {
      if (this.globals.has(file)) return new Set(all);
      for (const importer of this.importers.get(file) ?? []) affected.add(importer);
    }
    return affected;
  }

  /** Whether a file can change without touching any other. */
  isLeaf(file: ts.SourceFile): boolean {
    return !this.importers.has(file) && !this.globals.has(file);
  }
}

/** A watcher keeps the trees of unchanged files from one program to the next. */
const digests = new WeakMap<ts.SourceFile, { surroundings: string; digest: string }>();

function digestOfFile(file: ts.SourceFile, surroundings: string): string {
  if (digests.get(file)?.surroundings !== surroundings) {
    // A builder has hashed the text already.
    const { version = file.text } = file as { version?: string };
    digests.set(file, { surroundings, digest: digest(`${surroundings} ${version}`) });
  }
  return digests.get(file)!.digest;
}

function importsOf(checker: ts.TypeChecker, file: ts.SourceFile): (ts.SourceFile | undefined)[] {
  const { imports = [] } = file as { imports?: readonly ts.StringLiteralLike[] };
  return imports.map((name) => checker.getSymbolAtLocation(name)?.declarations?.[0]?.getSourceFile());
}

/** A script, or a module that adds to the global scope or to another module. */
function isGlobal(host: typeof ts, file: ts.SourceFile): boolean {
  if (file.fileName.endsWith(".json")) return false;
  const reachesOut = (statement: ts.Statement) =>
    host.isNamespaceExportDeclaration(statement) ||
    (host.isModuleDeclaration(statement) &&
      (host.isStringLiteral(statement.name) || statement.name.text === "global"));
  return !host.isExternalModule(file) || file.statements.some(reachesOut);
}
