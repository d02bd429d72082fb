// Finds the places where the checker gives several values one inferred type, and may so lend a tag to one that lacks it.
import type * as ts from "typescript";
import { memoize } from "../../memoize.js";
import type { Adapter } from "../adapter.js";
import { resultsOf } from "./edits.js";
import type { DeclarationReader } from "../declarations.js";
import type { SourceReader } from "../source.js";
import { identifierText, isLeafType, type SyntaxReader } from "../syntax.js";
import { type Write, writeFinder } from "./writes.js";

type Node = ts.Node;

/** A place where values meet. `node` has the type that the checker gives them all. */
export type Meeting =
  /** `??`, `||`, `?:`, the elements of a list, or what a function returns or yields. */
  | { kind: "union"; node: Node; operands: readonly Node[]; of: UnionPart }
  /** The arguments of a call. An `injection` calls a wrapper, whose type argument matters and not its result. */
  | { kind: "call" | "injection"; node: Node }
  /** A use of a variable that is changed somewhere. */
  | { kind: "variable"; node: Node; writes: readonly Write[] }
  /** An object that is spread into another, or the rest of one. */
  | { kind: "spread" | "rest"; node: Node }
  /** A `value` at a computed `key`, or a spread one, which may replace the `earlier` names and spreads of a literal. */
  | { kind: "overwrite"; node: Node; value: Node; key?: Node; earlier: readonly (string | Node)[] };

/** Where the union is in the type of its node. */
type UnionPart = "value" | "element" | "result" | "yield";

export interface MeetingFinder {
  /** The meetings that the types at `origins` depend on; `undefined` if none of them is inferred from a value. */
  meetingsBehind(origins: readonly Node[]): Meeting[] | undefined;
}

/** What one declaration or type depends on directly. */
interface Dependencies {
  declarations: Set<Node>;
  meetings: Meeting[];
  /** Whether any of its type is inferred from an expression. */
  hasValues: boolean;
}

/** The search passes over an expression whose type has no tags, unless it is a generic call, which may have lost them. */
export interface MeetingFilters {
  mayHaveTags(expression: Node): boolean;
  isGeneric(call: Node): boolean;
}

