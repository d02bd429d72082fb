import { printable } from "./interpret/wording.js";

/** A `ValidationError` as plain data. */
export interface ValidationErrorJson {
  message: string;
  keyword: string;
  pointer: string;
  schemaPointer: string;
  causes: ValidationErrorJson[];
}

/** How many lines of the tree a `message` holds. */
const LINES_IN_MESSAGE = 12;

const BRAND = Symbol.for("schema-of.ValidationError");

/** What is wrong with a value: one fault, or a tree of them. */
export class ValidationError extends Error {
  declare readonly name: "ValidationError";
  /** What is wrong here, without the place or the causes: `must be at least 0`. */
  declare readonly reason: string;
  /** The keyword that was not met. It is `"group"` where the error only gathers others. */
  declare readonly keyword: string;
  /** Where the value is in the data: `#/box/a`. */
  declare readonly pointer: string;
  /** Where the keyword is in the schema: `#/properties/box/properties/a/minimum`. */
  declare readonly schemaPointer: string;
  /** Empty on a leaf. */
  declare readonly causes: readonly ValidationError[];

  constructor(fields: Pick<ValidationError, "reason" | "keyword" | "pointer" | "schemaPointer" | "causes">) {
    super(messageOf(fields));
    this.name = "ValidationError";
    this.reason = fields.reason;
    this.keyword = fields.keyword;
    this.pointer = fields.pointer;
    this.schemaPointer = fields.schemaPointer;
    this.causes = fields.causes;
  }

  /** A bundle may hold both the ES module and the CommonJS build, and each takes the other's errors for its own. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== ValidationError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** The whole tree, a line for each error. `message` is the start of it. */
  override toString(): string {
    return linesOf(this, Infinity).join("\n");
  }

  toJSON(): ValidationErrorJson {
    const { message, keyword, pointer, schemaPointer } = this;
    return { message, keyword, pointer, schemaPointer, causes: this.causes.map((cause) => cause.toJSON()) };
  }
}

Object.defineProperty(ValidationError.prototype, BRAND, { value: true });

type Tree = Pick<ValidationError, "reason" | "pointer" | "causes">;

const lineOf = ({ pointer, reason }: Tree) => `${printable(pointer)}: ${reason}`;

function messageOf(tree: Tree): string {
  if (tree.causes.length === 0) return lineOf(tree);
  const lines = linesOf(tree, LINES_IN_MESSAGE + 1);
  if (lines.length > LINES_IN_MESSAGE) lines[LINES_IN_MESSAGE] = "  …";
  return lines.join("\n");
}

function linesOf(root: Tree, limit: number): string[] {
  const lines: string[] = [];
  const write = (tree: Tree, indent: string): void => {
    if (lines.length >= limit) return;
    lines.push(indent + lineOf(tree));
    for (const cause of tree.causes) write(cause, `${indent}  `);
  };
  write(root, "");
  return lines;
}
