import type * as ts from "typescript";
import type { Adapter } from "../adapter.js";
import { isFromLibrary } from "../declarations.js";
import type { DecoratorSyntax } from "./syntax.js";
import {
  ClassValue,
  Closure,
  External,
  ExternalCall,
  functionsIn,
  isKnown,
  isRecord,
  Unreadable,
  type Variables,
} from "./values.js";
import { identifierText } from "../syntax.js";

type Node = ts.Node;
type KnownValue = { value: unknown } | undefined;

const ARITHMETIC = ["+", "-", "*", "/", "**"];
const LOGIC = ["&&", "||", "??", "==", "===", "!=", "!==", "<", "<=", ">", ">="];

/** Stands for the class or prototype that a decorator is applied to. */
const TARGET = Symbol("target");

/** These end a decorator that calls itself forever. */
const MAX_DEPTH = 32;
const MAX_CALLS = 2000;

/**
 * Follows the source of one decorator to the external functions that it applies. It knows constants,
 * conditions on them, lists and calls. At anything else that could have an effect, it throws `Unreadable`.
 */
export class DecoratorInterpreter {
  private readonly applied: ExternalCall[] = [];
  private readonly Kind: Adapter["SyntaxKind"];
  private depth = 0;
  private calls = 0;

  constructor(
    private readonly adapter: Adapter,
    private readonly port: DecoratorSyntax,
  ) {
    this.Kind = adapter.SyntaxKind;
  }

  /** What the expression after an `@` applies, in the order in which it does so. */
  apply(expression: Node): ExternalCall[] {
    this.call(
      this.evaluate(expression, new Map()),
      [TARGET, Symbol("key"), Symbol("descriptor")],
      expression,
    );
    return this.applied;
  }

  evaluate(expression: Node, variables: Variables): unknown {
    return this.port.constantOf(
      expression,
      (node) => this.notConstant(node, variables),
      (node) => {
        const result = this.computed(node, variables);
        // In an object, spreading `undefined` or `false` adds nothing.
        return result && !result.value && this.isSpreadIntoObject(node) ? { value: {} } : result;
      },
    );
  }

  private isSpreadIntoObject({ parent }: Node): boolean {
    if (parent.kind === this.Kind.ParenthesizedExpression) return this.isSpreadIntoObject(parent);
    return parent.kind === this.Kind.SpreadAssignment;
  }

  /** The expressions whose value depends on the variables. */
  private computed(node: Node, variables: Variables): KnownValue {
    const { Kind } = this;
    const valueOf = (part: Node) => this.evaluate(part, variables);
    switch (node.kind) {
      case Kind.Identifier: {
        const [declaration] = variables.size > 0 ? this.port.valueDeclarationsOf(node) : [];
        return declaration && variables.has(declaration) ? { value: variables.get(declaration) } : undefined;
      }
      case Kind.PropertyAccessExpression: {
        const { expression, name } = node as ts.PropertyAccessExpression;
        if (!this.startsAtVariable(expression, variables)) return undefined;
        return { value: this.memberOf(valueOf(expression), identifierText(name), node) };
      }
      case Kind.ElementAccessExpression: {
        const { expression, argumentExpression } = node as ts.ElementAccessExpression;
        return { value: this.memberOf(valueOf(expression), valueOf(argumentExpression), node) };
      }
      case Kind.CallExpression:
        return { value: this.callExpression(node as ts.CallExpression, variables) };
      case Kind.ConditionalExpression: {
        const { condition, whenTrue, whenFalse } = node as ts.ConditionalExpression;
        const test = valueOf(condition);
        return { value: isKnown(test) ? valueOf(test ? whenTrue : whenFalse) : this.skip(node) };
      }
      case Kind.PrefixUnaryExpression: {
        const { operator, operand } = node as ts.PrefixUnaryExpression;
        if (operator !== Kind.ExclamationToken) return undefined;
        const value = valueOf(operand);
        return { value: isKnown(value) ? !value : this.unknown(node) };
      }
      case Kind.TypeOfExpression: {
        const value = valueOf((node as ts.TypeOfExpression).expression);
        const isFunction = value instanceof Closure || value instanceof ClassValue;
        return { value: !isKnown(value) ? this.unknown(node) : isFunction ? "function" : typeof value };
      }
      case Kind.BinaryExpression:
        return this.binary(node as ts.BinaryExpression, variables);
      default:
        return undefined;
    }
  }

