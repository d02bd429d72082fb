/** One program that a script of package.json runs. */
export interface Invocation {
  script: string;
  program: string;
  args: string[];
  /** Where the program's name stands in the script. */
  start: number;
}

interface Word {
  text: string;
  start: number;
  isQuoted: boolean;
}

const TOKEN = /(?<operator>[&|;()]+)|"(?<double>[^"]*)"|'(?<single>[^']*)'|[^\s&|;()]+/g;

/** Words that stand before the program that they start. */
const LAUNCHER = /^(?:npx|bunx|pnpm|yarn|exec|cross-env|env|time|-.*|\w+=.*)$/;

/** Programs whose quoted arguments are command lines. */
const SUPERVISORS = new Set(["concurrently", "conc", "nodemon", "cross-env-shell"]);

/** What some scripts run, as far as can be told without a shell. */
export function invocationsIn(scripts: Readonly<Record<string, unknown>>): Invocation[] {
  const read = (script: string, line: string, offset: number): Invocation[] => {
    const found: Invocation[] = [];
    for (const words of commandsOf(line, offset)) {
      const at = words.findIndex(({ text }) => !LAUNCHER.test(text));
      const [program, ...args] = at < 0 ? [] : words.slice(at);
      // What follows runs in another folder, so it is some other project's.
      if (program?.text === "cd") break;
      const isOtherScript = /^(?:pnpm|yarn)$/.test(words[at - 1]?.text ?? "") && program!.text in scripts;
      if (!program || isOtherScript) continue;
      found.push({ script, program: program.text, args: args.map(({ text }) => text), start: program.start });
      if (!SUPERVISORS.has(program.text)) continue;
      for (const { text, start, isQuoted } of args) if (isQuoted) found.push(...read(script, text, start));
    }
    return found;
  };
  return Object.entries(scripts).flatMap(([name, line]) =>
    typeof line === "string" ? read(name, line, 0) : [],
  );
}

function commandsOf(line: string, offset: number): Word[][] {
  const commands: Word[][] = [[]];
  for (const { 0: whole, index, groups } of line.matchAll(TOKEN)) {
    const quoted = groups!.double ?? groups!.single;
    const isQuoted = quoted !== undefined;
    if (groups!.operator) commands.push([]);
    else commands.at(-1)!.push({ text: quoted ?? whole, start: offset + index + Number(isQuoted), isQuoted });
  }
  return commands;
}
