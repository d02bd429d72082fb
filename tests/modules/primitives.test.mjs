// The built-in modules `integers` and `plain-objects`.
import { test } from "uvu";
import { testVerdicts } from "../mapper/support.mjs";

const WHOLE = { accept: [1], reject: [1.5] };
const ANY_NUMBER = { accept: [1.5], reject: ["1"] };

testVerdicts(
  test,
  `import type { Annotated } from "schema-of";
type Count = number;
/** @asType number */
type Ratio = number;
interface Size {
  /** @minimum 1 */
  width: number;
  /** @asType number @maximum 2 */
  scale?: Count | null;
  /** @TJS-type number */
  angle?: number;
  /** @type number */
  skew?: number;
}
const area = (size: Size) => ({ area: size.width ** 2, scale: size.scale });
type Bag = object;`,
  {
    number: WHOLE,
    Count: WHOLE,
    'number & { brand: "id" }': WHOLE,
    Ratio: ANY_NUMBER,
    'Annotated<number, { asType: "number" }>': ANY_NUMBER,
    "1.5 | 2": { accept: [1.5], reject: [1] },
    "[number, Ratio, ...Count[]]": {
      accept: [[1, 1.5, 1]],
      reject: [
        [1.5, 1],
        [1, 1, 1.5],
      ],
    },
    Size: {
      accept: [
        { width: 1, scale: 1.5, angle: 0.5, skew: 0.5 },
        { width: 1, scale: null },
      ],
      reject: [{ width: 1.5 }, { width: 0 }, { width: 1, scale: 2.5 }],
    },
    "ReturnType<typeof area>": { accept: [{ area: 1, scale: 1.5 }], reject: [{ area: 1.5 }] },
    object: { accept: [{ a: 1 }], reject: [[], null] },
    "{ a: Bag | null }": { accept: [{ a: {} }, { a: null }], reject: [{ a: [] }] },
    "object | string[]": { accept: [{}, ["a"]], reject: [[1]] },
    "{ a: unknown; b: Record<string, unknown[]> }": { accept: [{ a: [], b: { c: [1.5] } }], reject: [{}] },
  },
  { options: { modules: ["integers", "plain-objects"] } },
);

test.run();
