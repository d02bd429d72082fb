import type { Mode } from "../convert/mode.js";
import type { ProgramMaker } from "../generate/links.js";
import type { Bundle } from "../load/node.js";

/** Generates code at run time. `undefined` where the platform forbids that, or the code nests too deeply for it. */
export function compile(bundle: Bundle, modes: Mode[]): ProgramMaker | undefined {
  const { generateProgram } = require("../generate/generate.js") as typeof import("../generate/generate.js");
  try {
    return new Function("$", generateProgram(bundle, modes)) as ProgramMaker;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}
