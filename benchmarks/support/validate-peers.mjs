// A project with each subject's validator in each tool, as a module that exports `is` and `check`.
import { createProject, tspc } from "../../tests/support/project.mjs";
import { schemaFor } from "../../tests/support/schemas.mjs";
import { linkedPeer } from "./peers.mjs";
import { SUBJECTS } from "./validate-subjects.mjs";

const TYPINGS = ["@octokit/webhooks-types", linkedPeer("@types/mdast"), linkedPeer("@types/unist")];

const ours = (options) => (types) => `import { validatorOf } from "schema-of/validate"; ${types}
  export const { is, check } = validatorOf<Subject>(${options});`;

/** These read the types. */
const FROM_TYPES = {
  guardOf: (types) => `import { guardOf } from "schema-of"; ${types} export const is = guardOf<Subject>();`,
  validatorOf: ours(""),
  "validatorOf-no-json-schema": ours("{ jsonSchema: false }"),
  typia: (types) => `import typia from "typia"; ${types}
    export const is = typia.createEquals<Subject>();
    export const check = typia.createValidateEquals<Subject>();`,
};

const text = JSON.stringify;
const members = (entries) => `{ ${entries.map(([name, code]) => `${text(name)}: ${code}`)} }`;

/** How each library spells what the subjects' schemas hold. */
const SPELLINGS = {
  zod: {
    ...{
      string: "z.string()",
      number: "z.number()",
      boolean: "z.boolean()",
      null: "z.null()",
      any: "z.unknown()",
    },
    formats: { uuid: "z.guid()", email: "z.email()", "date-time": "z.iso.datetime({ offset: true })" },
    literals: (values) => `z.literal(${text(values)})`,
    array: (item) => `z.array(${item})`,
    record: (value) => `z.record(z.string(), ${value})`,
    object: (list) =>
      `z.strictObject(${members(list.map(([name, code, isOptional]) => [name, isOptional ? `${code}.optional()` : code]))})`,
    union: (parts, tag) => (tag ? `z.discriminatedUnion(${text(tag)}, [${parts}])` : `z.union([${parts}])`),
    lazy: (name) => `z.lazy(() => ${name})`,
    module: (definitions) => `import * as z from "zod"; ${definitions}
      export const check = (value) => Subject.safeParse(value), is = (value) => check(value).success;`,
  },
  valibot: {
    ...{
      string: "v.string()",
      number: "v.number()",
      boolean: "v.boolean()",
      null: "v.null()",
      any: "v.unknown()",
    },
    formats: {
      uuid: "v.pipe(v.string(), v.uuid())",
      email: "v.pipe(v.string(), v.email())",
      "date-time": "v.pipe(v.string(), v.isoTimestamp())",
    },
    literals: (values) =>
      values.length > 1 ? `v.picklist(${text(values)})` : `v.literal(${text(values[0])})`,
    array: (item) => `v.array(${item})`,
    record: (value) => `v.record(v.string(), ${value})`,
    object: (list) =>
      `v.strictObject(${members(list.map(([name, code, isOptional]) => [name, isOptional ? `v.optional(${code})` : code]))})`,
    union: (parts, tag) => (tag ? `v.variant(${text(tag)}, [${parts}])` : `v.union([${parts}])`),
    lazy: (name) => `v.lazy(() => ${name})`,
    module: (definitions) => `import * as v from "valibot"; ${definitions}
      export const check = (value) => v.safeParse(Subject, value), is = (value) => v.is(Subject, value);`,
  },
  ArkType: {
    ...{ string: '"string"', number: '"number"', boolean: '"boolean"', null: '"null"', any: '"unknown"' },
    formats: { uuid: '"string.uuid"', email: '"string.email"', "date-time": '"string.date.iso"' },
    literals: (values) => text(["===", ...values]),
    array: (item) => `[${item}, "[]"]`,
    record: (value) => `{ "[string]": ${value} }`,
    object: (list) =>
      members([
        ["+", '"reject"'],
        ...list.map(([name, code, isOptional]) => [isOptional ? `${name}?` : name, code]),
      ]),
    union: (parts) => parts.reduce((left, right) => `[${left}, "|", ${right}]`),
    alias: text,
    module: (_, entries) => `import { scope } from "arktype";
      export const check = scope(${members(entries)}).export().Subject, is = check.allows;`,
  },
};

