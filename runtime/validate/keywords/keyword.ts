// Each file in this folder has some keywords in both forms, side by side: as steps of the interpreter,
// which word what is wrong, and as generated code, which only says yes or no.
import type { Cursor } from "../interpret/cursor.js";
import type * as helpers from "../generate/helpers.js";
import type { Key } from "../json.js";
import type { SchemaNode } from "../load/node.js";
import type { ValidationEvent } from "../options.js";

/** A keyword that a value does not meet. */
export interface Fault {
  keyword: string;
  node: SchemaNode;
  cursor: Cursor;
  /** Left out where the cause lies in a subschema, and is for an `Explanation` to find. */
  reason?: () => string;
  /** The member that is missing. */
  missing?: string;
  /** Left out where it is the keyword's value. */
  expected?: unknown;
  /** The value's `@errorMessage`. */
  message?: string;
}

/** Collects faults until it has `limit` of them. With a limit of 0 it keeps the verdict alone. */
export class Faults {
  readonly list: Fault[] = [];
  count = 0;
  isFull = false;

  constructor(readonly limit: number) {}

  add(fault: Fault): void {
    if (this.count++ < this.limit) this.list.push(fault);
    this.isFull = this.count >= this.limit;
  }
}

/** The members or items that some keyword has dealt with. Kept only below an `unevaluated*` keyword. */
export type Evaluated = Set<Key> | undefined;

/** What a step may ask of the interpreter. */
export interface Interpreter {
  apply(node: SchemaNode, cursor: Cursor, faults: Faults, evaluated?: Evaluated): void;
  fits(node: SchemaNode, cursor: Cursor): boolean;
  /** Applies what a reference leads to. */
  follow(target: SchemaNode, cursor: Cursor, faults: Faults, evaluated: Evaluated): void;
  /** Tells the listener whether a value fitted a branch. */
  tell(fits: boolean, keyword: ValidationEvent["keyword"], branch: SchemaNode, cursor: Cursor): void;
}

/** Each step is made for one type of value, and is given no other. */
export type Step<Value = unknown> = (
  run: Interpreter,
  cursor: Cursor<Value>,
  faults: Faults,
  evaluated: Evaluated,
) => void;

export type HelperName = Exclude<keyof typeof helpers, "toDecimal">;

/**
 * What a keyword may ask of the generator. In a generated function `v` is the value and `d` its depth,
 * and `x`, `i`, `k` and `m` are free for use.
 */
export interface CodeWriter {
  /** Whether the value in a variable fits a node. */
  test(node: SchemaNode, variable: string): string;
  /** Whether `v`'s member or item, which `expression` reads, fits a node. */
  testChild(node: SchemaNode, expression: string, presence?: "required" | "optional"): string;
  /** A statement that adds to the set `s` the keys of `v` that a node evaluates, given that `v` fits it. */
  collect(node: SchemaNode): string;
  /** Gives a name to a value that is made once. */
  constant(expression: string): string;
  /** Gives a name to a function of `v`. It is called with `call`. */
  define(body: string): string;
  call(name: string, variable: string): string;
  /** How many more objects and arrays may lie within each other below a variable's value. */
  levelsLeft(variable: string): string;
  helper(name: HelperName): string;
  /** Each of these names an object with a `test` method. There is none for a format that is not checked. */
  matcher(pattern: string): string;
  format(name: string, type: "string" | "number"): string | undefined;
  /** Names a `NativeCodec`. */
  native(name: string): string;
}
