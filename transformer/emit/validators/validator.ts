// `validatorOf<T>()`: the schema, its generated code, and imports of just the parts that the call needs.
import { createRequire } from "node:module";
import type * as ts from "typescript";
import { asObject, forEachSubschema, type SchemaObject, isNever } from "../../../runtime/schema/schema.js";
import type { Parts } from "../../../runtime/validate/engine.js";
import { CONVERTING, modesOf } from "../../../runtime/validate/convert/mode.js";
import { generateProgram } from "../../../runtime/validate/generate/generate.js";
import { COMPILED, HEADER } from "../../../runtime/validate/load/local-bundle.js";
import {
  type Bundle,
  conjunctsOf,
  type SchemaNode,
  SITE,
  TARGET,
} from "../../../runtime/validate/load/node.js";
import type { Marks } from "../../../runtime/validate/marks.js";
import type { BuildOptions } from "../../../runtime/validate/options.js";
import { idnFormats } from "../../../runtime/validate/parts/idn.js";
import { prepare } from "../../../runtime/validate/load/prepare.js";
import type { PreparedSchema } from "../../../runtime/validate/prepared-schema.js";
import { hasRareKeyword } from "../../../runtime/validate/standard/rare-spelling.js";
import { VERSION } from "../../../runtime/validate/version.js";
import type { Call } from "../../compiler/calls.js";
import type { Compiler, Type } from "../../compiler/port.js";
import { Code, DiagnosticError, fail } from "../../diagnostics.js";
import type { CodecTypes } from "../../mapper/codecs.js";
import { ownershipCode } from "./codecs.js";
import { type FilePlan, imported } from "../file-plan.js";
import { formatCode } from "./in-place.js";
import { toLiteral } from "../literal.js";
import { encodingErrors, revivalErrors } from "./revivable.js";
import { misfitRules } from "./rules.js";
import type { ValidatorCallOptions } from "./options.js";

/** Each part's file in `runtime/validate/parts/`. */
const PART_FILES: Record<keyof Parts, string> = {
  applyContext: "context",
  compile: "compile",
  Conversion: "conversion",
  decoding: "decoding",
  idnFormats: "idn",
  Leniency: "conversion",
  openLibrary: "library",
  otherTargets: "targets",
  publish: "json-schema",
  re2Matcher: "re2",
  respellRare: "rare-spelling",
  Rules: "decoding",
  standardFormats: "formats",
};

const INTERNAL = "schema-of/internal/";

export interface ValidatorRequest {
  schema: SchemaObject;
  label: string;
  options: ValidatorCallOptions;
  built: Pick<BuildOptions, "decode" | "additionalProperties">;
  acceptsUndefined: boolean;
  /** The second type argument, which names the members that a context leaves out. */
  absent?: Type;
  /** The type of the values that the validator gives, if it is known. */
  result?: Type;
  codecs?: readonly CodecTypes[];
  encodesOnly?: boolean;
}

export interface CompiledValidator {
  /** An expression for the schema with its `Compiled`. */
  code: string;
  parts: (keyof Parts)[];
  /** The names of the formats in the schema. */
  formats: string[];
}

export function compileValidator(compiler: Compiler, request: ValidatorRequest): CompiledValidator {
  const { schema, label, options, built, acceptsUndefined, result, codecs = [], encodesOnly } = request;
  const prepared = tryToPrepare(schema, label, built);
  const errors = built.decode ? (encodesOnly ? encodingErrors : revivalErrors)(prepared!, label) : [];
  const givenRules = options.typeOf("rules");
  if (prepared && result && givenRules)
    errors.push(...misfitRules(compiler, prepared.bundle.root, { label, result, rules: givenRules, codecs }));
  if (errors.length > 0) throw new DiagnosticError(errors);

  const nodes = prepared?.bundle.nodes ?? [];
  const rules = rulesIn(schema);
  const tidies = Boolean(built.decode) && nodes.some((node) => node["~tidy"]);
  // Under other options than these, the interpreter does the converting.
  const likely = Object.fromEntries(CONVERTING.map((name) => [name, options.isLikelyOn(name)]));
  const { parse, encode } = modesOf({ ...likely, decode: built.decode }, rules.length + codecs.length > 0);
  const modes = encodesOnly ? [encode] : built.decode ? [parse, encode] : [parse];

  const contexts = ([undefined, "read", "write"] as const).filter(
    (it) => prepared && options.mayBe("context", it),
  );
  const bodies = contexts.map((context) => {
    const { bundle } = context ? prepare(schema, { context }) : prepared!;
    if (context && !encodesOnly) refuseUnnamedMembers(compiler, bundle, context, request);
    return generateProgram(bundle, modes, acceptsUndefined);
  });
  // Most types have no member that a context changes.
  const distinct = [...new Set(bodies)];
  const tests = contexts.map((context, at) => `${context ?? "none"}:t${distinct.indexOf(bodies[at]!)}`);
  const makers = distinct.map((body) => `function($){${body}}`);
  const ownerships = codecs.map(({ value }) => ownershipCode(compiler, value));
  const compiled =
    `(function(${distinct.map((_, at) => `t${at}`)}){` +
    `return Object.assign(${toLiteral({ version: VERSION, ...built, acceptsUndefined, tidies, rules })},{tests:{${tests}},ownerships:[${ownerships}]})})(${makers})`;
  const code = `Object.assign(${toLiteral(schema)},{"${COMPILED}":${compiled}})`;
  const formats = [...new Set(nodes.flatMap(({ format }) => format ?? []))];
  return { code, formats, parts: partsFor(prepared?.bundle, request) };
}

