import { ALL_PARTS } from "../validate/all-parts.js";
import type { BuildOptions, Codec, ValidatorOptions } from "../validate/options.js";
import { validatorFor } from "../validate/parts/validator.js";
import { type BuiltTool, toolsFor } from "./create.js";
import type { Tool, ToolTarget } from "./types.js";

type OfValidator =
  "lenient" | "defaults" | "strip" | "nullAsAbsent" | "failEarly" | "formats" | "regex" | "messages";

/** All but `target` are those of `validatorOf`. */
export interface ToolOptions
  extends Pick<ValidatorOptions, OfValidator>, Pick<BuildOptions, "rules" | "warnings"> {
  /** The API that the schemas are spelled for, and whose limits the build checks. Default: `"mcp"`. */
  target?: ToolTarget;
  /** How further types are decoded and encoded. The `[]` makes the compiler keep their order. */
  codecs?: readonly Codec[] | [];
}

/** A tool for a documented function. `name` takes the place of the declared one. */
export function toolOf(
  toolFunction: (...args: never[]) => unknown,
  options?: ToolOptions & { name?: string },
  built?: never,
): Tool;
export function toolOf(source: unknown, options?: object, built?: BuiltTool<object>): Tool {
  return toolsFor(withValidators(given(built)))(source, options) as Tool;
}

/** A tool for each public method of a class instance, an object of functions or a module's namespace. */
export function toolsOf(toolObject: object, options?: ToolOptions, built?: never): Tool[];
export function toolsOf(source: unknown, options?: object, built?: BuiltTool<object>[]): Tool[] {
  return toolsFor(given(built).map(withValidators))(source, options) as Tool[];
}

function given<Built>(built: Built | undefined): Built {
  if (built !== undefined) return built;
  throw new Error(
    "A call of toolOf or toolsOf was not transformed at build time, so it knows nothing of the functions.\n" +
      `Run "npx schema-of doctor": it says what this project's build, bundler or test runner lacks.\n` +
      `Where no plugin runs (Metro, Angular, Deno), run "npx schema-of inline" and import the .gen file.`,
  );
}

/** Where the build cannot import just the parts that a tool needs, it passes schemas, as to `validatorOf`. */
function withValidators({ input, output, ...tool }: BuiltTool<object>): BuiltTool {
  return {
    ...tool,
    input: validatorFor(input, ALL_PARTS),
    output: output && validatorFor(output, ALL_PARTS),
  };
}
