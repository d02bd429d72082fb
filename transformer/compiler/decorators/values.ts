// The values that a user's decorator works with, beside plain constants. An unknown value is a symbol.
import type * as ts from "typescript";
import type { Declaration } from "../declarations.js";

/** The values of parameters and local constants, by their declarations. */
export type Variables = Map<ts.Node, unknown>;

/** A function whose source is in the program. */
export class Closure {
  constructor(
    readonly node: ts.FunctionLikeDeclaration,
    readonly variables: Variables,
  ) {}
}

/** A function that is only declared, as `IsEmail` is in its package. */
export class External {
  constructor(
    readonly name: string,
    readonly fileName: string,
  ) {}
}

/** The result of calling an external function, such as `MinLength(3)`. */
export class ExternalCall {
  constructor(
    readonly callee: External,
    readonly args: readonly unknown[],
    readonly node: ts.Node,
  ) {}
}

export class ClassValue {
  constructor(readonly declaration: Declaration) {}
}

/** Thrown at code whose effect is not known at build time. */
export class Unreadable extends Error {
  constructor(readonly node: ts.Node) {
    super("This code cannot be followed at build time.");
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.getPrototypeOf(value ?? 0) === Object.prototype;
}

/** The functions and call results in a value, however deep in its arrays and objects. */
export function functionsIn(value: unknown): (Closure | External | ExternalCall)[] {
  if (value instanceof Closure || value instanceof External || value instanceof ExternalCall) return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(functionsIn) : [];
}

/** Whether a value can be tested or compared at build time. */
export function isKnown(value: unknown): boolean {
  return typeof value !== "symbol" && !(value instanceof ExternalCall) && !(value instanceof External);
}
