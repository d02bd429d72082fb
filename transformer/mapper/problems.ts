import { pathStep } from "../../runtime/schema/schema.js";
import type { Node, Type } from "../compiler/port.js";
import { Code } from "../diagnostics.js";
import type { Fragment, Source } from "../graph/graph.js";
import type { Mapper } from "./mapper.js";

// Each of these stands in for a schema. Under `mode: "relaxed"` the relaxable ones accept anything.

const WAYS_OUT =
  'Change the type, leave the member out with @ignore, or accept anything there with mode: "relaxed".';
const TYPED_WAYS_OUT = "Change the type, or make the member optional and leave it out with @ignore.";

export function noJsonForm({ graph, options }: Mapper, what: string): Fragment {
  const message = `${what} has no JSON form. ${options.typed ? TYPED_WAYS_OUT : WAYS_OUT}`;
  return graph.report({}, [{ level: "relaxable", code: Code.noJsonForm, message, formless: what }]);
}

export function unbound({ graph, compiler }: Mapper, type: Type): Fragment {
  const message =
    `${compiler.print(type)} is or depends on a type parameter that is not known here, and a schema is made where the call is written. ` +
    `Give a concrete type, or let the callers supply the schema through a parameter: ` +
    `function parse<T>(text: string, schema?: InjectSchema<T>). Such a function can hand its schema to another.`;
  return graph.report({}, [{ level: "relaxable", code: Code.unbound, message }]);
}

export function unresolved({ graph, compiler }: Mapper, name?: Node): Fragment {
  const what = name ? `"${compiler.textOf(name)}"` : "this type";
  const message = `The compiler cannot resolve ${what}, and takes it for any. Fix the name or the import, or install the package's types.${name ? "" : " A type that is too deep for the compiler ends up the same."}`;
  const source = name && { place: compiler.placeOf(name), isOwn: !compiler.isBrokenInDependency(name) };
  return graph.report({}, [{ level: "error", code: Code.unresolved, message, ...source }]);
}

/** See `VertexFacts.sourceAt`. `type` is left out for a union, and `node` is what declares it. */
export function sourceAt(
  { compiler }: Mapper,
  type: Type | undefined,
  node: Node | undefined,
  path: string,
): Source | undefined {
  const members = type && path ? compiler.membersOf(type) : [];
  const [member] = members.find(({ name }) => pathStep("properties", name) === path)?.declarations ?? [];
  if (member) return { isOwn: compiler.originOf(member) === "own", place: compiler.placeOf(member) };
  const origin = node && compiler.originOf(node);
  return origin === undefined || origin === "library" ? undefined : { isOwn: origin === "own" };
}

export function widened({ graph }: Mapper, schema: Fragment, message: string): Fragment {
  return graph.report(schema, [{ level: "warning", code: Code.widened, message }]);
}
