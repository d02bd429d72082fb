// Seeded 2020-12 schemas of the kinds that types give, with values that fit them or nearly do.
import { array, literal, nothing, number, object, ref, string, union } from "./consumers.mjs";

const SCALARS = [null, true, false, 0, 1, 1.5, "", "1", "a", "b", "true"];
const NAMES = ["A", "B", "C"];

function randomOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const below = (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % count;
  };
  const pick = (options) => options[below(options.length)];
  const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);
  return { below, pick, some };
}

function schemaMaker({ below, pick, some }) {
  const scalar = () =>
    structuredClone(
      pick([
        ...[string, number, nothing, { type: "boolean" }, { type: "integer", exclusiveMinimum: 0 }],
        ...[
          literal("a"),
          literal(1),
          literal(true),
          { type: "string", enum: ["1", "b"] },
          { enum: ["a", 0, null] },
        ],
        ...[
          { type: ["string", "null"], minLength: 1 },
          { type: "string", pattern: "^[ab]" },
        ],
      ]),
    );

  const members = (depth) =>
    Object.fromEntries(
      ["x", "y", "z"].filter(() => below(2)).map((name) => [name + pick(["", "?"]), any(depth - 1, NAMES)]),
    );

  function tagged(depth) {
    const kind = pick([
      ...["a", "b", "c", "d", "e", "f", 1].map(literal),
      { type: "string", enum: ["f", "g"] },
    ]);
    const branch = object({ ...members(depth), kind });
    return below(8) ? branch : { ...branch, type: ["object", "null"] };
  }

  /** `names` are the definitions that may be referred to here without making an endless loop. */
  function any(depth, names) {
    const reference = () => (names.length > 0 ? ref(pick(names)) : scalar());
    if (depth <= 0) return pick([scalar, scalar, scalar, reference])();
    const inner = () => any(depth - 1, NAMES);
    return pick([
      scalar,
      reference,
      () => object(members(depth)),
      () => tagged(depth),
      () => array(inner()),
      () => ({ ...array(inner()), contains: inner() }),
      () => ({
        type: "array",
        prefixItems: some(1, 2, inner),
        minItems: 1,
        items: below(2) ? false : inner(),
      }),
      () => ({ type: "object", additionalProperties: inner() }),
      () => ({ type: "object", patternProperties: { "^x": inner() }, additionalProperties: false }),
      () => union(...some(2, 3, () => any(depth - 1, names))),
      () => union(...some(2, 3, () => pick([() => object(members(depth)), () => array(inner())])())),
      () => union(...some(2, 7, () => tagged(depth - 1)), ...some(0, 1, pick([scalar, reference]))),
    ])();
  }

  return () => ({
    ...object({ root: any(3, NAMES) }),
    $defs: Object.fromEntries(NAMES.map((name, at) => [name, any(2, NAMES.slice(at + 1))])),
  });
}

function valueMaker({ below, pick, some }, document) {
  return function valueOf(schema, depth, noise) {
    if (depth > 9 || typeof schema !== "object" || below(100) < noise)
      return pick([...SCALARS, [], {}, ["a"]]);
    const inner = (child) => valueOf(child, depth + 1, noise);
    if (schema.$ref) return inner(document.$defs[schema.$ref.split("/").at(-1)]);
    if (schema.anyOf) return inner(pick(schema.anyOf));
    if (schema.enum || "const" in schema) return pick(schema.enum ?? [schema.const]);
    const type = pick([schema.type].flat());
    if (type === "array")
      return [
        ...(schema.prefixItems ?? []).map(inner),
        ...some(0, schema.items ? 2 : 0, () => inner(schema.items)),
      ];
    if (type !== "object")
      return pick(
        SCALARS.filter((it) => (it === null ? "null" : typeof it) === type.replace("integer", "number")),
      );
    const present = Object.entries(schema.properties ?? {}).filter(
      ([name]) => schema.required?.includes(name) || below(2),
    );
    const rest = schema.patternProperties?.["^x"] ?? schema.additionalProperties;
    if (rest || below(100) < noise) present.push([pick(["x", "xx"]), rest]);
    return Object.fromEntries(present.map(([name, child]) => [name, inner(child)]));
  };
}

export function* randomSchemas(count, firstSeed = 0) {
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const random = randomOf(seed);
    const schema = schemaMaker(random)();
    const valueOf = valueMaker(random, schema);
    const values = Array.from({ length: 40 }, (_, at) => ({
      root: valueOf(schema.properties.root, 0, at % 2 ? 12 : 0),
    }));
    yield { seed, schema, values };
  }
}