export function meetingFinder(
  adapter: Adapter,
  port: SourceReader & DeclarationReader & SyntaxReader,
  { mayHaveTags, isGeneric }: MeetingFilters,
): MeetingFinder {
  const { SyntaxKind: Kind, SymbolFlags, checker } = adapter;
  const FUNCTIONS = [
    ...[Kind.FunctionDeclaration, Kind.FunctionExpression, Kind.ArrowFunction, Kind.MethodDeclaration],
    ...[Kind.GetAccessor, Kind.SetAccessor, Kind.Constructor],
  ];
  const VARIABLES = [Kind.VariableDeclaration, Kind.Parameter, Kind.BindingElement];
  const ACCESSES = [Kind.PropertyAccessExpression, Kind.ElementAccessExpression];
  const ALTERNATIVES = [Kind.QuestionQuestionToken, Kind.BarBarToken];
  const isFunction = (node: Node) => FUNCTIONS.includes(node.kind);
  const isCallee = (node: Node) =>
    node.parent.kind === Kind.CallExpression && (node.parent as ts.CallExpression).expression === node;
  const isModule = ({ kind }: Node) => kind === Kind.SourceFile || kind === Kind.ModuleDeclaration;

  function declarationsOf(symbol: ts.Symbol | undefined): readonly Node[] {
    if (!symbol) return [];
    return adapter.declarationsOf(
      symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    );
  }

  /** The declarations of a variable, a function or a class, or of a module's export as in `users.find`. */
  const valueAt = memoize((name: Node): readonly Node[] => {
    if (name.kind === Kind.Identifier)
      return declarationsOf(
        adapter.resolveName(identifierText(name), name, SymbolFlags.Value | SymbolFlags.Alias),
      );
    const { expression } = name as ts.PropertyAccessExpression;
    const isExport = name.kind === Kind.PropertyAccessExpression && valueAt(expression).some(isModule);
    return isExport ? declarationsOf(checker.getSymbolAtLocation(name)) : [];
  });

  const writesTo = writeFinder(adapter, port, { valueAt, isFunction });

  /** What is read at a name: all of `point.lat`, which a change to `point.lon` leaves alone, but `point` in `point.move()`. */
  function useOf(name: Node): Node {
    const { parent } = name;
    const isRead =
      ACCESSES.includes(parent.kind) && (parent as ts.ElementAccessExpression).expression === name;
    return isRead && !isCallee(parent) ? useOf(parent) : name;
  }

  const dependenciesOf = memoize((root: Node): Dependencies => {
    const found: Dependencies = { declarations: new Set(), meetings: [], hasValues: false };
    const meet = (meeting: Meeting) => found.meetings.push(meeting);
    const dependOn = (declarations: readonly Node[] = []) => {
      for (const node of declarations)
        if (!isModule(node) && port.originOf(node) === "own") found.declarations.add(node);
    };
    const visitAll = (nodes: Iterable<Node | undefined> = []) =>
      [...nodes].forEach((node) => node && visit(node));
    const visitValues = (nodes: readonly (Node | undefined)[]) => {
      found.hasValues ||= nodes.some(Boolean);
      visitAll(nodes);
    };

    function unite(node: Node, operands: readonly Node[], of: UnionPart): void {
      if (operands.length > 1) meet({ kind: "union", node, operands, of });
      visitValues(operands);
    }

    function readVariable(declaration: Node, use: Node): void {
      const writes = writesTo(declaration);
      if (writes.length > 0) meet({ kind: "variable", node: use, writes });
      for (const write of writes) if (write.value) found.declarations.add(write.value);
    }

    function readName(name: Node, use: Node): void {
      dependOn(valueAt(name));
      for (const node of valueAt(name)) {
        if (!VARIABLES.includes(node.kind) || port.originOf(node) !== "own") continue;
        readVariable(node, use);
        const isRest =
          (node as ts.BindingElement).dotDotDotToken && node.parent.kind === Kind.ObjectBindingPattern;
        if (isRest) meet({ kind: "rest", node: use });
      }
    }

    function visitFunction(node: ts.FunctionDeclaration): void {
      visitAll([...(node.typeParameters ?? []), ...node.parameters, node.type]);
      if (node.type || !node.body) return;
      const results = resultsOf(adapter, node);
      unite(node, results, "result");
      if (!node.asteriskToken) return;
      const yields = port.descendants(node.body, Kind.YieldExpression) as ts.YieldExpression[];
      const isOne = ({ asteriskToken }: ts.YieldExpression) => !asteriskToken;
      unite(
        node,
        yields.filter(isOne).flatMap(({ expression }) => expression ?? []),
        "yield",
      );
      visitValues(yields.filter((it) => !isOne(it)).map(({ expression }) => expression));
    }

    function visitVariable(node: ts.VariableDeclaration): void {
      if (node.type) return visit(node.type);
      const owner: Node = node.parent.parent;
      const isInLoop = owner?.kind === Kind.ForOfStatement;
      visitValues([node.initializer, isInLoop ? (owner as ts.ForOfStatement).expression : undefined]);
      if ((node as Node).kind === Kind.BindingElement) dependOn([owner]);
    }

    function findOverwrites(node: ts.ObjectLiteralExpression): void {
      const earlier: (string | Node)[] = [];
      for (const member of node.properties) {
        const { name, initializer, expression } = member as Partial<ts.PropertyAssignment> & {
          expression?: Node;
        };
        const key = name?.kind === Kind.ComputedPropertyName ? name.expression : undefined;
        const value = key ? initializer : expression;
        if (value && earlier.length > 0) meet({ kind: "overwrite", node, value, key, earlier: [...earlier] });
        if (!key) earlier.push(expression ?? identifierText(name!));
      }
    }

    function visit(node: Node): void {
      if (isLeafType(Kind, node)) return;
      if (isFunction(node)) return visitFunction(node as ts.FunctionDeclaration);
      if (VARIABLES.includes(node.kind)) return visitVariable(node as ts.VariableDeclaration);
      switch (node.kind) {
        case Kind.Decorator:
        case Kind.ClassStaticBlockDeclaration:
          return;
        case Kind.Identifier:
          return readName(node, useOf(node));
        case Kind.ShorthandPropertyAssignment:
          return visit((node as ts.ShorthandPropertyAssignment).name);
        case Kind.PropertyDeclaration: {
          const { type, initializer } = node as ts.PropertyDeclaration;
          // Without an initializer, a field gets its type from what the constructor assigns.
          const firstValues = initializer
            ? [initializer]
            : writesTo(node).flatMap(({ value }) => value ?? []);
          if (!type) firstValues.forEach((value) => readVariable(node, value));
          return visitVariable(node as ts.VariableDeclaration);
        }
        case Kind.TypeReference: {
          const { typeName, typeArguments } = node as ts.TypeReferenceNode;
          dependOn(port.declarationAt(typeName)?.nodes);
          return visitAll(typeArguments);
        }
        case Kind.ExpressionWithTypeArguments: {
          const { expression, typeArguments } = node as ts.ExpressionWithTypeArguments;
          const base = port.declarationAt(expression)?.nodes ?? [];
          dependOn(base);
          return visitAll([base.length > 0 ? undefined : expression, ...(typeArguments ?? [])]);
        }
        case Kind.ImportType: {
          const { qualifier, typeArguments } = node as ts.ImportTypeNode;
          dependOn(qualifier && declarationsOf(checker.getSymbolAtLocation(qualifier)));
          return visitAll(typeArguments);
        }
        case Kind.TypeQuery: {
          let name: Node = (node as ts.TypeQueryNode).exprName;
          for (; name.kind === Kind.QualifiedName; name = (name as ts.QualifiedName).left)
            dependOn(declarationsOf(checker.getSymbolAtLocation(name)));
          readName(name, node);
          return visitAll((node as ts.TypeQueryNode).typeArguments);
        }
        case Kind.AsExpression:
        case Kind.TypeAssertionExpression: {
          const { type, expression } = node as ts.AsExpression;
          return visit(port.textOf(type) === "const" ? expression : type);
        }
        case Kind.ConditionalExpression: {
          const { whenTrue, whenFalse } = node as ts.ConditionalExpression;
          return unite(node, [whenTrue, whenFalse], "value");
        }
        case Kind.ArrayLiteralExpression:
          return unite(node, [...(node as ts.ArrayLiteralExpression).elements], "element");
        case Kind.BinaryExpression: {
          const { left, operatorToken, right } = node as ts.BinaryExpression;
          if (ALTERNATIVES.includes(operatorToken.kind)) return unite(node, [left, right], "value");
          if (!mayHaveTags(node)) return;
          break;
        }
        case Kind.PropertyAccessExpression:
          if (valueAt(node).length > 0) return readName(node, useOf(node));
          if (useOf(node) === node && !isCallee(node) && !mayHaveTags(node)) return;
          break;
        case Kind.CallExpression:
        case Kind.NewExpression:
        case Kind.TaggedTemplateExpression:
          if (!mayHaveTags(node) && !isGeneric(node)) return;
          meet({ kind: "call", node });
          break;
        case Kind.ObjectLiteralExpression:
          findOverwrites(node as ts.ObjectLiteralExpression);
          break;
        case Kind.SpreadAssignment:
          meet({ kind: "spread", node: (node as ts.SpreadAssignment).expression });
          break;
        case Kind.TemplateExpression:
          return;
      }
      const { name } = node as ts.PropertyAssignment;
      adapter.forEachChild(node, (child) => child !== name && visit(child));
    }

    visit(root);
    return found;
  });

  /** Declarations from which no value can be reached. Most are, and they are searched only once. */
  const valueless = new Set<Node>();

  return {
    meetingsBehind(origins) {
      const meetings: Meeting[] = [];
      const reached = new Set<Node>();
      let hasValues = false;
      for (const node of origins.filter((it) => port.originOf(it) === "own")) {
        if (node.kind !== Kind.CallExpression && node.kind !== Kind.NewExpression) reached.add(node);
        else {
          meetings.push({ kind: "injection", node });
          adapter.forEachChild(node, (child) => reached.add(child));
          hasValues = true;
        }
      }
      for (const node of reached) {
        if (valueless.has(node)) continue;
        const found = dependenciesOf(node);
        hasValues ||= found.hasValues;
        meetings.push(...found.meetings);
        found.declarations.forEach((declaration) => reached.add(declaration));
      }
      if (!hasValues && meetings.length === 0) reached.forEach((node) => valueless.add(node));
      return hasValues || meetings.length > 0 ? meetings : undefined;
    },
  };
}
