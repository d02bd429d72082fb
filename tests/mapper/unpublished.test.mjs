// The build of a library warns of exactly those tags that the compiler leaves out of its declaration files.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openProject, transformFile } from "../support/schemas.mjs";

const SOURCE = `export interface Box { /** @minimum 1 */ a: number; /** @minimum 2 */ b: number;
  /** @minimum 3 */ c: number;
  /** @minimum 4 */
  inner: Inner }
interface Inner { /** @minimum 5 */ a: number }
export class Sized {
  /** @param a How many. @minimum 6 */
  constructor(public a: number, /** @minimum 7 */ public b: number,
    /** @minimum 8 */ public c: number) {}
}
export type Pair = [/** @minimum 9 */ number, number];
export function run(/** @minimum 10 */ count: number): void {
  interface Local { /** @minimum 11 */ a: number }
}
interface Unused { /** @minimum 12 */ a: number }
export interface Plain { /** Some words. */ a: number }
`;

const LIBRARY = { name: "boxes", private: true, types: "dist/index.d.ts" };

function warnedOf(compiler, compilerOptions, manifest = LIBRARY) {
  const project = openProject(
    { "src/index.ts": SOURCE, "package.json": manifest },
    { compiler, compilerOptions },
  );
  const { diagnostics } = transformFile(project, "src/index.ts");
  project.close();
  return diagnostics.map(({ code, place }) => `${code} ${parseInt(SOURCE.slice(place.end))}`);
}

for (const compiler of ["5.9", "7"]) {
  test(`a comment that shares its line gets a warning on ${compiler}`, () => {
    const lost = [1, 2, 5, 6, 7].map((bound) => `SO204 ${bound}`);
    assert.equal(warnedOf(compiler, { declaration: true }), lost);
  });

  test(`removeComments gets one warning for a file on ${compiler}`, () => {
    assert.equal(warnedOf(compiler, { composite: true, removeComments: true }), ["SO204 1"]);
  });
}

test("the other tags are indeed in the declaration file, right before their declarations", () => {
  const project = openProject({ "src/index.ts": SOURCE }, { compilerOptions: { declaration: true } });
  let declarations;
  project.program.emit(undefined, (_, text) => (declarations = text), undefined, true);
  for (const kept of [
    /3 \*\/ c: number;/,
    /4 \*\/\s+inner/,
    /8 \*\/ c: number;/,
    /9 \*\/ number/,
    /10 \*\/ count/,
  ])
    assert.match(declarations, kept);
  assert.not.match(declarations, /@minimum (?:1|5|11|12) /);
});

test("an application gets no warning, nor does a build without declarations", () => {
  assert.equal(
    warnedOf("5.9", { declaration: true, removeComments: true }, { name: "app", private: true }),
    [],
  );
  assert.equal(warnedOf("5.9", { removeComments: true }), []);
});

test.run();
