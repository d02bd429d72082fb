// Seeded types as trees, which can be edited, printed as TypeScript, and asked for values.

const TAGS = {
  string: [
    ...["@minLength 1", "@minLength 3", "@maxLength 5", "@maxLength 40"],
    ...[
      "@pattern ^a",
      "@pattern ^[a-z]+$",
      "@pattern ^[a-z\\d-]*$",
      "@pattern \\d$",
      "@pattern ^(?=.*\\d).{2,}$",
    ],
    ...["@format uuid", "@format date", "@format date-time", "@format email", "@format uri"],
  ],
  number: [
    ...[
      "@minimum 0",
      "@minimum 1",
      "@maximum 2",
      "@maximum 10",
      "@exclusiveMinimum 0",
      "@exclusiveMaximum 3",
    ],
    ...["@asType integer", "@multipleOf 2", "@multipleOf 0.5"],
  ],
  array: ["@minItems 1", "@minItems 2", "@maxItems 2", "@maxItems 3", "@uniqueItems true"],
  record: ["@minProperties 1", "@maxProperties 1", "@maxProperties 2"],
};

const STRINGS = [
  ...[
    "",
    "a",
    "b",
    "c",
    "ab",
    "abc",
    "a1",
    "A",
    "AB",
    "1",
    "12",
    "1px",
    "id-",
    "id-1",
    "a--b",
    " ",
    "é",
    "a".repeat(41),
  ],
  ...[
    "2020-02-03",
    "2020-02-03T04:05:06Z",
    "a@example.com",
    "https://example.com/1",
    "abcdef01-0000-4000-8000-000000000001",
  ],
];
const NUMBERS = [-2, -0.5, 0, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 10, 11];
const SCALARS = [null, true, false, ...NUMBERS, ...STRINGS];
const LEAVES = [
  ...["boolean", "null", "true", '"a"', '"b"', '"a" | "b" | "c"', "1", "1 | 2", "unknown", "Date"],
  ...["`id-${string}`", "`${number}px`", "`${string}--${string}`", "Uppercase<string>"],
];
const NAMES = ["a", "b", "c", "xa"];
const KEYS = [...NAMES, "kind", "x", "xb", "0", "1.5", "z"];
const KINDS = ["a", "b", "c", "d", "e", "f"];
const DEFINITIONS = 2;

export function typeMaker({ below, pick, some }) {
  const tagged = (kind) => ({ kind, tags: some(0, 2, () => pick(TAGS[kind])) });
  const member = (name, depth) => ({ name, isOptional: below(3) === 0, type: type(depth - 1) });
  const object = (depth, tag) => ({
    kind: "object",
    tag,
    members: NAMES.filter(() => below(2)).map((name) => member(name, depth)),
  });

  function type(depth) {
    const leaves = [
      ...[() => tagged("string"), () => tagged("number")],
      () => ({ kind: "leaf", text: pick(LEAVES) }),
      () => (below(2) ? { kind: "reference", to: below(DEFINITIONS) } : { kind: "leaf", text: pick(LEAVES) }),
    ];
    if (depth <= 0) return pick(leaves)();
    return pick([
      ...[pick(leaves), pick(leaves), () => object(depth), () => object(depth)],
      () => ({ ...tagged("array"), item: type(depth - 1) }),
      () => ({
        ...tagged("record"),
        key: pick(["string", "string", "number", "`x${string}`"]),
        item: type(depth - 1),
      }),
      () => ({ kind: "tuple", items: some(1, 2, () => type(depth - 1)), end: pick(["", "?", "..."]) }),
      () => ({ kind: "union", branches: some(2, 3, () => type(depth - 1)) }),
      () => ({ kind: "union", branches: some(2, 3, () => object(depth - 1)) }),
      () => ({ kind: "union", branches: some(2, 6, (at) => object(depth - 1, KINDS[at])) }),
    ])();
  }

  function edit(node) {
    const toggle = (list, make) =>
      list.length > 0 && below(2) ? list.splice(below(list.length), 1) : list.push(make());
    const become = (other) => {
      for (const key of Object.keys(node)) delete node[key];
      Object.assign(node, other);
    };
    const edits = [() => become(type(1)), () => become({ kind: "union", branches: [{ ...node }, type(0)] })];
    const often = (change) => edits.push(change, change, change);
    if (node.tags) often(() => toggle(node.tags, () => pick(TAGS[node.kind])));
    if (node.branches)
      often(() => toggle(node.branches, () => (below(2) ? type(1) : object(1, pick(KINDS)))));
    if (node.items) often(() => (below(2) ? node.items.push(type(0)) : (node.end = pick(["", "?", "..."]))));
    if (node.members) {
      edits.length = 0;
      often(() => toggle(node.members, () => member(pick(KEYS.slice(5)), 1)));
      often(() => node.members.length > 0 && (pick(node.members).isOptional ^= 1));
      edits.push(
        () => (node.tag = pick(KINDS)),
        () => node.members.reverse(),
      );
    }
    pick(edits)();
  }

  return {
    /** The root, and the interfaces that it and they may refer to. */
    project: () => ({ root: type(3), definitions: some(DEFINITIONS, DEFINITIONS, () => object(2)) }),
    edited(project) {
      const copy = structuredClone(project);
      some(1, 2, () => edit(pick([...reachable(copy)])));
      return copy;
    },
  };
}

