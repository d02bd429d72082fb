// The schemas of a function's arguments, as one object, and of its result.
import { asObject, type JsonValue, setOwn, type Subschema } from "../../runtime/schema/schema.js";
import {
  type Compiler,
  type Copy,
  isFromLibrary,
  type Node,
  type Signature,
  type Type,
} from "../compiler/port.js";
import { Code } from "../diagnostics.js";
import type { Fragment, Problem } from "../graph/graph.js";
import { memoize } from "../memoize.js";
import { withIndexes } from "./indexes.js";
import type { Mapper } from "./mapper.js";
import { orNull } from "./member-values.js";
import { annotate, applyConstraints } from "./tags/apply.js";
import { type Doc, type DocReading, readOwnComment } from "./tags/doc.js";
import { readSignatureDoc, type SignatureDoc } from "./tags/signature-doc.js";
import { type InCopy, type Trail, writtenCoreOf } from "./trails/trail.js";

/** A function, with all the declarations that have a say about it. */
export interface DocumentedFunction {
  /** What the user passed: the function, or the object that has it. */
  expression: Node;
  signature: Signature;
  /** The nodes that may have a doc comment, nearest first. */
  commented: readonly Node[];
  /** For each position, the parameters that declare it: in the code, in its type and in what it overrides. */
  parameterNodes: readonly (readonly Node[])[];
  /** Finds the same signature in the branded copy. */
  signatureIn(copy: Copy): Signature | undefined;
}

const STRAY_TAG =
  "This constraint belongs to no parameter, and is ignored. Put it on the line of a @param with the parameter's exact name.";

export class SignatureMapper {
  private readonly compiler: Compiler;
  private readonly reading: DocReading;
  private readonly docs: readonly SignatureDoc[];
  /** Each `@param` with its name, and those of them that have found their value. */
  private readonly paramTags: readonly (readonly [string, Doc])[];
  private readonly used = new Set<Doc>();

  constructor(
    private readonly mapper: Mapper,
    private readonly documented: DocumentedFunction,
  ) {
    const compiler = (this.compiler = mapper.compiler);
    const reading = (this.reading = { validatorTags: mapper.options.hooks });
    this.docs = documented.commented.flatMap((node) => readSignatureDoc(compiler, node, reading) ?? []);
    this.paramTags = this.docs.flatMap((doc) => [...doc.parameters]);
  }

  /** An object with a member for each parameter, from name to position. */
  namedArguments(positions: ReadonlyMap<string, number>): Fragment {
    const { compiler, mapper, documented } = this;
    const properties: Record<string, Subschema> = {};
    const required: string[] = [];
    for (const [name, position] of positions) {
      const bindings = documented.parameterNodes[position]!.map(compiler.bindingOf);
      const initializer = bindings.find((binding) => binding.initializer)?.initializer;
      setOwn(properties, name, annotate(mapper, this.parameter(position), this.defaultFrom(initializer)));
      if (!mayBeLeftOut(compiler, documented, position)) required.push(name);
    }
    const object: Fragment = { type: "object", properties, ...(required.length > 0 && { required }) };
    return this.withStrayTags(withIndexes(mapper, object, []));
  }

  /** One parameter, which stands for all of the arguments. */
  loneArgument(position: number): Fragment {
    return this.withStrayTags(this.parameter(position));
  }

  /** What the function gives once it has settled. Null stands for `undefined`. */
  result(): Fragment {
    const { signature, signatureIn } = this.documented;
    const declared = this.writtenTypeOf(signature.node);
    const written = signature.awaited === signature.result ? declared : declared && promisedBy(declared);
    const docs = this.docs.flatMap((doc) => doc.result ?? []);
    const schema = this.value(signature.awaited, written, docs, (copy) => signatureIn(copy)?.awaited);
    return mayBeUndefined(this.compiler, signature.awaited) ? orNull(schema) : schema;
  }

  private parameter(position: number): Fragment {
    const { compiler } = this;
    const { signature, signatureIn, parameterNodes } = this.documented;
    const { type, node } = signature.parameters[position]!;
    const nodes = parameterNodes[position]!;
    const names = nodes.flatMap((it) => compiler.bindingOf(it).name ?? []);
    const docs = [
      ...nodes.flatMap((it) => readOwnComment(compiler, it, this.reading) ?? []),
      ...this.take((path) => names.includes(path)),
    ];
    const typeIn = (copy: Copy) => signatureIn(copy)?.parameters[position]?.type;
    return this.withMembers(this.value(type, this.writtenTypeOf(node), docs, typeIn), nodes, names);
  }