/** The same schema as one would write it with a library's builders. */
function respell(document, spelling) {
  const nameOf = ($ref) => ($ref === "#" ? "Subject" : `D${$ref.split("/").at(-1).replace(/\W/g, "_")}`);
  const resolve = ({ $ref, ...own }) =>
    !$ref
      ? own
      : resolve($ref === "#" ? document : document.$defs[decodeURIComponent($ref.split("/").at(-1))]);
  const branchesOf = (schema) => resolve(schema).anyOf?.flatMap(branchesOf) ?? [schema];
  const entries = new Map();
  const open = new Set();

  function define($ref) {
    const name = nameOf($ref);
    if (!entries.has(name) && !open.has(name)) {
      open.add(name);
      entries.set(name, write(resolve({ $ref })));
      open.delete(name);
    }
    return spelling.alias?.(name) ?? name;
  }

  function write(schema) {
    const { $ref, anyOf, type, properties, required = [], items, additionalProperties, format } = schema;
    const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
    if ($ref) return define($ref);
    if (values) return spelling.literals(values);
    if (Array.isArray(type)) return spelling.union(type.map((one) => write({ ...schema, type: one })));
    if (anyOf) {
      const branches = [...new Map(anyOf.flatMap(branchesOf).map((it) => [text(it), it])).values()];
      const isTag = (name) => branches.every((it) => resolve(it).properties?.[name]?.const !== undefined);
      return spelling.union(branches.map(write), ["kind", "type"].find(isTag));
    }
    if (type === "array") {
      // Recursion goes through arrays in these subjects, and is put off there.
      if (!document.isRecursive || !spelling.lazy) return spelling.array(write(items ?? {}));
      const name = `L${later.push(items)}`;
      return spelling.array(spelling.lazy(name));
    }
    if (type === "object" && !properties) return spelling.record(write(additionalProperties || {}));
    if (type === "object")
      return spelling.object(
        Object.entries(properties).map(([name, it]) => [name, write(it), !required.includes(name)]),
      );
    return spelling.formats[format] ?? spelling[type ?? "any"];
  }

  const later = [];
  define("#");
  for (const [at, items] of later.entries()) entries.set(`L${at + 1}`, write(items));
  return spelling.module([...entries].map(([name, code]) => `const ${name} = ${code};`).join("\n"), [
    ...entries,
  ]);
}

const ajv = (schema) => `import Ajv from "ajv/dist/2020.js"; import addFormats from "ajv-formats";
  const compile = (allErrors) => addFormats(new Ajv({ strict: false, allErrors })).compile(${text(schema)});
  let thorough;
  export const is = compile(false), check = (value) => (thorough ??= compile(true))(value) || thorough.errors;`;

export const TOOLS = [...Object.keys(FROM_TYPES), "ajv", ...Object.keys(SPELLINGS)];

/** Builds the project as `module`, which is "esm" or "commonjs". `fileOf(tool, subject)` is a built module. */
export function buildValidators(subjects = Object.keys(SUBJECTS), module = "esm") {
  const files = { "package.json": { type: module === "esm" ? "module" : "commonjs" } };
  for (const name of subjects) {
    const { source } = SUBJECTS[name];
    files[`src/${name}.ts`] = source;
    for (const [tool, write] of Object.entries(FROM_TYPES))
      files[`src/${tool}/${name}.ts`] = write(`import type { Subject } from "../${name}.js";`);

    const options = { target: "draft-2020-12", descriptions: false };
    const schema = schemaFor(`import type { Subject } from "./subject.js";`, {
      files: { "src/subject.ts": source },
      packages: TYPINGS,
      options,
    });
    files[`dist/ajv/${name}.mjs`] = ajv(schema);
    for (const [tool, spelling] of Object.entries(SPELLINGS))
      files[`dist/${tool}/${name}.mjs`] = respell({ ...schema, isRecursive: name === "mdast" }, spelling);
  }
  const project = createProject(files, {
    packages: [
      ...TYPINGS,
      "ajv",
      "ajv-formats",
      "zod",
      "valibot",
      linkedPeer("typia"),
      linkedPeer("arktype"),
    ],
    compilerOptions: {
      plugins: [{ transform: "schema-of/transformer" }, { transform: "typia/lib/transform" }],
    },
  });
  const { status, output } = tspc(project);
  if (status !== 0) throw new Error(output);
  const fileOf = (tool, name) => project.path(`dist/${tool}/${name}.${tool in FROM_TYPES ? "js" : "mjs"}`);
  return { project, fileOf };
}
