// Finds what changes a variable, or the object in it, after the checker has inferred its type.
import type * as ts from "typescript";
import { memoize, remember } from "../../memoize.js";
import type { Adapter } from "../adapter.js";
import type { SourceReader } from "../source.js";
import { identifierText, type SyntaxReader } from "../syntax.js";

type Node = ts.Node;

/**
 * `assign`: `target` gets `value`, or an unknown one. `merge`: it gets the members of `value`. `pass`: `value` is an
 * argument of `target`, a call that stores it. `grow` and `shrink`: it may get more entries, or lose some.
 */
export interface Write {
  kind: "assign" | "merge" | "pass" | "grow" | "shrink";
  target: Node;
  value?: Node;
}

const GROWING = new Set(["push", "unshift", "splice", "fill", "copyWithin", "add", "set"]);
const SHRINKING = new Set(["pop", "shift", "splice", "delete", "clear"]);

interface Names {
  valueAt(name: Node): readonly Node[];
  isFunction(node: Node): boolean;
}

/** Gives the function that lists the writes to a variable, a parameter or a field of a class. */
export function writeFinder(
  adapter: Adapter,
  port: SourceReader & SyntaxReader,
  { valueAt, isFunction }: Names,
): (declaration: Node) => Write[] {
  const { SyntaxKind: Kind } = adapter;
  const PATHS = [
    ...[Kind.PropertyAccessExpression, Kind.ElementAccessExpression],
    ...[Kind.NonNullExpression, Kind.ParenthesizedExpression],
  ];
  const PATTERNS = [
    ...[Kind.ArrayLiteralExpression, Kind.ObjectLiteralExpression, Kind.PropertyAssignment],
    ...[Kind.ShorthandPropertyAssignment, Kind.SpreadElement, Kind.SpreadAssignment],
  ];
  const STORING_AS_IS = [
    ...[Kind.EqualsToken, Kind.QuestionQuestionEqualsToken],
    ...[Kind.BarBarEqualsToken, Kind.AmpersandAmpersandEqualsToken],
  ];
  const expressionOf = (node: Node) => (node as ts.ElementAccessExpression).expression as Node | undefined;

  const namesIn = memoize((scope: Node) => {
    const byText = new Map<string, Node[]>();
    const visit = (node: Node): void => {
      const isName = node.kind === Kind.Identifier || node.kind === Kind.PrivateIdentifier;
      if (isName) remember(byText, identifierText(node), () => []).push(node);
      else adapter.forEachChild(node, visit);
    };
    visit(scope);
    return byText;
  });

  function usesOf(declaration: Node): Node[] {
    const { name } = declaration as ts.VariableDeclaration;
    const isField = declaration.kind === Kind.PropertyDeclaration;
    let scope = declaration.parent;
    while (!isField && scope.kind !== Kind.SourceFile && !isFunction(scope)) scope = scope.parent;
    const mentions = namesIn(scope).get(identifierText(name)) ?? [];
    if (isField)
      return mentions.map(({ parent }) => parent).filter((it) => expressionOf(it)?.kind === Kind.ThisKeyword);
    const isValue = (it: Node) =>
      (it.parent as ts.PropertyAssignment).name !== it || it.parent.kind === Kind.ShorthandPropertyAssignment;
    return mentions.filter(isValue);
  }

  function isAssignedTo(node: Node): boolean {
    const { left, operatorToken } = node.parent as ts.BinaryExpression;
    if (node.parent.kind === Kind.ForOfStatement)
      return (node.parent as ts.ForOfStatement).initializer === node;
    if (node.parent.kind !== Kind.BinaryExpression)
      return PATTERNS.includes(node.parent.kind) && isAssignedTo(node.parent);
    return (
      left === node && operatorToken.kind >= Kind.FirstAssignment && operatorToken.kind <= Kind.LastAssignment
    );
  }

  /** The assignment to `target`, if it stands to the left of one, or beside `++` or `--`. */
  function assignmentTo(target: Node): Write | undefined {
    const { parent } = target;
    const { operator } = parent as ts.PrefixUnaryExpression;
    if (operator === Kind.PlusPlusToken || operator === Kind.MinusMinusToken)
      return { kind: "assign", target };
    if (!isAssignedTo(target)) return undefined;
    const { operatorToken, right } = parent as Partial<ts.BinaryExpression>;
    return {
      kind: "assign",
      target,
      value: operatorToken && STORING_AS_IS.includes(operatorToken.kind) ? right : undefined,
    };
  }

  function writesByCall(call: ts.CallExpression, operand: Node): Write[] {
    const values = [...call.arguments];
    if (values[0] === operand && port.textOf(call.expression) === "Object.assign")
      return values.slice(1).map((value) => ({ kind: "merge", target: operand, value }));
    if (call.expression !== operand || operand.kind !== Kind.PropertyAccessExpression) return [];

    const { name, expression: target } = operand as ts.PropertyAccessExpression;
    const method = identifierText(name);
    // As in `points.forEach((point) => point.lat++)`.
    const elements = values.filter(isFunction).flatMap((it) => (it as ts.ArrowFunction).parameters[0] ?? []);
    const writes = elements.flatMap(changesThrough);
    if (SHRINKING.has(method)) writes.push({ kind: "shrink", target });
    if (!GROWING.has(method)) return writes;
    return [
      ...writes,
      { kind: "grow", target },
      ...values.map((value): Write => ({ kind: "pass", target: call, value })),
    ];
  }

  /** The writes at one use of a variable. With `isAlias`, only those that change the object in it. */
  function writesAt(use: Node, isAlias: boolean): Write[] {
    let target = use;
    while (PATHS.includes(target.parent.kind) && expressionOf(target.parent) === target)
      target = target.parent;
    const { parent } = target;
    const owner = target === use ? undefined : expressionOf(target)!;
    const assignment = assignmentTo(target);
    if (assignment && !owner) return isAlias ? [] : [assignment];
    if (assignment && owner) {
      const isLength = port.textOf(target).endsWith(".length");
      return [
        assignment,
        { kind: "grow", target: owner },
        ...(isLength ? [{ kind: "shrink" as const, target: owner }] : []),
      ];
    }
    switch (parent.kind) {
      case Kind.DeleteExpression:
        return owner ? [{ kind: "shrink", target: owner }] : [];
      case Kind.CallExpression:
        return writesByCall(parent as ts.CallExpression, target);
      case Kind.VariableDeclaration:
        return changesThrough(parent);
      case Kind.ForOfStatement: {
        const { declarations = [] } = (parent as ts.ForOfStatement)
          .initializer as Partial<ts.VariableDeclarationList>;
        return [...declarations].flatMap(changesThrough);
      }
      default:
        return [];
    }
  }

  const searching = new Set<Node>();

  function writesThrough(declaration: Node, isAlias: boolean): Write[] {
    if (searching.has(declaration)) return [];
    searching.add(declaration);
    const writes = usesOf(declaration).flatMap((use) => {
      const found = writesAt(use, isAlias);
      return found.length > 0 && use.kind === Kind.Identifier && !valueAt(use).includes(declaration)
        ? []
        : found;
    });
    searching.delete(declaration);
    return writes;
  }

  /** The changes to an object that are made through another name for it, or for a part of it. */
  function changesThrough(alias: Node): Write[] {
    return writesThrough(alias, true);
  }

  return memoize((declaration: Node) => {
    const { name, type, initializer } = declaration as ts.VariableDeclaration;
    // A variable's written type is the author's word. That of a parameter speaks only of what callers pass.
    if (type && declaration.kind !== Kind.Parameter) return [];
    const isDefault = declaration.kind === Kind.Parameter || declaration.kind === Kind.BindingElement;
    const writes = writesThrough(declaration, false);
    return isDefault && initializer
      ? [{ kind: "assign", target: name, value: initializer }, ...writes]
      : writes;
  });
}