function rulesIn(schema: SchemaObject): string[] {
  const names = new Set((schema as Marks)["~rules"]);
  forEachSubschema(schema, (child) => rulesIn(child).forEach((name) => names.add(name)));
  return [...names];
}

/** `undefined` for a schema that only the options can complete, as when a module refers to another document. */
function tryToPrepare(
  schema: SchemaObject,
  label: string,
  { decode }: BuildOptions,
): PreparedSchema | undefined {
  try {
    return prepare(schema);
  } catch (error) {
    if (!decode) return undefined;
    return fail(
      Code.notRevivable,
      `${label}: decode needs the whole schema at build time. ${(error as Error).message}`,
    );
  }
}

function partsFor(bundle: Bundle | undefined, { schema, options, built }: ValidatorRequest): (keyof Parts)[] {
  const nodes = bundle?.nodes ?? [];
  const publishes = [true, undefined, "all"].some((value) => options.mayBe("jsonSchema", value));
  const isNeeded: Record<keyof Parts, boolean | undefined> = {
    applyContext: options.mayBe("context", "read") || options.mayBe("context", "write"),
    compile: !bundle,
    Conversion: built.decode || CONVERTING.some((name) => options.mayBe(name, true)),
    decoding: built.decode,
    idnFormats: !bundle || nodes.some(({ format = "" }) => idnFormats(format)),
    Leniency: options.mayBe("lenient", true),
    openLibrary: !bundle || !nodes.every((node) => needsNoLifting(node, node === bundle.root)),
    otherTargets: options.mayBe("jsonSchema", "all"),
    publish: publishes,
    re2Matcher: options.mayBe("regex", "re2"),
    respellRare: publishes && (!bundle || nodes.some(hasRareKeyword)),
    Rules: rulesIn(schema).length > 0,
    standardFormats: !bundle,
  };
  return (Object.keys(isNeeded) as (keyof Parts)[]).filter((part) => isNeeded[part]);
}

/** Whether `localBundle` would make the same node. A module or `@id` may have written more than it can read. */
function needsNoLifting(node: SchemaNode, isRoot: boolean): boolean {
  const { schema, location } = node[SITE];
  const written = asObject(schema);
  const keywords = Object.keys(written).filter(
    (it) => written[it] !== undefined && !(isRoot && HEADER.includes(it)),
  );
  const target = node[TARGET]?.[SITE].location;
  return (
    location.startsWith("#") &&
    (target === undefined || (target === written.$ref && /^#(?:\/\$defs\/[^/~%]+)?$/.test(target))) &&
    keywords.length === Object.keys(node).length &&
    keywords.every((keyword) => keyword in node)
  );
}

/** The compiler cannot see `@readOnly`, so the result's type keeps such a member unless the call names it. */
function refuseUnnamedMembers(
  compiler: Compiler,
  { nodes }: Bundle,
  context: "read" | "write",
  { absent, label }: ValidatorRequest,
): void {
  const named = absent ? compiler.unionMembers(absent).map(compiler.shapeOf) : [];
  const isNamed = (name: string) => named.some((it) => it.kind !== "literal" || it.value === name);
  const mark = context === "write" ? "readOnly" : "writeOnly";
  const names = new Set(
    nodes.flatMap((node) => {
      const { required = [] } = asObject(node[SITE].schema);
      return conjunctsOf(node)
        .flatMap(({ properties = {} }) => Object.entries(properties))
        .filter(([name, member]) => member[mark] && isNever(member) && required.includes(name))
        .map(([name]) => name);
    }),
  );
  if ([...names].every(isNamed)) return;
  const union = [...names].map((name) => JSON.stringify(name)).join(" | ");
  const message =
    `Under context: "${context}" a value has no ${mark} members, but the result's type requires ${union}. ` +
    `Write validatorOf<${label}, ${union}>(…), which makes them optional.`;
  fail(Code.unsoundContext, message);
}

/** An expression for a function that stands for `validatorOf` at one call. */
export function boundValidator(plan: FilePlan, { code, parts, formats }: CompiledValidator): string {
  const main = imported(plan, `${INTERNAL}validator`);
  const members = parts.map((part) => `${part}:${imported(plan, INTERNAL + PART_FILES[part])}.${part}`);
  const cases = formats.filter(formatCode).map((name) => `case "${name}":return ${formatCode(name)};`);
  if (cases.length > 0) members.push(`standardFormats:function(name){switch(name){${cases.join("")}}}`);
  return `${main}.validatorFor(${code},{${members}})`;
}

/**
 * Whether a call can go to `boundValidator` instead, so that a bundle need not hold every part. That takes
 * a plain callee, and a file that can import from this package with an `import` declaration.
 */
export function canBind(compiler: Compiler, file: ts.SourceFile, call: Call): boolean {
  const { SyntaxKind: Kind } = compiler.adapter;
  if (!/^[\p{ID_Continue}$.]+$/u.test(compiler.textOf(call.expression))) return false;
  const imports = [...file.statements]
    .filter(({ kind }) => kind === Kind.ImportDeclaration)
    .map(compiler.textOf)
    .filter((text) => !/^import\s+type\b/.test(text));
  if (imports.length === 0) return false;
  if (imports.some((text) => /["']schema-of\/(?:validate|tools)["']/.test(text))) return true;
  try {
    return Boolean(createRequire(file.fileName).resolve(`${INTERNAL}validator`));
  } catch {
    return false;
  }
}