function reachable({ root, definitions }) {
  const all = new Set([root]);
  for (const { item, items, branches, members, to } of all)
    for (const next of [item, items, branches, members?.map(({ type }) => type), definitions[to]].flat())
      if (next) all.add(next);
  return all;
}

const distinct = (list, keyOf) => [...new Map(list.map((item) => [keyOf(item), item])).values()];

/** Declarations in which the root is called `name`. */
export function sourceOf({ root, definitions }, name) {
  const aliases = [];
  const withTags = ({ tags }, text) => {
    if (tags.length === 0) return text;
    const lines = distinct(tags, (tag) => tag.split(" ")[0]).map((tag) => ` * ${tag}\n`);
    return `${name}_T${aliases.push(`/**\n${lines.join("")} */\ntype ${name}_T${aliases.length + 1} = ${text};`)}`;
  };
  function print(node) {
    switch (node.kind) {
      case "leaf":
        return node.text;
      case "reference":
        return `${name}_D${node.to}`;
      case "array":
        return withTags(node, `(${print(node.item)})[]`);
      case "record":
        return withTags(node, `{ [key: ${node.key}]: ${print(node.item)} }`);
      case "union":
        return node.branches.map(print).join(" | ") || "null";
      case "tuple": {
        const items = node.items.map((item) => `(${print(item)})`);
        return `[${[...items.slice(0, -1), node.end === "..." ? `...${items.at(-1)}[]` : items.at(-1) + node.end]}]`;
      }
      case "object": {
        const members = distinct(node.members, (it) => it.name).map(
          (it) => `"${it.name}"${it.isOptional ? "?" : ""}: ${print(it.type)};`,
        );
        return `{ ${node.tag ? `kind: "${node.tag}"; ` : ""}${members.join(" ")} }`;
      }
      default:
        return withTags(node, node.kind);
    }
  }
  const declarations = [
    `type ${name} = ${print(root)};`,
    ...definitions.map((node, at) => `interface ${name}_D${at} ${print(node)}`),
  ];
  return [...aliases, ...declarations].join("\n");
}

/** A value that mostly fits the root. */
export function valueOf({ root, definitions }, { below, pick, some }) {
  function sample(node, depth) {
    if (depth > 7 || below(60) === 0) return pick([pick(SCALARS), [], {}]);
    const inner = (type) => sample(type, depth + 1);
    const few = (make) => some(0, depth > 3 ? 1 : 3, make);
    switch (node.kind) {
      case "reference":
        return sample(definitions[node.to], depth);
      case "array":
        return few(() => inner(node.item));
      case "record":
        return Object.fromEntries(few(() => [pick(KEYS), inner(node.item)]));
      case "union":
        return node.branches.length > 0 ? sample(pick(node.branches), depth) : null;
      case "tuple":
        return [...node.items, node.items.at(-1)]
          .slice(0, node.items.length + (node.end ? below(3) - 1 : 0))
          .map(inner);
      case "object": {
        const members = node.members.filter(({ isOptional }) => !isOptional || below(2));
        return {
          ...(node.tag && { kind: node.tag }),
          ...Object.fromEntries(members.map((it) => [it.name, inner(it.type)])),
        };
      }
      case "leaf":
        return pick(
          /^["\dtn]/.test(node.text)
            ? node.text.split(" | ").map((it) => JSON.parse(it))
            : (LEAF_VALUES[node.text] ?? SCALARS),
        );
      default:
        return pick(node.kind === "string" ? STRINGS : NUMBERS);
    }
  }
  return sample(root, 0);
}

const LEAF_VALUES = {
  boolean: [true, false],
  Date: ["2020-02-03T04:05:06Z"],
  "`id-${string}`": ["id-", "id-1", "id--a"],
  "`${number}px`": ["1px", "-1.5px"],
  "`${string}--${string}`": ["a--b", "--"],
  "Uppercase<string>": ["", "A", "AB", "12"],
};
