// Which functions a call of `toolOf` or `toolsOf` exposes, and what their declarations say.
import type { Compiler, Copy, Member, Node, Signature, Type } from "../../compiler/port.js";
import { Code, fail } from "../../diagnostics.js";
import { inDeclaredOrder } from "../../mapper/order.js";
import type { DocumentedFunction } from "../../mapper/signatures.js";
import { readSignatureDoc, type SignatureDoc } from "../../mapper/tags/signature-doc.js";
import { labelOf } from "../inject.js";

export interface ToolFunction extends DocumentedFunction {
  name: string;
  description: string;
  /** The member that holds it. */
  key?: string;
}

/** A tool that is yet to be read, which may fail without stopping the others. */
export type ToolReader = () => ToolFunction;

/** `givenName` is the option `name`. */
export function functionAt(
  compiler: Compiler,
  expression: Node,
  givenName: string | undefined,
): ToolFunction {
  const label = labelOf(compiler, expression);
  const signature = soleSignature(compiler, compiler.typeOfExpression(expression), label);
  if (signature.needsThis || compiler.detachesMethod(expression))
    fail(
      Code.notATool,
      `${label} is a method, which would lose its "this". Write toolsOf on its object, or bind the method to it.`,
    );
  const own = declarationsOf(compiler, [expression], signature);
  const declarations = [...own, ...own.flatMap((node) => inheritedBy(compiler, node))];
  const name = givenName ?? declarations.map(compiler.functionNameOf).find(Boolean);
  if (name === undefined)
    fail(
      Code.notATool,
      `${label} has no declared name. Declare it as a function, or give the option "name".`,
    );
  const typeIn = (copy: Copy) => typeInCopy(copy, expression);
  return { ...documented(compiler, name, signature, declarations, typeIn), expression };
}

/** The public methods in the user's own declarations, in their order. */
export function methodsAt(compiler: Compiler, expression: Node): ToolReader[] {
  const label = labelOf(compiler, expression);
  const owner = compiler.typeOfExpression(expression);
  const isObject = compiler.intersectionParts(owner).every((it) => compiler.isKind(it, "object", "function"));
  if (!isObject)
    fail(
      Code.notATool,
      `toolsOf needs one known object, but ${label} is ${compiler.print(owner)}. Narrow its type.`,
    );

  const readers = inDeclaredOrder(compiler, compiler.membersOf(owner)).flatMap((member): ToolReader[] => {
    const declarations = exposedDeclarations(compiler, owner, member);
    if (!declarations) return [];
    const { name: key } = member;
    const name = (key === "default" && declarations.map(compiler.functionNameOf).findLast(Boolean)) || key;
    const typeIn = (copy: Copy) => {
      const itsOwner = typeInCopy(copy, expression);
      return itsOwner && copy.compiler.membersOf(itsOwner).find((it) => it.name === key)?.type;
    };
    const read = () =>
      documented(compiler, name, soleSignature(compiler, member.type, name), declarations, typeIn);
    return [() => ({ ...read(), key, expression })];
  });
  if (readers.length > 0) return readers;
  return fail(
    Code.notATool,
    `${label} has no public method that is declared in this project. Pass an instance of your class, ` +
      `an object of functions or a module's namespace.`,
  );
}

/** The language calls these by itself. */
const PROTOCOL = ["toString", "toLocaleString", "toJSON", "valueOf", "then"];

const HIDING_TAGS = ["hidden", "ignore", "internal", "private", "protected"];

/** `undefined` for a member that is no tool. */
function exposedDeclarations(compiler: Compiler, owner: Type, member: Member): Node[] | undefined {
  const isPublic = !member.modifiers.some((it) => it === "private" || it === "protected");
  const isOwn = member.declarations.length > 0 && member.declarations.every(compiler.isInWorkspace);
  if (!isPublic || !isOwn || !compiler.isOwnCode(member) || PROTOCOL.includes(member.name)) return undefined;
  const [signature] = signaturesOf(compiler, member.type);
  if (!signature) return undefined;

  const { extended, implemented } = overriddenBy(compiler, owner, member.name);
  if (!extended.every(compiler.isInWorkspace)) return undefined;
  const declarations = [
    ...declarationsOf(compiler, member.declarations, signature),
    ...extended,
    ...implemented,
  ];
  const isHidden = docsOf(compiler, declarations).some(({ own }) =>
    own.tags.some(({ name, text }) => HIDING_TAGS.includes(name) && text !== "false"),
  );
  // A module may hand on a package's function, which is as foreign as a base's method.
  const isReExport = member.declarations.some(compiler.isExportSpecifier);
  const isForeign = isReExport && !declarations.slice(0, 2).every(compiler.isInWorkspace);
  return isHidden || isForeign ? undefined : declarations;
}

