// What the build reads of the option `codecs`, and the code that tells each codec's values from others.
import { literal, or, quoted } from "../../../runtime/validate/generate/code.js";
import type { Compiler, Copy, Node, Type } from "../../compiler/port.js";
import { Code, fail } from "../../diagnostics.js";
import { codecFor, type CodecTypes } from "../../mapper/codecs.js";
import { memoize } from "../../memoize.js";
import type { ValidatorCallOptions } from "./options.js";

/** `optionsIn` gives the options of the same call in the program's branded copy. */
export function codecsOf(
  call: Node,
  options: ValidatorCallOptions,
  optionsIn: (copy: Copy) => ValidatorCallOptions | undefined,
): CodecTypes[] | undefined {
  const { compiler } = options;
  if (options.typeOf("codecs") === undefined) return undefined;
  const listed =
    listedCodecs(options) ??
    fail(
      Code.notConstant,
      'The option "codecs" is read at build time, but its type does not say which codec is where. Write the list in the call, or use "as const".',
    );
  const codecs = listed.map((types, at): CodecTypes => {
    const find = memoize((copy: Copy) => {
      const inCopy = optionsIn(copy);
      const branded = inCopy && listedCodecs(inCopy)?.[at]?.wire;
      return { real: types.wire, branded: branded ? [branded] : [] };
    });
    const wireInCopy = { origins: [call], find };
    return { ...types, wireInCopy, toJSON: () => compiler.idOf(wireInCopy) };
  });
  for (const codec of codecs) refuseAmbiguous(compiler, codec, codecs);
  return codecs;
}

function typesOf(compiler: Compiler, codec: Type): { value: Type; wire: Type } | undefined {
  const members = compiler.isKind(codec, "object", "intersection") ? compiler.membersOf(codec) : [];
  const [decode, encode] = ["decode", "encode"].map((name) => {
    const member = members.find((it) => it.name === name);
    return member && compiler.signatureOf(member.type);
  });
  return decode && encode && { value: decode.result, wire: decode.parameters[0] ?? encode.result };
}

/** A tuple's type has the order. That of `const codecs = [money, time]` does not, so its syntax is read. */
function listedCodecs(options: ValidatorCallOptions): { value: Type; wire: Type }[] | undefined {
  const { compiler, argument } = options;
  const listType = options.typeOf("codecs");
  const shape = listType && compiler.shapeOf(listType);
  const codecAt = (node: Node) => typesOf(compiler, compiler.adapter.checker.getTypeAtLocation(node));
  let list: unknown;
  if (shape?.kind === "tuple")
    list = shape.elements.map(({ type, presence }) => presence === "required" && typesOf(compiler, type));
  else if (argument) {
    const known = (node: Node) => codecAt(node) && { value: codecAt(node) };
    list = (compiler.constantOf(argument, () => undefined, known) as { codecs?: unknown } | undefined)
      ?.codecs;
  }
  return Array.isArray(list) && list.every((it) => it?.wire) ? list : undefined;
}

function refuseAmbiguous(compiler: Compiler, codec: CodecTypes, all: CodecTypes[]): void {
  const refuse = (cause: string) =>
    fail(Code.notRevivable, `The codec for ${compiler.print(codec.value)} ${cause}`);
  if (compiler.isKind(codec.value, "any", "unknown"))
    refuse("does not say what it decodes to. Write codec<Value, Wire>({ decode, encode }).");
  if (all.some((other) => other !== codec && other.value === codec.value))
    refuse("is not the only one for that type. Keep one, or give each a branded type of its own.");
  const reached = new Set([codec]);
  for (const { wire } of reached) {
    const members = compiler.valuesOf(wire);
    const isAmong = ({ value }: CodecTypes) => compiler.valuesOf(value).every((it) => members.includes(it));
    const next = [...members.flatMap((it) => codecFor(compiler, all, it) ?? []), ...all.filter(isAmong)];
    if (next.includes(codec))
      refuse("would have to decode its own wire type first. Give its values a branded type.");
    for (const it of next) reached.add(it);
  }
}

/** More names than this tell two classes apart no better. */
const MOST_NAMES = 16;

/** An `Ownership`. It goes by shape, since a value's class may not be in scope, and it never refuses a true value. */
export function ownershipCode(compiler: Compiler, value: Type): string {
  const tests = compiler.valuesOf(value).map((member) => {
    const shapes = compiler.intersectionParts(member).map(compiler.shapeOf);
    const shape = shapes.find(({ kind }) => kind !== "object" && kind !== "function");
    if (shape?.kind === "null") return "v===null";
    if (shape?.kind === "literal")
      return typeof shape.value === "bigint" ? 'typeof v==="bigint"' : `v===${literal(shape.value)}`;
    if (shape?.kind === "array" || shape?.kind === "tuple") return "Array.isArray(v)";
    if (!shape) return `Object(v)===v${membersTest(compiler, member)}`;
    const type = ["number", "bigint", "symbol"].includes(shape.kind)
      ? shape.kind
      : shape.kind === "enum"
        ? "number"
        : "string";
    return `typeof v==="${type}"`;
  });
  return `function(v){return ${or([...new Set(tests)])}}`;
}

/** Methods are surely there. Any one data member may be a brand that exists for the compiler alone. */
function membersTest(compiler: Compiler, type: Type): string {
  const members = compiler.membersOf(type).filter((it) => !it.optional && /^[a-z]\w*$/i.test(it.name));
  const methods = members.filter((it) => it.kind === "method");
  const names = (methods.length > 0 ? methods : members).map((it) => it.name).sort();
  const spread = names.filter((_, at) => at % Math.ceil(names.length / MOST_NAMES) === 0);
  const tests = spread.map((name) => `${quoted(name)} in v`);
  return tests.length === 0 ? "" : `&&${methods.length > 0 ? tests.join("&&") : or(tests)}`;
}
