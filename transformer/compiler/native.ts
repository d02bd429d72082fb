import { readFileSync } from "node:fs";
import type * as ts from "typescript";
import type * as native from "typescript-7/sync";
import { type Adapter, type CommonChecker, compilerSettings, type Enums, isInPackage } from "./adapter.js";
import { type Compiler, createCompiler } from "./port.js";

/** The modules `typescript/sync` and `typescript/ast` of the user's own compiler. */
export interface NativeModules {
  sync: typeof native;
  ast: { SyntaxKind: unknown };
}

/** Version 7's handles travel through the port under the classic typings, and are recast only here. */
function cast<To>(handle: unknown): To {
  return handle as To;
}

/** The port on TypeScript 7. `readText` gives a file's text as the project sees it. */
export function nativeCompiler(
  { sync, ast }: NativeModules,
  { program, checker }: native.Project,
  readText: (name: string) => string = (name) => readFileSync(name, "utf8"),
): Compiler {
  const { TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SignatureKind } = sync;
  const { SyntaxKind } = ast;
  const enums = cast<Enums>({ SyntaxKind, TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SignatureKind });
  const asType = cast<native.UnionType & native.TypeReference & native.LiteralType>;

  const adapter: Adapter = {
    ...enums,
    ...compilerSettings(cast(program.getCompilerOptions()), true),
    checker: cast<CommonChecker>(checker),

    fileNames: () => program.getSourceFileNames().filter((name) => !LIBRARY_FILE.test(name)),
    file: (name) => cast(program.getSourceFile(name)),
    textOf: readText,
    originOf(file) {
      if (program.isSourceFileDefaultLibrary(cast(file))) return "library";
      const external = isInPackage(file.fileName) || program.isSourceFileFromExternalLibrary(cast(file));
      return external ? "dependency" : "own";
    },
    forEachChild: (node, visit) => node.forEachChild((child) => void visit(child)),
    hasQuestionMark(member) {
      const { postfixToken, questionToken } = cast<{ postfixToken?: ts.Node; questionToken?: ts.Node }>(
        member,
      );
      return (postfixToken ?? questionToken)?.kind === enums.SyntaxKind.QuestionToken;
    },

    resolveName: (name, location, meaning) => cast(checker.resolveName(name, cast(meaning), cast(location))),
    declarationsOf: (symbol) =>
      cast(cast<native.Symbol>(symbol).declarations.flatMap((handle) => handle.resolve() ?? [])),
    // Every question is a round trip, so lists go in one request.
    typesOfSymbols: (symbols) =>
      symbols.length === 0 ? [] : cast(checker.getTypeOfSymbol(cast<native.Symbol[]>(symbols))),
    typesOfExpressions: (nodes) =>
      nodes.length === 0 ? [] : cast(checker.getTypeAtLocation(cast<[]>(nodes))),

    symbolOf: (type) => cast(asType(type).getSymbol()),
    aliasOf(type) {
      const symbol = asType(type).getAliasSymbol();
      return symbol && cast({ symbol, typeArguments: asType(type).getAliasTypeArguments() });
    },
    partsOf: (type) => cast(asType(type).getTypes()),
    targetOf: (type) => cast(asType(type).getTarget()),
    mappedKeysOf: (type) => cast(cast<native.MappedType>(type).getConstraintType()),
    basesOf: (type) => cast(asType(type).getBaseTypes() ?? []),
    indexesOf: (type) =>
      asType(type)
        .getIndexInfos()
        .map(({ keyType, valueType, declaration }) =>
          cast({ key: keyType, value: valueType, declaration: declaration?.resolve() }),
        ),
    literalOf: (type) => asType(type).value,
    isUnresolved: (type) => asType(type).isErrorType(),

    parametersOf: (signature) => cast(cast<native.Signature>(signature).getParameters()),
    declarationOfSignature: (signature) => cast(cast<native.Signature>(signature).declaration?.resolve()),
    typeArgumentsOfCall: (signature) =>
      cast(checker.getTypeArgumentsForResolvedSignature(cast(signature)) ?? []),
  };
  return createCompiler(adapter);
}

const LIBRARY_FILE = /(?:^bundled:.*|\/@typescript\/[^/]+\/lib)\/lib\.[\w.]*d\.ts$/;