/** The declarations of a member's name in all that a type extends, and in all that it implements. */
function overriddenBy(
  compiler: Compiler,
  owner: Type,
  name: string,
): { extended: Node[]; implemented: Node[] } {
  const ancestors = new Set(compiler.intersectionParts(owner));
  // A Set's iterator also yields what is added on the way.
  for (const type of ancestors)
    for (const base of compiler.basesOf(type).flatMap(compiler.intersectionParts)) ancestors.add(base);
  const contracts = [...ancestors].flatMap((type) => compiler.declarationOf(type)?.implemented ?? []);
  const declaredIn = (type: Type) =>
    compiler.membersOf(type).find((it) => it.name === name)?.declarations ?? [];
  return {
    extended: [...ancestors].flatMap(declaredIn),
    implemented: contracts.map(compiler.typeAt).flatMap(declaredIn),
  };
}

/** What a class's method overrides or implements. */
function inheritedBy(compiler: Compiler, method: Node): Node[] {
  const { node, isClass } = compiler.containerOf(method);
  const [owner, name] = [isClass && compiler.declarationOfNode(node), compiler.functionNameOf(method)];
  if (!owner || name === undefined) return [];
  const { extended, implemented } = overriddenBy(compiler, compiler.declaredType(owner), name);
  return [...extended, ...implemented];
}

/** A higher-order call such as `traced(book)` keeps the signature or the parameters of `book`, which lead to its comment. */
function declarationsOf(compiler: Compiler, starts: readonly Node[], signature: Signature): Node[] {
  const owners = signature.parameters.flatMap(({ node }) => node?.parent ?? []);
  const functions = [...owners, signature.node ?? []].flat().flatMap(compiler.withHolder);
  return [...new Set([...starts.flatMap(compiler.declarationsBehind), ...functions])];
}

function documented(
  compiler: Compiler,
  name: string,
  signature: Signature,
  declarations: readonly Node[],
  typeIn: (copy: Copy) => Type | undefined,
): Omit<ToolFunction, "expression"> {
  const lists = declarations.map((node) => compiler.parameterNodesOf(node) ?? []);
  // `bind` and its like may have taken parameters off the front.
  const isAligned = (list: Node[]) =>
    signature.parameters.every(({ node }, at) => !node || !list.includes(node) || list[at] === node);
  const parameterNodes = signature.parameters.map(({ node, presence }, at) => {
    const written = lists.filter(isAligned).flatMap((list) => list[at] ?? []);
    const alike = written.filter((it) => compiler.isRestParameter(it) === (presence === "rest"));
    return [...new Set(node ? [...alike, node] : alike)];
  });
  return {
    name,
    description:
      docsOf(compiler, declarations)
        .map((doc) => doc.own.about.description)
        .find(Boolean) ?? "",
    signature,
    commented: [...new Set(declarations.map(compiler.commentHolderOf))],
    parameterNodes,
    signatureIn(copy) {
      const type = typeIn(copy);
      return type && signaturesOf(copy.compiler, type)[0];
    },
  };
}

function docsOf(compiler: Compiler, declarations: readonly Node[]): SignatureDoc[] {
  return declarations.flatMap((node) => readSignatureDoc(compiler, compiler.commentHolderOf(node), {}) ?? []);
}

function typeInCopy(copy: Copy, expression: Node): Type | undefined {
  const node = copy.nodeFor(expression);
  return node && copy.compiler.typeOfExpression(node);
}

function signaturesOf(compiler: Compiler, type: Type): Signature[] {
  return compiler.valuesOf(type).flatMap(compiler.callSignaturesOf);
}

function soleSignature(compiler: Compiler, type: Type, label: string): Signature {
  const [signature, ...others] = signaturesOf(compiler, type);
  const refuse = (why: string) => fail(Code.notATool, `${label} cannot be a tool, since ${why}`);
  if (!signature)
    return refuse(`its type, ${compiler.print(type)}, has no signature. Pass a typed function.`);
  if (others.length > 0)
    refuse(
      "it has overloads, and a tool has one list of arguments. Call it from a function with one signature.",
    );
  if (signature.isGeneric)
    refuse("it is generic, and nothing binds its type parameters. Bind them, as in toolOf(find<User>).");
  return signature;
}