  /** Logic and comparisons. Arithmetic is left to the reader of constants. */
  private binary(node: ts.BinaryExpression, variables: Variables): KnownValue {
    const operator = this.port.textOf(node.operatorToken);
    if (ARITHMETIC.includes(operator)) return undefined;
    if (!LOGIC.includes(operator)) return { value: this.skip(node) };

    const left = this.evaluate(node.left, variables);
    if (!isKnown(left)) return { value: (this.skip(node.right), this.unknown(node)) };
    const right = () => this.evaluate(node.right, variables);
    if (operator === "&&") return { value: left && right() };
    if (operator === "||") return { value: left || right() };
    if (operator === "??") return { value: left ?? right() };
    return { value: compare(left, operator, right()) ?? this.unknown(node) };
  }

  private notConstant(node: Node, variables: Variables): unknown {
    const { Kind, port } = this;
    if (port.isFunction(node)) return new Closure(node, variables);
    if (node.kind === Kind.Identifier || node.kind === Kind.PropertyAccessExpression) {
      const value = this.named(node, variables);
      if (value) return value;
    }
    // The parts of these have been evaluated already.
    const evaluated = [
      Kind.TemplateExpression,
      Kind.BinaryExpression,
      Kind.SpreadElement,
      Kind.SpreadAssignment,
    ];
    return evaluated.includes(node.kind) ? this.unknown(node) : this.skip(node);
  }

  /** The class or function that a name refers to. */
  private named(name: Node, variables: Variables): unknown {
    const { port } = this;
    const named = port.classNamedBy(name);
    if (named) return new ClassValue(named);
    const declarations = port.valueDeclarationsOf(name);
    const implementation = declarations.find(port.isFunction);
    if (implementation) return new Closure(implementation, variables);
    const [first] = declarations;
    if (first?.kind !== this.Kind.PropertyAssignment) return first && port.externalAt(first);
    const { initializer } = first as ts.PropertyAssignment;
    return port.isFunction(initializer) ? new Closure(initializer, variables) : undefined;
  }

  private startsAtVariable(node: Node, variables: Variables): boolean {
    const { expression } = node as ts.PropertyAccessExpression;
    if (node.kind === this.Kind.CallExpression) return true;
    if (node.kind === this.Kind.Identifier) return this.computed(node, variables) !== undefined;
    return expression !== undefined && this.startsAtVariable(expression, variables);
  }

  private memberOf(owner: unknown, key: unknown, node: Node): unknown {
    // Reading from nothing is right only after `?.`, which gives `undefined`.
    if (owner === undefined || owner === null) return undefined;
    if (owner === TARGET && key === "constructor") return TARGET;
    if (typeof key !== "string" && typeof key !== "number") return this.unknown(node);
    if (isRecord(owner)) return Object.hasOwn(owner, key) ? owner[key] : undefined;
    // An unknown element may be a spread of any length.
    const isList = Array.isArray(owner) && owner.every((element) => typeof element !== "symbol");
    return isList && (key === "length" || typeof key === "number") ? owner[key] : this.unknown(node);
  }

