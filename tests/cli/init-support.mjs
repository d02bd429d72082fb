import * as assert from "uvu/assert";

/** Does what a user would: makes the edits that `init` has printed as diffs. Gives the files that it changed. */
export function applyEdits(project, output) {
  return [...output.matchAll(/^ {2}Edit (\S+):\n((?: {4}[-+ ] .*\n)+)/gm)].map(([, file, diff]) => {
    const original = project.read(file);
    const lines = original.split(/\r?\n/);
    let at = 0;
    for (const [, mark, line] of diff.matchAll(/^ {4}(.) (.*)/gm)) {
      if (mark !== "+") {
        at = lines.indexOf(line, at);
        assert.ok(at >= 0, `${file} has no line: ${line}`);
      }
      if (mark === "+") lines.splice(at++, 0, line);
      else if (mark === "-") lines.splice(at, 1);
      else at++;
    }
    project.write(file, lines.join(original.includes("\r\n") ? "\r\n" : "\n"));
    return file;
  });
}
