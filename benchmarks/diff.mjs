// Times `schema-of diff` on two releases of real types, beside the time of generating the two schemas.
import { createProject } from "../tests/support/project.mjs";
import { interleave, rounded, timeProcess } from "./support/measure.mjs";
import { linkedPeer, OUR_COMMAND } from "./support/peers.mjs";

const JOBS = {
  "webhooks 7.3.2 to 7.6.1": { type: "Schema", old: "webhooks-types-7.3", new: "@octokit/webhooks-types" },
  "Vega-Lite 5.16.3 to 6.4.3": { type: "TopLevelSpec", old: "vega-lite-5.16", new: "vega-lite" },
};

const rows = Object.entries(JOBS).map(([job, { type, ...releases }]) => {
  const sides = Object.keys(releases);
  const sourceOf = (side) =>
    `import type { ${type} } from "${releases[side]}";\nexport type Subject = ${type};\n`;
  const [old, now] = sides.map((side) =>
    createProject(
      { "src/main.ts": sourceOf(side) },
      {
        packages: [side === "old" ? linkedPeer(releases.old) : releases.new],
        compilerOptions: { module: "preserve", lib: ["es2022", "dom"], plugins: undefined },
      },
    ),
  );
  const generate = (project) =>
    timeProcess(project, [OUR_COMMAND, "generate", "src/main.ts", "--out", "schemas"]).ms;

  let result;
  const times = interleave(
    {
      generate: () => ({ ms: generate(old) + generate(now) }),
      diff() {
        const started = performance.now();
        const { stdout, output } = now.node([OUR_COMMAND, "diff", old.path("schemas"), "schemas", "--json"]);
        const ms = performance.now() - started;
        if (!stdout.startsWith("{")) throw new Error(output);
        result = JSON.parse(stdout);
        return { ms };
      },
    },
    5,
  );
  for (const { failure } of Object.values(times)) if (failure) throw new Error(`${job}: ${failure}`);
  const breaking = (direction) => result.changes.filter(({ breaks }) => breaks === direction).length;
  return {
    job,
    "generate both, ms": Math.round(times.generate.ms),
    "diff, ms": Math.round(times.diff.ms),
    "diff / generate": rounded(times.diff.ms / times.generate.ms),
    "break input": breaking("input"),
    "break output": breaking("output"),
    undecided: result.undecided.length,
  };
});
console.table(rows);
