// What each API asks of its tools, apart from their schemas.
import { ANTHROPIC_LIMITS } from "../../../runtime/targets/llm/checks.js";
import type { Tool, ToolTarget } from "../../../runtime/tools/types.js";
import { Code, type Diagnostic } from "../../diagnostics.js";

interface Limits {
  name: RegExp;
  /** Completes "a name of …". */
  nameInWords: string;
  mostTools?: number;
  longestDescription?: number;
}

export const LIMITS: Record<ToolTarget, Limits> = {
  mcp: { name: /^[\w.-]{1,128}$/, nameInWords: "up to 128 ASCII letters, digits, _, - and ." },
  openai: {
    name: /^[\w-]{1,64}$/,
    nameInWords: "up to 64 ASCII letters, digits, _ and -",
    mostTools: 128,
    longestDescription: 1024,
  },
  anthropic: {
    name: /^[\w-]{1,128}$/,
    nameInWords: "up to 128 ASCII letters, digits, _ and -",
    mostTools: 20,
  },
  gemini: {
    name: /^[A-Za-z_][\w.:-]{0,127}$/,
    nameInWords: "up to 128 ASCII letters, digits, _, -, . and :, that starts with a letter or _",
    mostTools: 512,
  },
};

type Listing = Omit<Tool, "call">;

const error = (code: Code, message: string): Diagnostic => ({ severity: "error", code, message });
const warning = (code: Code, message: string): Diagnostic => ({ severity: "warning", code, message });

export function faultsOfTool({ name, description, target }: Listing): Diagnostic[] {
  const { name: valid, nameInWords, longestDescription = Infinity } = LIMITS[target];
  const faults: Diagnostic[] = [];
  if (!valid.test(name)) {
    const message = `${name}: the ${target} target needs a tool's name to be ${nameInWords}. Rename the function.`;
    faults.push(error(Code.refusedByTarget, message));
  }
  if (description === "") {
    const message = `${name} has no description, which is how a model chooses a tool. Give it a doc comment, or leave a method out with @hidden.`;
    faults.push(warning(Code.noDescription, message));
  } else if (description.length > longestDescription) {
    const message = `${name}: the description has ${description.length} characters, and the ${target} API is known to take ${longestDescription}. Shorten it.`;
    faults.push(warning(Code.overVendorLimit, message));
  }
  return faults;
}

const NOT_STRICT =
  "Under the mcp target, forAnthropic sends tools that are not strict, and have no such limit.";

export function faultsOfCount(count: number, target: ToolTarget): Diagnostic[] {
  const { mostTools = Infinity } = LIMITS[target];
  if (count <= mostTools) return [];
  const message = `There are ${count} tools, and the ${target} target takes ${mostTools}. Split them, or leave some out with @hidden.`;
  return [error(Code.refusedByTarget, target === "anthropic" ? `${message} ${NOT_STRICT}` : message)];
}

export function faultsOfList(tools: readonly Listing[], target: ToolTarget): Diagnostic[] {
  const repeated = tools.filter(({ name }, at) => tools.findIndex((other) => other.name === name) < at);
  const clashes = repeated.map(({ name }) =>
    error(Code.nameClash, `Two tools are named "${name}". Rename one.`),
  );
  // Anthropic counts over all the strict tools of a request.
  const totals = (target === "anthropic" ? ANTHROPIC_LIMITS : []).flatMap(({ what, most, measure }) => {
    const size = tools.reduce((sum, { inputSchema }) => sum + measure(inputSchema as object as never), 0);
    const message = `The tools have ${size} ${what}, and the anthropic API is known to take ${most} in a request. ${NOT_STRICT}`;
    return size > most ? [warning(Code.overVendorLimit, message)] : [];
  });
  return [...clashes, ...totals];
}
