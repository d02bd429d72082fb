// One program, built by the esbuild plugin, for platforms that forbid generated code.
import { build } from "esbuild";
import schemaOf from "schema-of/esbuild";
import * as assert from "uvu/assert";
import { createProject } from "../support/project.mjs";

const REPORT = `import { guardOf, schemaOf } from "schema-of";
  import { validator, validatorOf } from "schema-of/validate";

  interface Order {
    /** @format hostname */
    shop: string;
    placed: Date;
    lines: { sku: string; count: number }[];
    payment: { kind: "card"; last4: string } | { kind: "cash" };
  }
  const order = { shop: "xn--bcher-kva.example", placed: "2024-01-01T00:00:00Z", lines: [{ sku: "a", count: 1 }], payment: { kind: "cash" } };

  function mayEval() {
    try {
      return Boolean(new Function(""));
    } catch {
      return false;
    }
  }

  /** The interpreter reads a value through functions of the library, and generated code reads it directly. */
  function framesBelow(is: (value: unknown) => boolean) {
    let frames = 0;
    (Error as { stackTraceLimit?: number }).stackTraceLimit = 100;
    const count = () => new Error().stack!.split("\\n").length;
    is({ ...order, lines: [{ sku: "a", get count() { frames = count(); return 1; } }] });
    return frames - count();
  }

  export function report() {
    const [guard, built, interpreted] = [guardOf<Order>(), validatorOf<Order>(), validator(schemaOf<Order>())];
    return JSON.stringify({
      mayEval: mayEval(),
      verdicts: [guard, built.is, interpreted.is].map((is) => [is(order), is({ ...order, shop: "xn--a" })]),
      runsGeneratedCode: [built, interpreted].map(({ is }) => framesBelow(is) === framesBelow(guard)),
      message: built.check({ ...order, payment: { kind: "card" } }).error?.message,
      year: validatorOf<Order>({ decode: true }).assert(order).placed.getUTCFullYear(),
      type: built["~standard"].jsonSchema.input({ target: "openapi-3.0" }).type,
    });
  }`;

/** `main` may import `report` from "./report.js". Gives the project, with the bundle in `bundle.js`. */
export async function bundle(main, options) {
  const project = createProject({ "src/report.ts": REPORT, "src/main.js": main });
  await build({
    ...{ absWorkingDir: project.root, entryPoints: ["src/main.js"], outfile: "bundle.js" },
    ...{ bundle: true, format: "esm", plugins: [schemaOf()], ...options },
  });
  return project;
}

export function assertReport(text) {
  assert.equal(JSON.parse(text), {
    mayEval: false,
    verdicts: Array(3).fill([true, false]),
    runsGeneratedCode: [true, false],
    message: '#/payment: must have the member "last4"',
    year: 2024,
    type: "object",
  });
}
