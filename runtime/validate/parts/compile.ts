import type { TestMaker } from "../generate/links.js";
import type { Bundle } from "../load/node.js";

/** Generates code at run time. `undefined` where the platform forbids that, or the code nests too deeply for it. */
export function compile(bundle: Bundle): TestMaker | undefined {
  const { generate, RUN_TIME_LINKER } =
    require("../generate/generate.js") as typeof import("../generate/generate.js");
  try {
    return new Function("$", generate(bundle, RUN_TIME_LINKER)) as TestMaker;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}