  private callExpression(node: ts.CallExpression, variables: Variables): unknown {
    const { Kind } = this;
    const args = [...node.arguments].flatMap((argument) => {
      if (argument.kind !== Kind.SpreadElement) return [this.evaluate(argument, variables)];
      return this.listAt((argument as ts.SpreadElement).expression, variables);
    });
    const callee = node.expression as ts.PropertyAccessExpression;
    const [method] =
      callee.kind === Kind.PropertyAccessExpression ? this.port.valueDeclarationsOf(callee) : [];
    if (!method || this.port.originOf(method) !== "library") {
      return this.call(this.evaluate(callee, variables), args, node);
    }
    // A list from outside is read anew each time, so a change to it would be lost.
    const isChange = ["push", "unshift"].includes(identifierText(callee.name));
    if (isChange && !this.startsAtVariable(callee, variables)) throw new Unreadable(node);
    return this.builtInMethod(
      this.evaluate(callee.expression, variables),
      identifierText(callee.name),
      args,
      node,
    );
  }

  private builtInMethod(owner: unknown, name: string, args: unknown[], node: Node): unknown {
    const [first] = args;
    if (Array.isArray(owner)) {
      if (name === "push" || name === "unshift") return owner[name](...args);
      if (name === "forEach" || name === "map")
        return owner.map((element, at) => this.call(first, [element, at], node));
      if (name === "filter" && isBuiltIn(first, "Boolean")) return owner.filter(Boolean);
    }
    if (isBuiltIn(owner, "Object") && isRecord(first) && (name === "keys" || name === "values"))
      return Object[name](first);
    if (isBuiltIn(owner, "Array") && name === "isArray" && isKnown(first)) return Array.isArray(first);

    const mayMutate = Array.isArray(owner) ? name !== "join" : name === "assign";
    const hasFunctions = functionsIn([owner instanceof External ? [] : owner, args]).length > 0;
    if (mayMutate || hasFunctions || ["call", "apply", "bind"].includes(name)) throw new Unreadable(node);
    return this.unknown(node);
  }

  private call(callee: unknown, args: readonly unknown[], node: Node): unknown {
    if (++this.calls > MAX_CALLS || this.depth > MAX_DEPTH) throw new Unreadable(node);
    if (callee instanceof Closure) return this.callClosure(callee, args);
    // As in `String(key)`.
    if (callee instanceof ClassValue) return this.unknown(node);
    if (callee instanceof External) {
      const result = new ExternalCall(callee, args[0] === TARGET ? [] : args, node);
      if (args.includes(TARGET) || callee.name === "registerDecorator") this.applied.push(result);
      return result;
    }
    if (!(callee instanceof ExternalCall) || args[0] !== TARGET) throw new Unreadable(node);
    if (callee.callee.name !== "applyDecorators") this.applied.push(callee);
    else for (const decorator of callee.args) this.call(decorator, args, callee.node);
    return undefined;
  }

  private callClosure({ node, variables: outer }: Closure, args: readonly unknown[]): unknown {
    const variables = new Map(outer);
    const parameters = [...node.parameters].filter(({ name }) => identifierText(name) !== "this");
    for (const [at, parameter] of parameters.entries())
      this.bind(parameter, parameter.dotDotDotToken ? args.slice(at) : args[at], variables);

    const body = node.body!;
    this.depth++;
    const value =
      body.kind === this.Kind.Block ? this.execute(body, variables)?.value : this.evaluate(body, variables);
    this.depth--;
    return value;
  }

  private bind(
    declaration: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement,
    given: unknown,
    variables: Variables,
  ): void {
    const { name, initializer } = declaration;
    const value = given === undefined && initializer ? this.evaluate(initializer, variables) : given;
    if (name.kind === this.Kind.Identifier) return void variables.set(declaration, value);
    if (name.kind !== this.Kind.ObjectBindingPattern || !isRecord(value)) throw new Unreadable(declaration);

    const rest = new Map(Object.entries(value));
    for (const element of name.elements) {
      const key = element.propertyName ?? element.name;
      if (key.kind === this.Kind.ComputedPropertyName) throw new Unreadable(element);
      const text = identifierText(key);
      this.bind(element, element.dotDotDotToken ? Object.fromEntries(rest) : rest.get(text), variables);
      rest.delete(text);
    }
  }

