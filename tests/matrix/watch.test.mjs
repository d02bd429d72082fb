import { test } from "uvu";
import { changingProject, fault, otherChanges, threeEdits } from "../hosts/freshness.mjs";
import { run, start, TSPC, TTSC } from "../hosts/support.mjs";

const DONE = /Watching for file changes/;

/** Whether the output passes a check. A change may take the watcher more than one build. */
function passes(project, check) {
  try {
    check(JSON.parse(run(project, ["dist/main.js"]).stdout));
    return true;
  } catch {
    return false;
  }
}

const everything = [...threeEdits, ...otherChanges];
const recovery = { ...threeEdits[0], check: ({ user }) => user.properties.address.properties.street.type };

for (const [name, compiler, command, compilerOptions, changes] of [
  ["tspc --watch", "5.9", [TSPC], {}, everything],
  ["tspc -b --watch", "6.0", [TSPC, "-b"], { composite: true }, everything],
  ["ttsc --watch", "4.9", [TTSC], {}, everything.slice(0, 7)],
]) {
  test(`${name} on ${compiler} follows each change, and outlives an error`, async () => {
    const project = changingProject({ compiler, compilerOptions });
    const watcher = start(project, [...command, "--watch", "--preserveWatchOutput"]);
    const follows = ({ name, make, check }, done = DONE) =>
      watcher.after(
        () => make(project),
        (printed) => done.test(printed) && passes(project, check),
        name,
      );
    try {
      await watcher.until((output) => DONE.test(output));
      for (const change of changes) await follows(change);
      await watcher.after(
        () => fault.make(project),
        (printed) => fault.message.test(printed) && DONE.test(printed),
      );
      await follows(recovery, /Found 0 errors/);
    } finally {
      await watcher.stop();
    }
  });
}

test.run();
