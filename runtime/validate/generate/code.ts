// Pieces of JavaScript text. An expression made here needs no parentheses as an operand of `&&` or `||`.

export const TRUE = "true";
export const FALSE = "false";

/** Parsers recurse on a chain of operators, so a long one is written as a chain of shorter ones. */
const LONGEST_CHAIN = 64;

function chain(operator: string, operands: readonly string[]): string {
  if (operands.length <= LONGEST_CHAIN) return operands.join(operator);
  const groups: string[] = [];
  for (let at = 0; at < operands.length; at += LONGEST_CHAIN)
    groups.push(`!!(${chain(operator, operands.slice(at, at + LONGEST_CHAIN))})`);
  return chain(operator, groups);
}

export function and(conditions: readonly string[]): string {
  if (conditions.includes(FALSE)) return FALSE;
  const open = conditions.filter((it) => it !== TRUE);
  return chain("&&", open) || TRUE;
}

export function or(conditions: readonly string[]): string {
  if (conditions.includes(TRUE)) return TRUE;
  const open = conditions.filter((it) => it !== FALSE);
  return open.length > 1 ? `(${chain("||", open)})` : (open[0] ?? FALSE);
}

export function not(condition: string): string {
  return condition === TRUE ? FALSE : condition === FALSE ? TRUE : `!(${condition})`;
}

/** A statement that leaves the function with `false` unless the condition holds. */
export function demand(condition: string): string {
  return condition === TRUE ? "" : `if(${not(condition)})return false;`;
}

/** How a builder leaves a value to the interpreter. */
export const GIVE_UP = "return;";

export function giveUpUnless(condition: string): string {
  return condition === TRUE ? "" : `if(${not(condition)})${GIVE_UP}`;
}

/** Line separators end a string before ES2019, and `</script` ends the page's script around it. */
export function quoted(text: string): string {
  if (/^[\w #./:-]*$/.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(
    /[\u2028\u2029]|<(?=\/script|!--)/gi,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Any JSON value. It is never parsed as an object literal, where `__proto__` would set the prototype. */
export function literal(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (value === null || typeof value === "number" || typeof value === "boolean") return String(value);
  return typeof value === "object" ? `JSON.parse(${quoted(JSON.stringify(value))})` : "NaN";
}

/** Reads a member of the object `v`, as `memberOf` does. */
export function member(name: string): string {
  const read = /^[A-Za-z_$][\w$]*$/.test(name) ? `v.${name}` : `v[${quoted(name)}]`;
  return name in Object.prototype ? `(Object.hasOwn(v,${quoted(name)})?${read}:void 0)` : read;
}
