import type * as ts from "typescript";
import { type Adapter, compilerSettings, isInPackage } from "./adapter.js";
import { type Compiler, createCompiler } from "./port.js";

/** The port on TypeScript 4.9 to 6. `host` is the compiler instance that made `program`. */
export function classicCompiler(host: typeof ts, program: ts.Program): Compiler {
  return createCompiler(classicAdapter(host, program));
}

function classicAdapter(host: typeof ts, program: ts.Program): Adapter {
  const checker = program.getTypeChecker();
  const { SyntaxKind, TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SignatureKind } = host;
  const intrinsicName = (type: ts.Type) => (type as { intrinsicName?: string }).intrinsicName;

  return {
    ...{ SyntaxKind, TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SignatureKind },
    ...compilerSettings(program.getCompilerOptions(), parseInt(host.version) >= 6),
    checker,

    fileNames: () =>
      program
        .getSourceFiles()
        .filter((file) => !program.isSourceFileDefaultLibrary(file))
        .map((file) => file.fileName),
    file: (name) => program.getSourceFile(name),
    textOf: (name) => program.getSourceFile(name)?.text ?? "",
    originOf(file) {
      if (program.isSourceFileDefaultLibrary(file)) return "library";
      return program.isSourceFileFromExternalLibrary(file) || isInPackage(file.fileName)
        ? "dependency"
        : "own";
    },
    forEachChild: (node, visit) => host.forEachChild(node, (child) => void visit(child)),
    hasQuestionMark: (member) => (member as ts.PropertySignature).questionToken !== undefined,
    withTexts: (texts, globals) => classicAdapter(host, programWithTexts(host, program, texts, globals)),

    resolveName: (name, location, meaning) => checker.resolveName(name, location, meaning, false),
    declarationsOf: (symbol) => symbol.declarations ?? [],
    typesOfSymbols: (symbols) => symbols.map((symbol) => checker.getTypeOfSymbol(symbol)),
    typesOfExpressions: (nodes) => nodes.map((node) => checker.getTypeAtLocation(node)),

    symbolOf: (type) => type.symbol,
    aliasOf: (type) =>
      type.aliasSymbol && { symbol: type.aliasSymbol, typeArguments: type.aliasTypeArguments ?? [] },
    partsOf: (type) => (type as ts.UnionType).types,
    targetOf: (type) =>
      type.flags & TypeFlags.StringMapping
        ? (type as ts.StringMappingType).type
        : (type as ts.TypeReference).target,
    operandOfNoInfer: (type) => (type as ts.SubstitutionType).baseType,
    mappedKeysOf(type) {
      // No public method gives this; the checker notes it on the type while it resolves the members.
      checker.getPropertiesOfType(type);
      return (type as { constraintType?: ts.Type }).constraintType;
    },
    labeledElementsOf: (target) => (target as ts.TupleType).labeledElementDeclarations ?? [],
    basesOf: (type) => checker.getBaseTypes(type as ts.InterfaceType),
    indexesOf: (type) =>
      checker
        .getIndexInfosOfType(type)
        .map(({ keyType, type: value, declaration }) => ({ key: keyType, value, declaration })),
    literalOf(type) {
      if (type.flags & TypeFlags.BooleanLiteral) return intrinsicName(type) === "true";
      const { value } = type as ts.LiteralType;
      return typeof value === "object" ? BigInt(`${value.negative ? "-" : ""}${value.base10Value}`) : value;
    },
    isEmptyIntersection: (type) => checker.isTypeAssignableTo(type, checker.getNeverType()),
    isUnresolved: (type) => intrinsicName(type) === "error" || intrinsicName(type) === "unresolved",

    parametersOf: (signature) => signature.parameters,
    declarationOfSignature: (signature) => signature.declaration,
    typeArgumentsOfCall: (signature) =>
      checker.getTypeArgumentsForResolvedSignature?.(signature) ?? typeArgumentsInMapper(signature),
  };
}

/** The files of a program's first copy. Its other copies differ from that one in few files. */
const editedFiles = new WeakMap<ts.Program, Map<string, ts.SourceFile>>();

function programWithTexts(
  host: typeof ts,
  program: ts.Program,
  given: ReadonlyMap<string, string>,
  globals: string,
): ts.Program {
  // With the same files and imports as before, the compiler resolves no module again and reads no disk.
  const [library] = program
    .getSourceFiles()
    .filter((file) => program.isSourceFileDefaultLibrary(file))
    .sort((a, b) => a.text.length - b.text.length);
  const texts = new Map(library ? [...given, [library.fileName, library.text + globals]] : given);
  const edited = editedFiles.get(program) ?? new Map<string, ts.SourceFile>();
  editedFiles.set(program, edited);
  const options = program.getCompilerOptions();
  const references = new Set(program.getResolvedProjectReferences());
  for (const project of references) for (const inner of project?.references ?? []) references.add(inner);

  const compilerHost: ts.CompilerHost = {
    ...host.createCompilerHost(options),
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getParsedCommandLine: (name) =>
      [...references].find((it) => it?.sourceFile.fileName === name)?.commandLine,
    getSourceFile(name, how) {
      const file = program.getSourceFile(name);
      // A package that is installed twice is parsed once, and its other copy redirects there.
      const { redirectInfo } = (file ?? {}) as { redirectInfo?: { unredirected: ts.SourceFile } };
      const text = file && !redirectInfo ? texts.get(file.fileName) : undefined;
      if (text === undefined) return redirectInfo?.unredirected ?? file;
      if (edited.get(name)?.text === text) return edited.get(name);
      const { impliedNodeFormat } = file!;
      const parsed = host.createSourceFile(
        name,
        text,
        typeof how === "object" ? { ...how, impliedNodeFormat } : how,
      );
      if (!edited.has(name)) edited.set(name, parsed);
      return parsed;
    },
  };
  const readsSources = [...references].some((project) =>
    project?.commandLine.fileNames.some((name) => program.getSourceFile(name)?.isDeclarationFile === false),
  );
  return host.createProgram({
    rootNames: program.getRootFileNames(),
    options,
    projectReferences: program.getProjectReferences(),
    host: Object.assign(compilerHost, { useSourceOfProjectReferenceRedirect: () => readsSources }),
    oldProgram: program,
  });
}

/** Older compilers have no public way to a call's inferred type arguments. */
function typeArgumentsInMapper(signature: ts.Signature): readonly ts.Type[] {
  const { mapper } = signature as { mapper?: { target?: ts.Type; targets?: ts.Type[] } };
  return mapper?.targets ?? (mapper?.target ? [mapper.target] : []);
}
