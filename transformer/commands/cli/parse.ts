import { parseArgs } from "node:util";
import { didYouMean } from "../../suggest.js";
import { Arguments } from "./arguments.js";
import { type Command, type Flags, UsageError } from "./command.js";
import { kebabCase, OPTION_FLAGS } from "./option-flags.js";

/** Takes `--name value`, `--name=value` and `-n value`; for a switch, `--name`, `--no-name` and `--name false`. */
export function parseArguments(words: readonly string[], command: Command): Arguments {
  const flags = { ...command.flags, ...(command.takesOptions && OPTION_FLAGS) };
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  const args = words.map((word) => word.replace(/^--[^=]+/, kebabCase).replace(/^(-\w)=/, "$1"));
  // The strict mode would refuse `--name=false`, and suggests no spelling.
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const operands: string[] = [];
  const given = new Map<string, string[]>();

  for (let token = tokens.shift(); token; token = tokens.shift()) {
    if (token.kind === "positional") operands.push(words[token.index]!);
    if (token.kind !== "option") continue;
    const { rawName, inlineValue, index } = token;
    const name = token.name.replace(/^no-/, "");
    const isNegated = name !== token.name;
    const flag = Object.hasOwn(flags, name) ? flags[name] : undefined;
    if (!flag || (isNegated && (flag.value || inlineValue))) throw unknownFlag(rawName, flags, command);

    let value = isNegated ? "false" : token.value;
    if (!flag.value) {
      value ??= isBoolean(words[index + 1]) ? words[tokens.shift()!.index]! : "true";
      if (!isBoolean(value)) throw new UsageError(`${rawName} takes true or false, not "${value}".`);
    } else if (value === undefined || (!inlineValue && /^-./.test(value)))
      throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
    given.set(name, flag.repeats ? [...(given.get(name) ?? []), value] : [value]);
  }
  if (!command.operands && operands.length > 0) throw new UsageError(`Unexpected argument "${operands[0]}".`);
  return new Arguments(operands, given);
}

function isBoolean(text: string | undefined): boolean {
  return text === "true" || text === "false";
}

function unknownFlag(written: string, flags: Flags, { foreignFlags, unknownFlagHint }: Command): UsageError {
  const known = [...Object.keys(flags), "help"].map((name) => `--${name}`);
  const hint = foreignFlags?.[written] ?? (didYouMean(written, known).trim() || unknownFlagHint);
  return new UsageError(`Unknown flag "${written}".${hint ? ` ${hint}` : ""}`);
}
