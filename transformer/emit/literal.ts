import { quoted } from "../../runtime/validate/generate/code.js";

/** A JSON value as a JavaScript expression, on one line. No text in it can end its string or set a prototype. */
export function toLiteral(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  let text = "";
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) text += (at > 0 ? ", " : "") + toLiteral(value[at]);
    return `[${text}]`;
  }
  for (const key of Object.keys(value)) {
    const inner = (value as Record<string, unknown>)[key];
    if (inner !== undefined) text += (text ? ", " : " ") + keyOf(key) + ": " + toLiteral(inner);
  }
  return text ? `{${text} }` : "{}";
}

function keyOf(key: string): string {
  if (key === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quoted(key);
}

/** An expression that throws, so that a call that failed can never pass for a schema. */
export function toThrow(message: string): string {
  return `(function () { throw new Error(${quoted(message)}); })()`;
}
