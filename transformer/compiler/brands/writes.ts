// Finds what changes a variable, or the object in it, after the checker has inferred its type.
import type * as ts from "typescript";
import { memoize, remember } from "../../memoize.js";
import type { Adapter } from "../adapter.js";
import type { SourceReader } from "../source.js";
import { identifierText, type SyntaxReader } from "../syntax.js";

type Node = ts.Node;

/** A change to `target`, which is a variable or a part of one. */
export interface Write {
  kind:
    /** It is set to `value`, or to an unknown one. */
    | "assign"
    /** It gets the members of `value`. */
    | "merge"
    /** `target` is a call, such as one of `push`, that stores its argument `value`. */
    | "store"
    /** It, or each of its elements, is changed by a function that knows it as the parameter `value`. */
    | "lend"
    /** It may get more entries. */
    | "grow"
    /** It may lose entries. */
    | "shrink";
  target: Node;
  value?: Node;
}

const GROWING = new Set(["push", "unshift", "splice", "fill", "copyWithin", "add", "set"]);
/** These give the entries of their object, and not copies of them. */
const FINDING = new Set(["at", "find", "findLast", "get", "entries", "values"]);
const SHRINKING = new Set(["pop", "shift", "splice", "delete", "clear"]);

interface Resolver {
  /** The declarations that a name refers to. */
  valueAt(name: Node): readonly Node[];
  isFunction(node: Node): boolean;
}

/** Gives the function that lists the writes to a variable, a parameter or a field of a class. */
export function writeFinder(
  adapter: Adapter,
  port: SourceReader & SyntaxReader,
  { valueAt, isFunction }: Resolver,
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

  /** What a function, given in place or by its name, does to the object that it gets as one of its arguments. */
  function writesByFunction(callee: Node, position: number, argument: Node): Write[] {
    const named = valueAt(callee).map((it) => (it as ts.VariableDeclaration).initializer ?? it);
    return [callee, ...named].filter(isFunction).flatMap((node) => {
      const { body, parameters } = node as ts.ArrowFunction;
      const parameter = body && parameters[position];
      const writes = parameter && !parameter.dotDotDotToken ? changesThrough(parameter) : [];
      if (writes.length === 0 || !parameter!.type) return writes;
      // Those writes are held to the parameter's type, which may have fewer tags than the argument's.
      return [...writes, { kind: "lend", target: argument, value: parameter!.name }];
    });
  }

  function writesByCall(call: ts.CallExpression, operand: Node): Write[] {
    const values = [...call.arguments];
    if (values[0] === operand && port.textOf(call.expression) === "Object.assign")
      return values.slice(1).map((value) => ({ kind: "merge", target: operand, value }));
    if (call.expression !== operand)
      return writesByFunction(call.expression, values.indexOf(operand as ts.Expression), operand);
    if (operand.kind !== Kind.PropertyAccessExpression) return [];

    const { name, expression: target } = operand as ts.PropertyAccessExpression;
    const method = identifierText(name);
    // As in `points.forEach((point) => point.lat++)`.
    const writes = values.flatMap((callback) => writesByFunction(callback, 0, target));
    if (FINDING.has(method)) writes.push(...writesAt(call, true));
    if (SHRINKING.has(method)) writes.push({ kind: "shrink", target });
    if (!GROWING.has(method)) return writes;
    return [
      ...writes,
      { kind: "grow", target },
      ...values.map((value): Write => ({ kind: "store", target: call, value })),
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

  /** Guards against aliases and functions that lead back to themselves. */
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
    const { elements } = (alias as ts.VariableDeclaration).name as Partial<ts.ArrayBindingPattern>;
    if (!elements) return writesThrough(alias, true);
    const parts = [...elements] as Partial<ts.BindingElement>[];
    return parts.flatMap((part) => (part.name && !part.dotDotDotToken ? changesThrough(part as Node) : []));
  }

  return memoize((declaration: Node) => {
    const { name, type, initializer } = declaration as ts.VariableDeclaration;
    // A variable's written type is trusted. That of a parameter speaks only of what callers pass.
    if (type && declaration.kind !== Kind.Parameter) return [];
    const isDefault = declaration.kind === Kind.Parameter || declaration.kind === Kind.BindingElement;
    const writes = writesThrough(declaration, false);
    return isDefault && initializer
      ? [{ kind: "assign", target: name, value: initializer }, ...writes]
      : writes;
  });
}