  /** Adds what `@param options.limit` and `{ limit = 10 }` say of an object parameter's members. */
  private withMembers(whole: Fragment, nodes: readonly Node[], names: readonly string[]): Fragment {
    const { compiler, mapper } = this;
    const bindings = nodes.flatMap(compiler.destructuredBy);
    // A pattern has no name, so its comment makes one up, or names the members alone.
    const leadsTo = (member: string) => (path: string) =>
      bindings.length > 0
        ? path.replace(/^[^.]*\./, "") === member
        : names.some((name) => path === `${name}.${member}`);

    const opened = mapper.graph.open(whole);
    const changed = Object.entries(opened.properties ?? {}).flatMap(([name, member]) => {
      const docs = this.take(leadsTo(name));
      const fallback = this.defaultFrom(bindings.find((it) => it.name === name)?.initializer);
      if (docs.length === 0 && fallback.default === undefined) return [];
      const narrow = (schema: Fragment, doc: Doc) => applyConstraints(mapper, schema, doc, doc.faultLevel);
      const layers = docs.flatMap(({ about, samples }) => [about, samples]).reverse();
      return [[name, annotate(mapper, docs.reduce(narrow, asObject(member)), ...layers, fallback)] as const];
    });
    if (changed.length === 0) return whole;
    return { ...opened, properties: { ...opened.properties, ...Object.fromEntries(changed) } };
  }

  private value(
    type: Type,
    written: Trail | undefined,
    docs: readonly Doc[],
    typeIn: (copy: Copy) => Type | undefined,
  ): Fragment {
    const { mapper } = this;
    const { trails } = mapper;
    const find = memoize((copy: Copy) => ({ real: type, branded: [typeIn(copy) ?? []].flat() }));
    const inCopy: InCopy = { origins: [this.documented.expression], find };
    const tagged = trails.carrying(docs, written ?? trails.unknown, "direct");
    const schema = mapper.schemaOfOptional(type, trails.complete(type, tagged, inCopy));
    return annotate(mapper, schema, ...docs.map((doc) => doc.about).reverse());
  }

  private writtenTypeOf(declaration: Node | undefined): Trail | undefined {
    const typeNode = declaration && this.compiler.typeNodeOf(declaration);
    return typeNode && this.mapper.trails.follow(typeNode);
  }

  private take(isWanted: (path: string) => boolean): Doc[] {
    const docs = this.paramTags.filter(([path]) => isWanted(path)).map(([, doc]) => doc);
    for (const doc of docs) this.used.add(doc);
    return docs;
  }

  /** A default that is no constant, or no JSON, goes unmentioned. */
  private defaultFrom(initializer: Node | undefined): Fragment {
    const value = initializer && this.compiler.constantOf(initializer, () => undefined);
    return isJson(value) ? { default: value } : {};
  }

  private withStrayTags(schema: Fragment): Fragment {
    const unused = this.paramTags.filter(([, doc]) => !this.used.has(doc));
    const problems = [...this.docs.map((doc) => doc.own), ...unused.map(([, doc]) => doc)]
      .flatMap((doc) => doc.constraints)
      .map(({ place }): Problem => ({ level: "warning", code: Code.tagIgnored, message: STRAY_TAG, place }));
    return this.mapper.graph.report(schema, problems);
  }
}

export function mayBeLeftOut(compiler: Compiler, documented: DocumentedFunction, position: number): boolean {
  const { type, presence } = documented.signature.parameters[position]!;
  const hasDefault = documented.parameterNodes[position]!.some(
    (node) => compiler.bindingOf(node).initializer,
  );
  return presence !== "required" || hasDefault || mayBeUndefined(compiler, type);
}

function mayBeUndefined(compiler: Compiler, type: Type): boolean {
  return compiler.valuesOf(type).length < compiler.unionMembers(type).length;
}

function promisedBy(trail: Trail): Trail | undefined {
  const core = writtenCoreOf(trail);
  const isPromise = core.kind === "instance" && isFromLibrary(core.declaration, "Promise", "PromiseLike");
  return isPromise ? core.typeArguments[0] : undefined;
}

function isJson(value: unknown): value is JsonValue {
  if (value === null || typeof value === "string" || typeof value === "boolean") return true;
  if (typeof value !== "object") return Number.isFinite(value);
  return !(value instanceof RegExp) && Object.values(value).every(isJson);
}
