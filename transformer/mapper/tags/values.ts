import type { JsonValue } from "../../../runtime/schema/schema.js";
import type { KeywordRule } from "./keywords.js";

export function firstLine(text: string): string {
  return text.split("\n", 1)[0]!.trim();
}

/** A remark after a value, as in `@maximum 100 (percent)` or `@minimum 0 - never negative`. */
const REMARK = /\s(?:[-–—]+\s+\p{L}|\(|\/\/).*/u;

export function withoutRemark(text: string): string {
  return firstLine(text).replace(REMARK, "");
}

/** The value that a constraint's text spells. Lines after it are prose, and are passed over. */
export function constraintValue({ spelling }: KeywordRule, text: string): unknown {
  const line = firstLine(text);
  const bare = withoutRemark(text);
  switch (spelling) {
    case "number":
      return line === "" ? undefined : Number(bare.replace(/(?<=\d)_(?=\d)/g, ""));
    case "line":
      return line;
    case "word":
      return bare.replace(/^"(\S+)"$/, "$1");
    case "flag":
      return line === "" ? true : jsonIn(bare);
    case "json":
      return line === "" ? true : jsonIn(text);
  }
}

/** People write objects and lists as in code: `{ max: 5 }`. That is JSON5. */
function parse(text: string, reviver: (key: string, value: unknown) => unknown): unknown {
  try {
    return JSON.parse(text, reviver);
  } catch (error) {
    if (!/^\s*[{[]/.test(text)) throw error;
    return (require("json5") as typeof import("json5")).parse(text, reviver);
  }
}

/** The JSON that a text is or starts with, bare or marked as code. */
export function jsonIn(text: string): JsonValue | undefined {
  const code = /^```\w*\n([^]*?)```/.exec(text)?.[1] ?? /^`([^`]+)`/.exec(text)?.[1] ?? text;
  for (const candidate of [code, code.split("\n\n", 1)[0]!, firstLine(code)]) {
    try {
      return parse(candidate, (_, value: unknown) => {
        if (typeof value === "number" && !Number.isFinite(value))
          throw new RangeError("JSON has no such number");
        return Object.is(value, -0) ? 0 : value;
      }) as JsonValue;
    } catch {
      // A shorter piece may still be JSON.
    }
  }
  return undefined;
}

/** JSON, or a string that was written without its double quotes, if it `isText`. Code gives nothing. */
export function looseValue(
  text: string,
  isText: (bare: string) => boolean = () => true,
): JsonValue | undefined {
  const json = jsonIn(text);
  if (json !== undefined) return json;
  const bare = text.replace(/^`([^`]*)`$/, "$1");
  const quoted = /^'([^'\n]*)'$/.exec(bare)?.[1];
  if (quoted !== undefined) return quoted;
  const isCode = /[\n(){}[\];<>"'`]| = /.test(bare) || bare === "undefined";
  return bare === "" || isCode || !isText(bare) ? undefined : bare;
}

const NAME = "[A-Za-z_$][\\w$]*";
const EXPRESSION = new RegExp(
  `^${NAME}(?:\\??\\.${NAME})+$|^this\\.|^__\\w|^DEFAULT_|^default[A-Z]|\\|\\||&&|\\?\\?`,
);
const FILE_OR_HOST =
  /^(?!this\.)[\w.]+\.(?:[cm]?[jt]sx?|json[5cl]?|ya?ml|toml|xml|ini|conf|env|lock|html?|s?css|md|txt|csv|log|db|sqlite|sock|pem|png|jpe?g|svg|ico|pdf|zip|gz|exe|sh|py|com|org|net|io|dev|local|internal)$/;

/** Whether a word reads as code, as `config.paths.cache` does and `index.html` does not. */
export function looksLikeCode(word: string): boolean {
  return EXPRESSION.test(word) && !FILE_OR_HOST.test(word);
}
