import type * as ts from "typescript";
import { callOf, referenceAround, valueMentionsOf } from "../mentions.js";
import type { Compiler, Node, Type } from "../port.js";
import { slotsOf } from "../signatures.js";
import { identifierText } from "../syntax.js";

/** A wrapper that will be called where no call of it is written, so that the build can pass it no schema. */
export interface UnservedWrapper {
  node: Node;
  how: "callback" | "apply" | "element";
}

/** Looks at where a file mentions wrappers by these names without calling them. */
export function unservedWrappers(
  compiler: Compiler,
  file: ts.SourceFile,
  names: ReadonlySet<string>,
  isWrapper: (type: Type) => boolean,
): UnservedWrapper[] {
  const { adapter } = compiler;
  const { SyntaxKind: Kind, SignatureKind, checker } = adapter;
  const isSchema = (type: Type) =>
    compiler.unionMembers(type).some((it) => checker.getPropertyOfType(it, "~type"));

  /** `list` is the second argument of `apply`. */
  function holdsSchema(list: Node | undefined): boolean {
    const shape = list && compiler.shapeOf(checker.getTypeAtLocation(list));
    return shape?.kind === "tuple" && shape.elements.some(({ type }) => isSchema(type));
  }

  function howUnserved(node: Node): UnservedWrapper["how"] | undefined {
    const { parent } = node;
    if (parent.kind === Kind.JsxOpeningElement || parent.kind === Kind.JsxSelfClosingElement)
      return "element";
    if (parent.kind === Kind.PropertyAccessExpression) {
      const call =
        identifierText((parent as ts.PropertyAccessExpression).name) === "apply" && callOf(adapter, parent);
      return call && !holdsSchema([...(call.arguments ?? [])][1]) ? "apply" : undefined;
    }
    const call = parent as ts.CallExpression;
    if (
      parent.kind === Kind.CallExpression &&
      ["Reflect.apply", "Reflect.construct"].includes(compiler.textOf(call.expression))
    )
      return holdsSchema([...call.arguments].at(-1)) ? undefined : "apply";

    // Whoever takes it for a function without such a parameter will call it without one.
    const expected = checker.getContextualType(node as ts.Expression);
    const signatures = (expected ? compiler.unionMembers(expected) : []).flatMap((type) =>
      [SignatureKind.Call, SignatureKind.Construct].flatMap((kind) =>
        checker.getSignaturesOfType(type, kind),
      ),
    );
    const takesOne = (signature: ts.Signature) =>
      slotsOf(compiler, signature).some(({ type }) => isSchema(type));
    return signatures.length > 0 && !signatures.some(takesOne) ? "callback" : undefined;
  }

  const values = valueMentionsOf(adapter, file, names)
    .map((mention) => referenceAround(adapter, mention))
    .filter(
      (node) =>
        (node.parent as ts.NamedDeclaration).name !== node ||
        node.parent.kind === Kind.ShorthandPropertyAssignment,
    )
    .filter(
      (node) => node.parent.parent?.kind !== Kind.HeritageClause && node.parent.kind !== Kind.ExportSpecifier,
    )
    .map((node) =>
      node.parent.kind === Kind.ExpressionWithTypeArguments ? referenceAround(adapter, node.parent) : node,
    )
    .filter((node) => !callOf(adapter, node));
  const types = adapter.typesOfExpressions(values);
  return values.flatMap((node, at) => {
    const how = isWrapper(types[at]!) && howUnserved(node);
    return how ? { node, how } : [];
  });
}
