// Reads a tool's config script as text, and words the edits that it needs. No config is run or rewritten.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { isFile, shown, toFileName } from "../../hosts/project/paths.js";
import { decodeText } from "../../text.js";

export interface ConfigScript {
  file: string;
  text: string;
  /** The text with its comments blanked out. */
  code: string;
  /** The same with the insides of strings and regular expressions blanked too, so that brackets can be counted. */
  outline: string;
}

/** Puts `text` in place of a span of a script. */
export interface ScriptEdit {
  start: number;
  end: number;
  text: string;
}

const COMMENT_OR_LITERAL =
  /\/\/.*|\/\*[^]*?\*\/|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`|(?<=[(,:=[]\s*)\/(?:[^/\\\n[]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/)/g;
const EXPORT = /\bexport\s+default\s+|\bmodule\.exports\s*=\s*/;
const EXTENSIONS = ["", ".js", ".mjs", ".cjs", ".ts", ".mts", ".cts", "/index.js", "/index.ts"];

export function readConfigScript(file: string): ConfigScript {
  const text = decodeText(readFileSync(file));
  const blank = (part: string) => part.replace(/[^\r\n]/g, " ");
  const code = text.replace(COMMENT_OR_LITERAL, (part, literal) => literal ?? blank(part));
  const outline = text.replace(COMMENT_OR_LITERAL, (part, literal) =>
    literal ? part[0] + blank(part.slice(1, -1)) + part[0] : blank(part),
  );
  return { file, text, code, outline };
}

/** The code of a script and of the local files that it imports, less the imports that nothing uses. */
export function codeWithImports(script: ConfigScript): string {
  const scripts = new Map([[script.file, script]]);
  for (const { file, code } of scripts.values()) {
    for (const [, path] of code.matchAll(/\b(?:from|import|require)[\s(]*["'](\.\.?\/[^"']*)/g)) {
      const paths = [...EXTENSIONS.map((end) => path + end), path!.replace(/js$/, "ts")];
      const found = paths.map((it) => toFileName(dirname(file), it)).find(isFile);
      if (found && !scripts.has(found)) scripts.set(found, readConfigScript(found));
    }
  }
  return [...scripts.values()].map(withoutIdleImports).join("\n");
}

function withoutIdleImports({ code, outline }: ConfigScript): string {
  if (!EXPORT.test(outline)) return code;
  const isUsed = (name: string) => outline.split(new RegExp(`\\b${name}\\b`)).length > 2;
  const imports = /\b(?:import|const)\s+(\w+)\s*(?:from\s*|=\s*require\()["']schema-of\/\w+["']/g;
  return code.replace(imports, (line, name) => (isUsed(name) ? line : ""));
}

/** Where the brackets that open at `start` close. */
export function closeOf({ outline }: ConfigScript, start: number): number {
  let depth = 0;
  for (let at = start; at < outline.length; at++) {
    if ("([{".includes(outline[at]!)) depth++;
    else if (")]}".includes(outline[at]!) && --depth === 0) return at;
  }
  return outline.length;
}

/** The span of the expression that a script exports. */
export function exportedSpan(script: ConfigScript): { start: number; end: number } | undefined {
  const { outline } = script;
  const found = EXPORT.exec(outline);
  if (!found) return undefined;
  const start = found.index + found[0].length;
  // It ends at a semicolon, or at a line that starts a new statement.
  const ending = /\s*(?:;|$)|[ \t]*\r?\n\s*(?=[\w$])/y;
  let end = start;
  for (; end < outline.length; end++) {
    ending.lastIndex = end;
    if (ending.test(outline) && !/(?:=>|[?:])\s*$/.test(outline.slice(start, end))) break;
    if ("([{".includes(outline[end]!)) end = closeOf(script, end);
  }
  return { start, end };
}

/** Where the exported object opens: through variables, calls such as `defineConfig`, and a function's result. */
export function exportedObject(script: ConfigScript): number | undefined {
  const { outline } = script;
  const seen = new Set<string>();

  function objectFrom(start: number): number | undefined {
    const token = /([\w$]+)\s*(?=[),;\r\n]|$|satisfies\b|as\b)|[{(]|;/g;
    token.lastIndex = start;
    for (let found = token.exec(outline); found && found[0] !== ";"; found = token.exec(outline)) {
      const { 0: text, 1: name, index } = found;
      const close = name ? index : closeOf(script, index);
      if (name) {
        const declared = new RegExp(`\\b(?:const|let|var)\\s+${name.replaceAll("$", "\\$")}\\b[^=]*=`).exec(
          outline,
        );
        if (declared && !seen.has(name))
          return (seen.add(name), objectFrom(declared.index + declared[0].length));
      } else if (text === "(") {
        const areParameters = /^\s*(?:=>|\{|:)/.test(outline.slice(close + 1));
        if (areParameters) token.lastIndex = close;
      } else if (/(?:=>|\)|\)\s*:[^(){}]*)\s*$/.test(outline.slice(start, index))) {
        const result = topLevelMatches(script, index, /return\b/y).at(-1);
        return result && objectFrom(result.index + result[0].length);
      } else return index;
    }
    return undefined;
  }

  const span = exportedSpan(script);
  return span && objectFrom(span.start);
}

/** The matches of a sticky pattern that start directly inside some brackets. */
function topLevelMatches(script: ConfigScript, open: number, pattern: RegExp): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (let at = open + 1, close = closeOf(script, open); at < close; at++) {
    pattern.lastIndex = at;
    const match =
      /[\s,;{]/.test(script.outline[at - 1]!) && script.outline[at] !== " " && pattern.exec(script.code);
    if (match) matches.push(match);
    if ("([{".includes(script.outline[at]!)) at = closeOf(script, at);
  }
  return matches;
}

/** The start of a member of the object at `open`: its key, up to its value if it has one. */
export function memberOf(script: ConfigScript, open: number, key: string): RegExpExecArray | undefined {
  return topLevelMatches(
    script,
    open,
    new RegExp(`(?<=[,{]\\s*)["']?${key}["']?(?:\\s*:\\s*|(?=\\s*[,}]))`, "y"),
  )[0];
}

