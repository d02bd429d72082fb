// Functions as values: their parameters, their results, and the declarations that name and document them.
import type * as ts from "typescript";
import { type Adapter, isInPackage } from "./adapter.js";
import type { ConstantReader } from "./constants.js";
import type { DeclarationReader } from "./declarations.js";
import type { Member, MemberReader } from "./members.js";
import type { ShapeReader } from "./shapes.js";
import type { SourceReader } from "./source.js";
import { identifierText, type SyntaxReader } from "./syntax.js";

type Node = ts.Node;
type Type = ts.Type;

/** One way to call a function. */
export interface Signature {
  node: Node | undefined;
  isGeneric: boolean;
  /** Whether it declares a `this` that is not `void`. */
  needsThis: boolean;
  /** A rest parameter of a tuple type gives one for each element. */
  parameters: Parameter[];
  result: Type;
  /** The result, once a promise of it has settled. */
  awaited: Type;
}

export interface Parameter {
  type: Type;
  node: Node | undefined;
  presence: "required" | "optional" | "rest";
}

/** A name that a parameter or its pattern binds, with the value that it has if it is left out. */
export interface Binding {
  name: string | undefined;
  initializer: Node | undefined;
}

export interface FunctionReader {
  typeOfExpression(expression: Node): Type;
  /** Several for an overloaded function. */
  callSignaturesOf(type: Type): Signature[];
  /** The declarations that a function goes through from an expression or a member to its code, nearest first. */
  declarationsBehind(start: Node): Node[];
  /** A function's node, after the variable or the member that it is the value of. */
  withHolder(node: Node): Node[];
  isExportSpecifier(node: Node): boolean;
  isRestParameter(node: Node): boolean;
  /** The name under which a declaration gives a function. A parameter's is none, as it could hold any. */
  functionNameOf(declaration: Node): string | undefined;
  /** Where the doc comment of a declaration stands, which for a variable is its statement. */
  commentHolderOf(declaration: Node): Node;
  /** A function's written parameters, less `this`. Other declarations have none. */
  parameterNodesOf(declaration: Node): Node[] | undefined;
  bindingOf(parameter: Node): Binding;
  /** The members that a parameter's `{ … }` pattern takes out. */
  destructuredBy(parameter: Node): Binding[];
  /** Whether an expression takes a method off its object, which it may need as `this`. */
  detachesMethod(expression: Node): boolean;
  /** Whether a member is code of its object, and no callback that the object was handed. */
  isOwnCode(member: Member): boolean;
  /** Whether a declaration is the user's, in this project or in another of its workspace. */
  isInWorkspace(declaration: Node): boolean;
}

type Port = SourceReader & SyntaxReader & DeclarationReader & ShapeReader & MemberReader & ConstantReader;

