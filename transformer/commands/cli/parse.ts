import { didYouMean } from "../../suggest.js";
import { Arguments } from "./arguments.js";
import { type Command, type Flags, UsageError } from "./command.js";
import { kebabCase, OPTION_FLAGS } from "./option-flags.js";

/** Takes `--name value`, `--name=value` and `-n value`; for a switch, `--name`, `--no-name` and `--name false`. */
export function parseArguments(words: readonly string[], command: Command): Arguments {
  const flags = { ...command.flags, ...(command.takesOptions && OPTION_FLAGS) };
  const operands: string[] = [];
  const given = new Map<string, string[]>();
  const rest = [...words];

  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") operands.push(...rest.splice(0));
    else if (!isFlag(word)) operands.push(word);
    else {
      const [name, value] = readFlag(word, rest, flags, command);
      const earlier = given.get(name) ?? [];
      given.set(name, flags[name]!.repeats ? [...earlier, value] : [value]);
    }
  }
  if (!command.operands && operands.length > 0) throw new UsageError(`Unexpected argument "${operands[0]}".`);
  return new Arguments(operands, given);
}

function isFlag(word: string): boolean {
  return word.startsWith("-") && word !== "-";
}

/** A flag's name and value. The value is taken off `rest` if that is where it stands. */
function readFlag(
  word: string,
  rest: string[],
  flags: Flags,
  command: Command,
): [name: string, value: string] {
  const [, written = word, attached] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
  const names = Object.keys(flags);
  const spelt = kebabCase(written);
  const name = names.find(
    (it) => spelt === `--${it}` || (flags[it]!.short && written === `-${flags[it]!.short}`),
  );
  if (name === undefined) {
    const negated = names.find((it) => spelt === `--no-${it}` && !flags[it]!.value);
    if (negated && attached === undefined) return [negated, "false"];
    const known = [...names, "help"].map((it) => `--${it}`);
    const asSentence = (hint?: string) => (hint ? ` ${hint}` : "");
    const hint =
      asSentence(command.foreignFlags?.[spelt]) ||
      didYouMean(spelt, known) ||
      asSentence(command.unknownFlagHint);
    throw new UsageError(`Unknown flag "${written}".${hint}`);
  }

  const { value: placeholder } = flags[name]!;
  if (placeholder) {
    const value = attached ?? (rest[0] === undefined || isFlag(rest[0]) ? undefined : rest.shift());
    if (value === undefined) throw new UsageError(`${written} needs a value: ${written} ${placeholder}.`);
    return [name, value];
  }
  const isBoolean = (text: string | undefined) => text === "true" || text === "false";
  const value = attached ?? (isBoolean(rest[0]) ? rest.shift()! : "true");
  if (!isBoolean(value)) throw new UsageError(`${written} takes true or false, not "${value}".`);
  return [name, value];
}
