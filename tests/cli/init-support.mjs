/** The snippets that `init` has printed, by the file that each is for. */
export function snippetsIn(output) {
  const printed = [...output.matchAll(/^ {2}Merge this into (\S+):\n((?: {4}.*\n)+)/gm)];
  return Object.fromEntries(printed.map(([, file, lines]) => [file, lines.replace(/^ {4}/gm, "")]));
}
