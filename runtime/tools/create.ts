import type { Decoder } from "../validate/types.js";
import { ValidationError } from "../validate/validation-error.js";
import type { CallOptions, JsonValue, Tool, ToolTarget } from "./types.js";

/** Where one parameter's value comes from. A `hidden` one gets none, and `members` is the whole object. */
export type Argument =
  | { from: "name" | "rest"; name: string }
  | { from: "members"; isOptional: boolean }
  | { from: "signal" | "hidden" };

/** What the build knows of one tool. A `Check` leads to a validator. */
export interface BuiltTool<Check = MakeValidator> {
  listing: Omit<Tool, "call">;
  /** Under `toolsOf`, the member that holds the function. */
  key?: string;
  parameters: Argument[];
  input: Check;
  /** None if the function returns nothing. */
  output?: Check;
}

export type MakeValidator = (options: object) => unknown;

type Members = Record<string, unknown>;
type Callable = (...args: unknown[]) => unknown;

/** The validator options that a tool sets itself. The build generates code for the same. */
export function argumentOptions(target: ToolTarget): Record<string, boolean> {
  return { decode: true, jsonSchema: false, ...(target === "openai" && { nullAsAbsent: true }) };
}

export const RESULT_OPTIONS = { decode: true, jsonSchema: false, context: "read" } as const;

/** What the build puts in the place of `toolOf` or `toolsOf` at one call site. */
export function toolsFor(
  built: BuiltTool | BuiltTool[],
): (source: unknown, options?: object) => Tool | Tool[] {
  return (source, options = {}) => {
    if (!Array.isArray(built)) return createTool(built, source as Callable, options);
    const owner = source as Record<string, Callable>;
    // An optional method may be missing. The others are looked up at each call, as a caller would.
    return built
      .filter(({ key }) => typeof owner[key!] === "function")
      .map((tool) => createTool(tool, (...args) => owner[tool.key!]!(...args), options));
  };
}

function createTool({ listing, parameters, input, output }: BuiltTool, run: Callable, options: object): Tool {
  const { target = listing.target, name = listing.name, ...forValidator } = options as Members;
  if (target !== listing.target || name !== listing.name)
    throw new TypeError('The options "target" and "name" are read at build time. Write them in the call.');
  const { codecs, formats, regex } = forValidator;
  const decoder = input({ ...forValidator, ...argumentOptions(listing.target) }) as Decoder<Members>;
  const encoder = output?.({ codecs, formats, regex, ...RESULT_OPTIONS }) as Decoder<unknown> | undefined;

  async function call(args?: unknown, { signal }: CallOptions = {}): Promise<JsonValue> {
    const members = decoder.assert(typeof args === "string" ? parse(args) : (args ?? {}));
    signal?.throwIfAborted();
    const result = await run(...parameters.flatMap((parameter) => valuesFor(parameter, members, signal)));
    try {
      return encoder ? asJson(encoder.encode(result ?? null)) : null;
    } catch (cause) {
      // A model would take a `ValidationError` for its own fault, and must not see what the result holds.
      throw new TypeError(`${listing.name} ran, but its result does not fit its type.`, { cause });
    }
  }

  return { ...listing, call };
}

function valuesFor(parameter: Argument, members: Members, signal: CallOptions["signal"]): unknown[] {
  switch (parameter.from) {
    case "signal":
      return [signal ?? new AbortController().signal];
    case "hidden":
      return [undefined];
    case "members":
      // With no arguments at all, the parameter's own default applies.
      return [parameter.isOptional && Object.keys(members).length === 0 ? undefined : members];
    default: {
      const value = Object.hasOwn(members, parameter.name) ? members[parameter.name] : undefined;
      return parameter.from === "rest" ? ((value as unknown[] | undefined) ?? []) : [value];
    }
  }
}

/** `encode` leaves a value of type `unknown` as it is, and `JSON.stringify` alone would lose a collection in it. */
function asJson(encoded: unknown): JsonValue {
  const replace = (_key: string, value: unknown) => {
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    return value instanceof Set ? [...value] : value instanceof Map ? Object.fromEntries(value) : value;
  };
  return JSON.parse(JSON.stringify(encoded, replace) ?? "null");
}

/** Some APIs send no text at all for a call without arguments. */
function parse(text: string): unknown {
  try {
    return text.trim() === "" ? {} : JSON.parse(text);
  } catch (error) {
    const reason = `must be a JSON object (${(error as Error).message})`;
    throw new ValidationError({ reason, keyword: "type", pointer: "#", schemaPointer: "#/type", causes: [] });
  }
}