export function functionReader(adapter: Adapter, port: Port): FunctionReader {
  const { SyntaxKind: Kind, checker } = adapter;
  const TRANSPARENT = new Set([
    ...[Kind.ParenthesizedExpression, Kind.AsExpression, Kind.SatisfiesExpression, Kind.NonNullExpression],
    Kind.ExpressionWithTypeArguments,
  ]);
  const METHODS = new Set([Kind.MethodDeclaration, Kind.MethodSignature]);
  const HOLDERS = new Set([Kind.VariableDeclaration, Kind.PropertyDeclaration, Kind.PropertyAssignment]);

  function bare(expression: Node): Node {
    while (TRANSPARENT.has(expression.kind)) expression = (expression as ts.AsExpression).expression;
    return expression;
  }

  function parameterOf(type: Type, node: Node | undefined): Parameter {
    const { dotDotDotToken, initializer } = (node ?? {}) as Partial<ts.ParameterDeclaration>;
    const isOptional = initializer !== undefined || (node !== undefined && adapter.hasQuestionMark(node));
    return { type, node, presence: dotDotDotToken ? "rest" : isOptional ? "optional" : "required" };
  }

  /** `(...args: Parameters<F>)` has the parameters of `F`. */
  function expanded(parameter: Parameter): Parameter[] {
    const shape = port.shapeOf(parameter.type);
    const isFixed = shape.kind === "tuple" && shape.elements.every(({ presence }) => presence !== "rest");
    if (parameter.presence !== "rest" || !isFixed) return [parameter];
    const nodes = adapter.labeledElementsOf(adapter.targetOf(parameter.type));
    return shape.elements.map(({ type, presence }, at) => ({
      type,
      node: nodes[at],
      presence: presence === "optional" ? presence : "required",
    }));
  }

  function read(signature: ts.Signature): Signature {
    const symbols = adapter.parametersOf(signature);
    const parameters = adapter
      .typesOfSymbols(symbols)
      .flatMap((type, at) => expanded(parameterOf(type, adapter.declarationsOf(symbols[at]!)[0])));
    const result = checker.getReturnTypeOfSignature(signature);
    const node = adapter.declarationOfSignature(signature);
    const [first] = (node as ts.SignatureDeclaration | undefined)?.parameters ?? [];
    return {
      node,
      needsThis: plainNameOf(first?.name) === "this" && first!.type?.kind !== Kind.VoidKeyword,
      isGeneric: Boolean(signature.typeParameters?.length),
      parameters,
      result,
      awaited: checker.getAwaitedType(result) ?? result,
    };
  }

  /** What a name, an alias or a declaration stands for directly. */
  function stepFrom(node: Node): Node | undefined {
    const { name, initializer, expression } = node as ts.VariableDeclaration & ts.CallExpression;
    if (HOLDERS.has(node.kind)) return initializer && bare(initializer);
    switch (node.kind) {
      case Kind.Identifier:
      case Kind.PropertyAccessExpression:
        return port.valueDeclarationsOf(node)[0];
      case Kind.ShorthandPropertyAssignment:
      case Kind.ExportSpecifier:
        return name;
      case Kind.ExportAssignment:
        return bare(expression);
      case Kind.CallExpression: {
        const callee = expression as ts.PropertyAccessExpression;
        const isBind =
          callee.kind === Kind.PropertyAccessExpression && identifierText(callee.name) === "bind";
        return isBind && (node as ts.CallExpression).arguments.length === 1 ? callee.expression : undefined;
      }
      default:
        return undefined;
    }
  }

  function declarationsBehind(start: Node): Node[] {
    const way = new Set<Node>();
    for (let node: Node | undefined = bare(start); node && !way.has(node); node = stepFrom(node))
      way.add(node);
    const NO_DECLARATION = [Kind.Identifier, Kind.PropertyAccessExpression, Kind.CallExpression];
    return [...way].filter(({ kind }) => !NO_DECLARATION.includes(kind));
  }

  function plainNameOf(name: Node | undefined): string | undefined {
    const isPlain = name?.kind === Kind.Identifier || name?.kind === Kind.StringLiteral;
    return isPlain ? identifierText(name) : undefined;
  }

  function detachesMethod(expression: Node): boolean {
    const access = bare(expression);
    const isAccess = access.kind === Kind.PropertyAccessExpression;
    const [method] = isAccess ? port.valueDeclarationsOf(access) : [];
    if (!method || !METHODS.has(method.kind)) return false;
    const { body } = method as ts.MethodDeclaration;
    return !body || [Kind.ThisKeyword, Kind.SuperKeyword].some((it) => port.descendants(body, it).length > 0);
  }

  function isOwnCode({ kind, declarations }: Member): boolean {
    const isHandedIn = (node: Node) =>
      node.kind === Kind.Parameter ||
      (node.kind === Kind.PropertyDeclaration &&
        !port.hasInitializer(node) &&
        !port.fileOf(node).isDeclarationFile);
    return kind === "method" || (kind === "field" && !declarations.some(isHandedIn));
  }

  return {
    declarationsBehind,
    detachesMethod,
    isOwnCode,
    withHolder(node) {
      const { parent } = node;
      const isHeld = HOLDERS.has(parent.kind) || parent.kind === Kind.PropertySignature;
      return isHeld ? [parent, node] : [node];
    },
    isExportSpecifier: ({ kind }) => kind === Kind.ExportSpecifier,
    isRestParameter: (node) => (node as ts.ParameterDeclaration).dotDotDotToken !== undefined,
    typeOfExpression(expression) {
      const type = checker.getTypeAtLocation(expression);
      const isThis = bare(expression).kind === Kind.ThisKeyword;
      return (isThis && checker.getBaseConstraintOfType(type)) || type;
    },
    callSignaturesOf: (type) => checker.getSignaturesOfType(type, adapter.SignatureKind.Call).map(read),
    functionNameOf: (node) =>
      node.kind === Kind.Parameter ? undefined : plainNameOf((node as ts.NamedDeclaration).name),
    commentHolderOf(node) {
      const list =
        node.kind === Kind.VariableDeclaration ? (node.parent as ts.VariableDeclarationList) : undefined;
      return list && [...list.declarations][0] === node ? list.parent : node;
    },
    parameterNodesOf(node) {
      const { parameters } = node as Partial<ts.SignatureDeclaration>;
      return parameters && [...parameters].filter(({ name }) => plainNameOf(name) !== "this");
    },
    bindingOf(node) {
      const { name, initializer } = node as ts.ParameterDeclaration;
      return { name: plainNameOf(name), initializer };
    },
    destructuredBy(node) {
      const { name } = node as ts.ParameterDeclaration;
      if (name.kind !== Kind.ObjectBindingPattern) return [];
      return [...name.elements].map(({ propertyName, name, initializer }) => ({
        name: plainNameOf(propertyName ?? name),
        initializer,
      }));
    },
    isInWorkspace: (node) => port.originOf(node) !== "library" && !isInPackage(port.fileOf(node).fileName),
  };
}
