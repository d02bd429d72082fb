import type * as ts from "typescript";

/** The checker methods that every compiler from 4.9 to 7 has, with one meaning. */
export type CommonChecker = Pick<
  ts.TypeChecker,
  | "getAliasedSymbol"
  | "getAnyType"
  | "getAwaitedType"
  | "getBaseConstraintOfType"
  | "getBooleanType"
  | "getConstantValue"
  | "getContextualType"
  | "getDeclaredTypeOfSymbol"
  | "getExportsOfModule"
  | "getNullType"
  | "getNumberType"
  | "getPropertiesOfType"
  | "getPropertyOfType"
  | "getResolvedSignature"
  | "getReturnTypeOfSignature"
  | "getRootSymbols"
  | "getSignaturesOfType"
  | "getStringType"
  | "getSymbolAtLocation"
  | "getTypeArguments"
  | "getTypeAtLocation"
  | "getTypeFromTypeNode"
  | "getTypeOfSymbol"
  | "getUndefinedType"
  | "isTypeAssignableTo"
  | "typeToString"
>;

export type Enums = Pick<
  typeof ts,
  "SyntaxKind" | "TypeFlags" | "SymbolFlags" | "ObjectFlags" | "ElementFlags" | "SignatureKind"
>;

/** `library` is the compiler's own `lib.*.d.ts`. */
export type Origin = "own" | "dependency" | "library";

export interface IndexSignature {
  key: ts.Type;
  value: ts.Type;
  declaration: ts.Node | undefined;
}

/**
 * Everything that differs between compilers. Version 7's syntax trees have the classic field names,
 * so both are read under the classic typings; only the numbers behind the enums differ.
 */
export interface Adapter extends Enums {
  checker: CommonChecker;
  strictNullChecks: boolean;
  /** Whether the compiler keeps imports that nothing uses. */
  keepsUnusedImports: boolean;
  /** The declaration files that the project's build writes, if any. */
  declarationOutput: "none" | "with comments" | "without comments";

  /** Every file of the program but the compiler's own library. */
  fileNames(): readonly string[];
  file(name: string): ts.SourceFile | undefined;
  /** A file's text, without the cost of its syntax tree. */
  textOf(name: string): string;
  originOf(file: ts.SourceFile): Origin;
  forEachChild(node: ts.Node, visit: (child: ts.Node) => void): void;
  hasQuestionMark(member: ts.Node): boolean;
  /** A second program with other texts for some files, and with `globals` declared. It shares all other files. */
  withTexts(texts: ReadonlyMap<string, string>, globals: string): Adapter;

  /** A hint that a type node will be mapped soon, for a compiler that answers faster in batches. */
  expect?(typeNode: ts.Node): void;
  resolveName(name: string, location: ts.Node, meaning: ts.SymbolFlags): ts.Symbol | undefined;
  declarationsOf(symbol: ts.Symbol): readonly ts.Node[];
  typesOfSymbols(symbols: readonly ts.Symbol[]): readonly ts.Type[];
  typesOfExpressions(nodes: readonly ts.Node[]): readonly ts.Type[];

  symbolOf(type: ts.Type): ts.Symbol | undefined;
  aliasOf(type: ts.Type): { symbol: ts.Symbol; typeArguments: readonly ts.Type[] } | undefined;
  /** The members of a union, the parts of an intersection, or the holes of a template. */
  partsOf(type: ts.Type): readonly ts.Type[];
  /** The generic behind an instance, or the operand of `Uppercase<…>`. */
  targetOf(type: ts.Type): ts.Type;
  /** The `T` of `NoInfer<T>`, which the checker calls a substitution type. */
  operandOfNoInfer(type: ts.Type): ts.Type;
  /** The `K` of a mapped type's `[P in K]`. */
  mappedKeysOf(type: ts.Type): ts.Type | undefined;
  /** Where each element of a generic tuple is named, if it is. */
  labeledElementsOf(target: ts.Type): readonly (ts.Node | undefined)[];
  basesOf(type: ts.Type): readonly ts.Type[];
  indexesOf(type: ts.Type): readonly IndexSignature[];
  literalOf(type: ts.Type): string | number | boolean | bigint;
  isEmptyIntersection(type: ts.Type): boolean;
  isUnresolved(type: ts.Type): boolean;

  parametersOf(signature: ts.Signature): readonly ts.Symbol[];
  declarationOfSignature(signature: ts.Signature): ts.Node | undefined;
  typeArgumentsOfCall(signature: ts.Signature): readonly ts.Type[];
}

export function isInPackage(fileName: string): boolean {
  return fileName.includes("/node_modules/");
}

export function compilerSettings(
  options: ts.CompilerOptions,
  strictByDefault: boolean,
): Pick<Adapter, "strictNullChecks" | "keepsUnusedImports" | "declarationOutput"> {
  const writesDeclarations = (options.declaration || options.composite) && !options.noEmit;
  return {
    strictNullChecks: options.strictNullChecks ?? options.strict ?? strictByDefault,
    keepsUnusedImports: Boolean(options.verbatimModuleSyntax || options.preserveValueImports),
    declarationOutput: !writesDeclarations
      ? "none"
      : options.removeComments
        ? "without comments"
        : "with comments",
  };
}
