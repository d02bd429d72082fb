import { readFileSync } from "node:fs";
import type * as ts from "typescript";
import type { Node as NativeNode } from "typescript-7/ast";
import type * as native from "typescript-7/sync";
import { type Adapter, type CommonChecker, compilerSettings, type Enums, isInPackage } from "../adapter.js";
import { type Compiler, createCompiler } from "../port.js";
import { ReadAhead } from "./read-ahead.js";

/** The modules `typescript/sync` and `typescript/ast` of the user's own compiler. */
export interface NativeModules {
  sync: typeof native;
  ast: { SyntaxKind: unknown };
}

/** Version 7's handles travel through the port under the classic typings, and are recast only here. */
function cast<To>(handle: unknown): To {
  return handle as To;
}

/** A project, with the snapshot that it is of. */
export interface OpenProject {
  snapshot: native.Snapshot;
  project: native.Project;
}

/** The port on TypeScript 7. `readText` gives a file's text as the project sees it. */
export function nativeCompiler(
  modules: NativeModules,
  api: native.API,
  opened: OpenProject,
  readText: (name: string) => string = (name) => readFileSync(name, "utf8"),
): Compiler {
  return createCompiler(nativeAdapter(modules, api, opened, readText));
}

/** A process serves one program at a time, so the copies of a new one take the place of the last one's. */
const lastCopies = new WeakMap<native.API, { of: OpenProject; copies: native.Snapshot[] }>();

function projectWithTexts(
  api: native.API,
  opened: OpenProject,
  texts: ReadonlyMap<string, string>,
  globals: string,
): OpenProject {
  const { snapshot, project } = opened;
  const { fileNames, options, projectReferences } = project.parsedCommandLine;
  const globalsFile = `${project.currentDirectory}/schema-of.brands.d.ts`;
  if (lastCopies.get(api)?.of !== opened) {
    lastCopies.get(api)?.copies.forEach((copy) => copy.dispose());
    lastCopies.set(api, { of: opened, copies: [] });
  }
  const copy = snapshot.update({
    fileSystem: { kind: "layer", files: Object.fromEntries([...texts, [globalsFile, globals]]) },
    createPrograms: [
      { rootFiles: [...fileNames, globalsFile], compilerOptions: options, options: { projectReferences } },
    ],
  });
  lastCopies.get(api)!.copies.push(copy);
  return { snapshot: copy, project: copy.getProject(copy.operation.createdPrograms![0]!.id)! };
}

function nativeAdapter(
  modules: NativeModules,
  api: native.API,
  opened: OpenProject,
  readText: (name: string) => string,
): Adapter {
  const { sync, ast } = modules;
  const { program, checker } = opened.project;
  const { TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SignatureKind } = sync;
  const { SyntaxKind } = ast;
  const enums = cast<Enums>({ SyntaxKind, TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SignatureKind });
  const asType = cast<native.UnionType & native.TypeReference & native.LiteralType>;

  const isInLibrary = ({ declarations: [first] }: native.Symbol) =>
    first !== undefined && LIBRARY_FILE.test(first.path);
  const ahead = new ReadAhead(enums, sync.all, api, checker, isInLibrary);

  /** A type's handle, with all that the port asks of it fetched at once. */
  function fetched(type: ts.Type): ReturnType<typeof asType> {
    if (ahead.isCompound(asType(type))) ahead.type.ask(asType(type));
    return asType(type);
  }

  const isPlainName = (node: ts.Node) =>
    node.kind === enums.SyntaxKind.Identifier && node.parent.kind === enums.SyntaxKind.TypeReference;
  const batched: Partial<CommonChecker> = {
    getAliasedSymbol: (symbol) => cast(ahead.aliasedSymbol.ask(cast(symbol))),
    getDeclaredTypeOfSymbol: (symbol) => cast(ahead.declaredType.ask(cast(symbol))),
    getSignaturesOfType: (type, kind) => cast(checker.getSignaturesOfType(fetched(type), cast(kind))),
    getSymbolAtLocation: (node) =>
      cast(
        isPlainName(node)
          ? ahead.symbolOfName.ask(node)
          : checker.getSymbolAtLocation(cast<NativeNode>(node)),
      ),
    getTypeArguments: (type) => cast(ahead.type.ask(asType(type)).typeArguments ?? []),
    getTypeFromTypeNode: (node) => cast(ahead.typeOfNode.ask(node)),
  };

  return {
    ...enums,
    ...compilerSettings(cast(program.getCompilerOptions()), true),
    checker: new Proxy(cast<CommonChecker>(checker), {
      get: (all, name: keyof CommonChecker) => batched[name] ?? all[name],
    }),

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
    withTexts: (texts, globals) =>
      nativeAdapter(
        modules,
        api,
        projectWithTexts(api, opened, texts, globals),
        (name) => texts.get(name) ?? readText(name),
      ),

    expect: (typeNode) => ahead.expectSyntax(typeNode),
    resolveName: (name, location, meaning) => cast(checker.resolveName(name, cast(meaning), cast(location))),
    declarationsOf: (symbol) =>
      cast(cast<native.Symbol>(symbol).declarations.flatMap((handle) => handle.resolve() ?? [])),
    typesOfSymbols: (symbols) => cast(ahead.typesOfSymbols(cast(symbols))),
    typesOfExpressions: (nodes) =>
      nodes.length === 0 ? [] : cast(checker.getTypeAtLocation(cast<[]>(nodes))),

    symbolOf: (type) => cast(fetched(type).getSymbol()),
    aliasOf(type) {
      const symbol = asType(type).getAliasSymbol();
      return symbol && cast({ symbol, typeArguments: asType(type).getAliasTypeArguments() });
    },
    partsOf: (type) => cast(fetched(type).getTypes()),
    targetOf: (type) => cast(fetched(type).getTarget()),
    operandOfNoInfer: (type) => cast(cast<native.SubstitutionType>(type).getBaseType()),
    mappedKeysOf: (type) => cast(cast<native.MappedType>(type).getConstraintType()),
    labeledElementsOf: (target) =>
      cast(
        cast<native.TupleType>(target).labeledElementDeclarations?.map((handle) => handle?.resolve()) ?? [],
      ),
    basesOf: (type) => cast(asType(type).getBaseTypes() ?? []),
    indexesOf: (type) =>
      asType(type)
        .getIndexInfos()
        .map(({ keyType, valueType, declaration }) =>
          cast({ key: keyType, value: valueType, declaration: declaration?.resolve() }),
        ),
    literalOf: (type) => asType(type).value,
    isEmptyIntersection: (type) => ahead.type.ask(asType(type)).isNever === true,
    isUnresolved: (type) => asType(type).isErrorType(),

    parametersOf: (signature) => cast(cast<native.Signature>(signature).getParameters()),
    declarationOfSignature: (signature) => cast(cast<native.Signature>(signature).declaration?.resolve()),
    typeArgumentsOfCall: (signature) =>
      cast(checker.getTypeArgumentsForResolvedSignature(cast(signature)) ?? []),
  };
}

const LIBRARY_FILE = /(?:^bundled:.*|\/@typescript\/[^/]+\/lib)\/lib\.[\w.]*d\.ts$/;
