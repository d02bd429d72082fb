import type * as ts from "typescript";
import { isInlined } from "../inlined.js";
import { lazy, memoize } from "../memoize.js";
import { type Call, callOf, referenceAround, valueMentionsOf } from "./mentions.js";
import type { Compiler, Node } from "./port.js";
import { unusedImports } from "./unused-imports.js";
import { wrapperCallFinder } from "./wrappers/calls.js";
import type { UnservedWrapper } from "./wrappers/values.js";

export type { Call };
export type StubName = "schemaOf" | "schemasOf" | "guardOf";
export type ToolStubName = "toolOf" | "toolsOf";
type AnyStubName = StubName | ToolStubName;

/** What a file does with the stubs, and with functions that take a schema. */
export interface Uses {
  stubCalls: { name: StubName; call: ts.CallExpression }[];
  toolCalls: { name: ToolStubName; call: ts.CallExpression }[];
  /** A stub that is mentioned as a value without being called. */
  escapes: { name: AnyStubName; node: Node }[];
  /** Calls of something with an `InjectSchema` parameter. */
  wrapperCalls: Call[];
  unserved: UnservedWrapper[];
  /** The imports that nothing needs once these calls or callees are gone. */
  unusedImports(gone: readonly Node[]): Node[];
}

export interface CallFinder {
  /** A quick look at a file's text, which can only err towards true. */
  mayHaveUses(text: string): boolean;
  usesIn(file: ts.SourceFile): Uses;
}

/** Only the files that declare the stubs have these in them, wherever they were installed or copied to. */
const SCHEMA_FILE_MARK = "declare const schemaOfKeywords: unique symbol";
const TOOL_FILE_MARK = "declare function toolsOf(toolObject: object, options?: ToolOptions, built?: never)";
const FILE_MARKS: Record<AnyStubName, string> = {
  schemaOf: SCHEMA_FILE_MARK,
  schemasOf: SCHEMA_FILE_MARK,
  guardOf: SCHEMA_FILE_MARK,
  toolOf: TOOL_FILE_MARK,
  toolsOf: TOOL_FILE_MARK,
};
const STUB_NAMES = Object.keys(FILE_MARKS) as AnyStubName[];

export function callFinder(compiler: Compiler): CallFinder {
  const { adapter } = compiler;
  const { SyntaxKind: Kind } = adapter;
  const stubNames = lazy(() => findStubNames(adapter.fileNames().map(adapter.textOf)));
  const mayNameStub = (text: string) => [...stubNames()].some((name) => text.includes(name));
  const wrappers = wrapperCallFinder(compiler);

  const stubOf = memoize((type: ts.Type): AnyStubName | undefined => {
    const symbol = adapter.symbolOf(type);
    const name = STUB_NAMES.find((it) => it === symbol?.escapedName);
    if (!name) return undefined;
    const [declaration] = adapter.declarationsOf(symbol!);
    return declaration && compiler.fileOf(declaration).text.includes(FILE_MARKS[name]) ? name : undefined;
  });

  /** Whether a reference only gives the stub a name, under which its calls are found in turn. */
  function isNaming(reference: Node): boolean {
    const { parent } = reference;
    if (parent.kind === Kind.ExportSpecifier || parent.kind === Kind.BindingElement) return true;
    return (
      (parent as ts.NamedDeclaration).name === reference && parent.kind !== Kind.ShorthandPropertyAssignment
    );
  }

  function usesIn(file: ts.SourceFile): Uses {
    const namesWrapper = wrappers.mayBeIn(file.text);
    const namesStub = mayNameStub(file.text);
    const uses: Uses = {
      stubCalls: [],
      toolCalls: [],
      escapes: [],
      wrapperCalls: namesWrapper ? wrappers.callsIn(file) : [],
      unserved: namesWrapper ? wrappers.unservedIn(file) : [],
      unusedImports: (gone) =>
        namesStub || gone.length > 0 ? unusedImports(compiler, file, gone, stubNames()) : [],
    };
    if (!namesStub) return uses;

    const references = valueMentionsOf(adapter, file, stubNames())
      .map((mention) => referenceAround(adapter, mention))
      .filter((reference) => !isNaming(reference));
    adapter.typesOfExpressions(references).forEach((type, at) => {
      const [name, node] = [stubOf(type), references[at]!];
      if (!name) return;
      const call = callOf(adapter, node);
      if (call?.kind !== Kind.CallExpression) uses.escapes.push({ name, node });
      else if (name === "toolOf" || name === "toolsOf") uses.toolCalls.push({ name, call });
      else uses.stubCalls.push({ name, call });
    });
    return uses;
  }

  // What looks like a call in the output of `schema-of inline` has its schema already.
  const mayHaveUses = (text: string) => (mayNameStub(text) || wrappers.mayBeIn(text)) && !isInlined(text);
  return { usesIn, mayHaveUses };
}

/** The names that the stubs may go by in a program. */
function findStubNames(allTexts: readonly string[]): Set<string> {
  const texts = allTexts.filter((text) => !text.includes(SCHEMA_FILE_MARK) && !text.includes(TOOL_FILE_MARK));
  const stubNames = new Set<string>(STUB_NAMES);
  const [gap, name] = ["(?:\\s|/\\*[^]*?\\*/|//.*)+", "[\\p{ID_Continue}$]+"];
  for (const known of stubNames) {
    // A default export has no name of its own, so each of its importers picks one.
    const before =
      known === "default"
        ? `(?:import|default${gap}as)${gap}`
        : `${known.replaceAll("$", "\\$")}(?:${gap}as${gap}|\\s*:\\s*)`;
    const renaming = new RegExp(`(?<![\\p{ID_Continue}$])${before}(${name})`, "gu");
    for (const text of texts) {
      if (known === "default" || text.includes(known))
        for (const match of text.matchAll(renaming)) stubNames.add(match[1]!);
    }
  }
  return stubNames;
}