  /** Gives a result if the statement returns. */
  private execute(statement: Node, variables: Variables): KnownValue {
    const { Kind } = this;
    switch (statement.kind) {
      case Kind.Block:
        for (const inner of (statement as ts.Block).statements) {
          const result = this.execute(inner, variables);
          if (result) return result;
        }
        return undefined;
      case Kind.VariableStatement:
        for (const declaration of (statement as ts.VariableStatement).declarationList.declarations)
          this.bind(declaration, undefined, variables);
        return undefined;
      case Kind.ExpressionStatement:
        this.evaluate((statement as ts.ExpressionStatement).expression, variables);
        return undefined;
      case Kind.ReturnStatement: {
        const { expression } = statement as ts.ReturnStatement;
        return { value: expression && this.evaluate(expression, variables) };
      }
      case Kind.IfStatement: {
        const { expression, thenStatement, elseStatement } = statement as ts.IfStatement;
        const test = this.evaluate(expression, variables);
        if (!isKnown(test)) throw new Unreadable(expression);
        const branch = test ? thenStatement : elseStatement;
        return branch && this.execute(branch, variables);
      }
      case Kind.ForOfStatement:
        return this.loop(statement as ts.ForOfStatement, variables);
      case Kind.FunctionDeclaration:
      case Kind.EmptyStatement:
        return undefined;
      default:
        throw new Unreadable(statement);
    }
  }

  private loop({ initializer, expression, statement }: ts.ForOfStatement, outer: Variables): KnownValue {
    const [declaration] = (initializer as ts.VariableDeclarationList).declarations ?? [];
    if (!declaration) throw new Unreadable(initializer);
    for (const element of [...this.listAt(expression, outer)]) {
      const variables = new Map(outer);
      this.bind(declaration, element, variables);
      const result = this.execute(statement, variables);
      if (result) return result;
    }
    return undefined;
  }

  private listAt(expression: Node, variables: Variables): unknown[] {
    const list = this.evaluate(expression, variables);
    if (!Array.isArray(list)) throw new Unreadable(expression);
    return list;
  }

  /** Passes over an expression, unless it calls or changes something. */
  private skip(expression: Node): symbol {
    const { Kind, port } = this;
    const visit = (node: Node): void => {
      const token = (node as Partial<ts.BinaryExpression>).operatorToken?.kind ?? Kind.Unknown;
      const assigns = token >= Kind.FirstAssignment && token <= Kind.LastAssignment;
      const { operator } = node as Partial<ts.PostfixUnaryExpression>;
      const counts = operator === Kind.PlusPlusToken || operator === Kind.MinusMinusToken;
      if (assigns || counts || node.kind === Kind.CallExpression || node.kind === Kind.DeleteExpression)
        throw new Unreadable(expression);
      if (!port.isFunction(node)) this.adapter.forEachChild(node, visit);
    };
    visit(expression);
    return this.unknown(expression);
  }

  private unknown(node: Node): symbol {
    return Symbol(this.port.textOf(node));
  }
}

function isBuiltIn(value: unknown, name: string): boolean {
  return value instanceof ClassValue && isFromLibrary(value.declaration, name);
}

/** Gives nothing where the answer would depend on identity or on a conversion. */
function compare(left: unknown, operator: string, right: unknown): boolean | undefined {
  if (!isKnown(right) || (left instanceof Object && right instanceof Object)) return undefined;
  if (operator === "===" || operator === "!==") return (left === right) === (operator === "===");
  if (operator === "==" || operator === "!=") {
    const [a, b] = [left ?? null, right ?? null];
    return a === null || b === null || typeof a === typeof b ? (a === b) === (operator === "==") : undefined;
  }
  if (typeof left !== "number" || typeof right !== "number") return undefined;
  return left === right ? operator.endsWith("=") : left < right === operator.startsWith("<");
}
