/** A JSON value as a JavaScript expression, on one line. No text in it can end its string or set a prototype. */
export function toLiteral(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (Array.isArray(value)) return `[${value.map(toLiteral).join(", ")}]`;
  let members = "";
  for (const key of Object.keys(value)) {
    const inner = (value as Record<string, unknown>)[key];
    if (inner !== undefined) members += `${members && ","} ${keyOf(key)}: ${toLiteral(inner)}`;
  }
  return members ? `{${members} }` : "{}";
}

function keyOf(key: string): string {
  if (key === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quoted(key);
}

/** Line separators end a string before ES2019, and `</script` ends the page's script around it. */
function quoted(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]|<(?=\/script|!--)/gi,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** An expression that throws, so that a call that failed can never pass for a schema. */
export function toThrow(message: string): string {
  return `(function () { throw new Error(${quoted(message)}); })()`;
}
