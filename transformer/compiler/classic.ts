import type * as ts from "typescript";
import { type Adapter, compilerSettings, isInPackage } from "./adapter.js";
import { type Compiler, createCompiler } from "./port.js";

/** The port on TypeScript 4.9 to 6. `host` is the compiler instance that made `program`. */
export function classicCompiler(host: typeof ts, program: ts.Program): Compiler {
  const checker = program.getTypeChecker();
  const { SyntaxKind, TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SignatureKind } = host;
  const intrinsicName = (type: ts.Type) => (type as { intrinsicName?: string }).intrinsicName;

  const adapter: Adapter = {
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
    mappedKeysOf(type) {
      // No public method gives this; the checker notes it on the type while it resolves the members.
      checker.getPropertiesOfType(type);
      return (type as { constraintType?: ts.Type }).constraintType;
    },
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
  return createCompiler(adapter);
}

/** Older compilers have no public way to a call's inferred type arguments. */
function typeArgumentsInMapper(signature: ts.Signature): readonly ts.Type[] {
  const { mapper } = signature as { mapper?: { target?: ts.Type; targets?: ts.Type[] } };
  return mapper?.targets ?? (mapper?.target ? [mapper.target] : []);
}
