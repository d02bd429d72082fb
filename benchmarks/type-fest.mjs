// Times a `tspc` build of one call for each of type-fest's helpers, against the same build with no plugin.
// Each is built once, and the slowest again in several rounds.
import { createProject } from "../tests/support/project.mjs";
import { HELPERS, ROW } from "../tests/support/type-fest.mjs";
import { interleave, median, rounded, timeTspc } from "./support/measure.mjs";

const SLOWEST = 3;

function buildsOf(installed, helper) {
  // The declared value has the plain build resolve the type too, as any use of it would.
  const main = `import { schemaOf } from "schema-of";
import type * as fest from "type-fest";
${ROW}
type Subject = fest.${helper};
declare const value: Subject;
export const copy = () => JSON.stringify(value), schema = schemaOf<Subject>();`;
  const build = (more) => {
    const compilerOptions = { module: "preserve", lib: ["esnext"], ...more };
    const project = createProject(
      { "src/main.ts": main },
      { packages: [["type-fest", installed]], compilerOptions },
    );
    return () => ({ ms: timeTspc(project).ms });
  };
  return { plain: build({ plugins: undefined }), ours: build() };
}

const rows = Object.entries(HELPERS).flatMap(([installed, helpers]) => {
  const all = helpers.map((helper) => ({ helper, ...buildsOf(installed, helper) }));
  // ts-patch patches the compiler on first use, and keeps the result.
  all[0].plain();
  const ranked = all
    .map((it) => ({ ...it, ratio: it.ours().ms / it.plain().ms }))
    .sort((a, b) => b.ratio - a.ratio);
  const slowest = ranked.slice(0, SLOWEST).map(({ helper, plain, ours }) => {
    const results = interleave({ plain, ours }, 5);
    return { helper, ratio: results.ours.ms / results.plain.ms };
  });
  return [{ helper: `median of ${all.length}`, ratio: median(ranked.map((it) => it.ratio)) }, ...slowest].map(
    ({ helper, ratio }) => ({ installed, helper, "time / no plugin": rounded(ratio) }),
  );
});
console.table(rows);