/** Puts an item first in the list or object that opens at `open`, in the layout that it has. */
export function prepend({ text, outline }: ConfigScript, open: number, item: string): ScriptEdit {
  const [, gap, next] = /^(\s*)(.?)/.exec(outline.slice(open + 1))!;
  const isEmpty = "]}".includes(next!);
  const start = open + 1;
  if (!gap!.includes("\n")) {
    const pad = outline[open] === "{" ? " " : "";
    return { start, end: start, text: pad + item + (isEmpty ? (gap ? "" : pad) : gap ? "," : ", ") };
  }
  const lineEnd = start + text.slice(start).search(/\r?\n/);
  const indent = /[ \t]*$/.exec(gap!)![0] + (isEmpty ? "  " : "");
  return { start: lineEnd, end: lineEnd, text: `\n${indent}${item},` };
}

/** Puts an item first in the list at a path of the object at `open`, and adds what the path lacks. */
export function addToList(
  script: ConfigScript,
  open: number,
  path: readonly string[],
  item: string,
): ScriptEdit | undefined {
  const [key, ...rest] = path;
  const member = memberOf(script, open, key!);
  if (!member) {
    const value = rest.reduceRight((inner, name) => `{ ${name}: ${inner} }`, `[${item}]`);
    return prepend(script, open, `${key}: ${value}`);
  }
  const value = member.index + member[0].length;
  if (rest.length > 0)
    return script.outline[value] === "{" ? addToList(script, value, rest, item) : undefined;
  if (script.outline[value] === "[") return prepend(script, value, item);
  const isShorthand = !member[0].includes(":");
  return isShorthand ? { start: value, end: value, text: `: [${item}, ...${key}]` } : undefined;
}

/** Imports an entry of this package in the script's own module format, unless it does so already. */
export function importEdits(
  { file, code, outline }: ConfigScript,
  name: string,
  entry: string,
): ScriptEdit[] {
  if (new RegExp(`\\b${name}\\b.*["']${entry}["']`).test(code)) return [];
  const isCommonJs =
    /\.cjs$/.test(file) || (/\bmodule\.exports\b/.test(outline) && !/^import\s/m.test(outline));
  const quote = /["']/.exec(outline)?.[0] ?? '"';
  const from = quote + entry + quote;
  const line = isCommonJs ? `const ${name} = require(${from})` : `import ${name} from ${from}`;
  const start = /^#!.*\n/.exec(code)?.[0].length ?? 0;
  return [{ start, end: start, text: `${line}${outline.includes(";") ? ";" : ""}\n` }];
}

/** Words some edits as a diff. An added line comes with the line above it, except at the top of the file. */
export function describeEdits(
  { file, text }: Pick<ConfigScript, "file" | "text">,
  edits: readonly ScriptEdit[],
): string {
  const lineStart = (at: number) => text.slice(0, at).lastIndexOf("\n") + 1;
  const lineEnd = (at: number) => at + text.slice(at).search(/\r?\n|$/);
  const marked = (mark: string, lines: string) => lines.split(/\r?\n/).map((line) => `${mark} ${line}`);

  const lines = edits.flatMap(({ start, end, text: added }) => {
    if (added.endsWith("\n")) return marked("+", added.slice(0, -1));
    const [before, after] = [text.slice(lineStart(start), start), text.slice(end, lineEnd(end))];
    if (added.startsWith("\n")) return [...marked(" ", before), ...marked("+", added.slice(1))];
    return [...marked("-", before + text.slice(start, end) + after), ...marked("+", before + added + after)];
  });
  return [`Edit ${shown(file)}:`, ...lines].join("\n    ");
}
