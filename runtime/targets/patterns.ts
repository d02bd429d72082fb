/** An escape, a character class, or the start of a lookaround. Only the first two hide what is in them. */
const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?<?[=!]/gs;

/** Whether a pattern has a lookaround, a backreference or a Unicode property, which plainer engines refuse. */
export function needsFullEngine(pattern: string): boolean {
  return (pattern.match(TOKEN) ?? []).some(
    (token) => token.startsWith("(") || token.match(/\\./gs)?.some((escape) => /^\\[pPk1-9]$/.test(escape)),
  );
}
