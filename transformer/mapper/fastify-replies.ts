// Under the fastify target, what Fastify's own serializer would lose or give away.
import { pathStep } from "../../runtime/schema/schema.js";
import { Code } from "../diagnostics.js";
import type { Fragment, Problem } from "../graph/graph.js";
import type { Mapper } from "./mapper.js";

/** A schema may be for a reply unless its place in a route, or its context, says that it is for a request. */
export function isForFastifyReplies({ target, context, routePart }: Mapper["options"]): boolean {
  return target === "fastify" && context !== "write" && routePart !== "request";
}

/** The serializer cannot write these types as their schema says, so the target has to know of them. */
export function nativeMark(
  { options }: Mapper,
  name: "Map" | "Set" | "bigint" | "Date" | "toJSON",
): Fragment {
  if (!isForFastifyReplies(options)) return {};
  return { "x-native": name, "x-in-reply": options.context === "read" || options.routePart === "reply" };
}

const UNDECIDED =
  "Fastify would send this @writeOnly member in a reply. Write the call in the route's schema, or pass " +
  'context: "read" for a reply, which leaves the member out, and context: "write" for a request.';
const AMONG_OTHERS =
  "Fastify would send this @writeOnly member among the object's undeclared ones. " +
  "Close the object, or use the serializerCompiler of schema-of/fastify with another target.";

/** Reports each `@writeOnly` member that a reply could hold. */
export function vetWriteOnly(
  { graph, options }: Mapper,
  object: Fragment,
  isOpenedByTag: () => boolean,
): Fragment {
  if (!isForFastifyReplies(options)) return object;
  const sendsOthers = () =>
    Boolean(object.additionalProperties || object.patternProperties) || isOpenedByTag();
  if (options.context && !sendsOthers()) return object;
  const problems = Object.entries(object.properties ?? {})
    .filter(([, member]) => (graph.peek(() => graph.open(member)) ?? (member as Fragment)).writeOnly)
    .map(([name]): Problem => ({
      level: "error",
      code: Code.refusedByTarget,
      message: options.context ? AMONG_OTHERS : UNDECIDED,
      step: pathStep("properties", name),
    }));
  return graph.report(object, problems);
}
