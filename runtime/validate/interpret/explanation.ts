import { asObject } from "../../schema/schema.js";
import { dispatchedBranches, expectations, pickBranches } from "./branches.js";
import type { Evaluation } from "./evaluation.js";
import type { Failure } from "./failure.js";
import { memberOf, type Members } from "../json.js";
import { isAssertion } from "../keywords/assertions.js";
import type { Fault } from "../keywords/keyword.js";
import { NATIVE } from "../marks.js";
import { declared, listedValues, partsOf, SITE, type SchemaNode } from "../load/node.js";
import { childCursor, pathTo, type Cursor } from "./cursor.js";
import { either, quote, wrongType } from "./wording.js";

/** How many faults one report holds. */
export const MAX_FAULTS = 100;

/** Of the branches that a value could have been meant for, only the closest are shown. */
const BRANCHES_SHOWN = 3;

/** The keywords under which `false` rejects a whole member or item. */
const CLOSING = /\/((?:additional|unevaluated)(?:Properties|Items)|items)$/;

/** Puts faults into words, and looks into the unions among them. */
export class Explanation {
  /** Whether faults may have been left out. */
  isCut = false;

  /** `room` is for how many failures there is room. */
  constructor(
    private readonly evaluation: Evaluation,
    private room: number,
  ) {}

  explain(faults: Fault[]): Failure[] {
    const failures: Failure[] = [];
    for (const fault of faults) {
      if (this.room <= 0) this.isCut = true;
      else for (const failure of withOwnMessage(fault, this.explainOne(fault))) failures.push(failure);
    }
    return failures;
  }

  private faultsOf(node: SchemaNode, cursor: Cursor): Fault[] {
    return this.evaluation.faults(node, cursor, MAX_FAULTS + 1);
  }

  private explainOne(fault: Fault): Failure[] {
    const { keyword, node, cursor, reason } = fault;
    if (reason) return [this.failure(fault, reason())];
    if (keyword === "anyOf" || keyword === "oneOf")
      return (
        this.explainUnion(fault, node[keyword]!) ?? [this.failure(fault, "must fit one of the alternatives")]
      );
    if (keyword === "then" || keyword === "else") {
      const branches = dispatchedBranches(this.evaluation.prepared, node);
      const asUnion = keyword === "else" && branches ? this.explainUnion(fault, branches) : undefined;
      return asUnion ?? this.explain(this.faultsOf(node[keyword]!, cursor));
    }
    if (keyword === "propertyNames") {
      const [first] = new Explanation(this.evaluation, 1).explain(this.faultsOf(node.propertyNames!, cursor));
      return [this.failure(fault, `has a name that ${first!.reason}`)];
    }
    return [this.forbidden(fault)];
  }

  /** `undefined` if the fault lies in how the branches combine, and in none of them. */
  private explainUnion(fault: Fault, all: SchemaNode[]): Failure[] | undefined {
    const { node, cursor } = fault;
    const pick = pickBranches(this.evaluation.prepared, node, all, cursor.value);
    if ("tag" in pick) return [this.wrongTag(fault, pick.tag, pick.values)];

    const { branches } = pick;
    if (branches.length === 0) {
      const failure = this.failure(fault, wrongType(all.flatMap(expectations), cursor.value));
      return [fault.keyword === "else" ? { ...failure, keyword: "type" } : failure];
    }
    const attempts = this.closestAttempts(branches, cursor);
    if (attempts[0]!.length === 0) return undefined;
    if (branches.every(listedValues))
      return [this.failure(fault, `must be ${either(all.flatMap(expectations))}`)];
    if (attempts.length === 1) return this.explain(attempts[0]!);

    const union = this.failure(fault, `fits none of ${branches.length} alternatives`);
    union.branches = attempts
      .slice(0, BRANCHES_SHOWN)
      .map((faults) => this.explain(faults))
      .filter((failures) => failures.length > 0);
    const shown = union.branches.length;
    if (shown > 0 && shown < branches.length)
      union.reason += `; the closest ${shown === 1 ? "is" : "are"} below`;
    return [union];
  }

  /** Members that are missing or undeclared say more against a branch than any fault within them does. */
  private closestAttempts(branches: SchemaNode[], cursor: Cursor): Fault[][] {
    if (branches.length === 1) return [this.faultsOf(branches[0]!, cursor)];
    const isMisfit = (fault: Fault) =>
      fault.cursor === cursor || (fault.keyword === "not" && fault.cursor.parent === cursor);
    const attempts = branches
      .map((branch) => this.faultsOf(branch, cursor))
      .map((faults) => ({ faults, misfits: faults.filter(isMisfit).length }))
      .sort((a, b) => a.misfits - b.misfits || a.faults.length - b.faults.length);
    const wellShaped = attempts.filter(({ misfits }) => misfits === 0);
    return (wellShaped.length > 0 ? wellShaped : attempts).map(({ faults }) => faults);
  }

  private wrongTag(fault: Fault, tag: string, expected: unknown[]): Failure {
    const values = either(expected.map(quote));
    const given = memberOf(fault.cursor.value as Members, tag);
    if (given === undefined) {
      const reason = `must have the member ${quote(tag)}, which must be ${values}`;
      return { ...this.failure({ ...fault, missing: tag, expected: [tag] }, reason), keyword: "required" };
    }
    const cursor = childCursor(fault.cursor, tag, given);
    const failure = this.failure({ ...fault, cursor, expected }, `must be ${values}`);
    return { ...failure, ...wordsFor(messageOfMember(fault.node, tag)), keyword: "enum" };
  }

  private forbidden(fault: Fault): Failure {
    const { location, schema } = fault.node[SITE];
    const { key, parent } = fault.cursor;
    const extra = parent && typeof key === "string" ? key : undefined;
    const failure = { ...this.failure({ ...fault, expected: false }, "is not allowed"), extra };
    if (schema === false)
      return { ...failure, keyword: CLOSING.exec(location)?.[1] ?? "false", schemaPointer: location };
    if (fault.node.not![SITE] !== fault.node[SITE]) return failure;
    // The option `context` put this node here.
    const [keyword, reason] = fault.node.readOnly
      ? ["readOnly", "is read-only, and must not be written"]
      : ["writeOnly", "is write-only, and must not be read"];
    return { ...failure, keyword, reason, expected: true, schemaPointer: location };
  }

  private failure({ keyword, node, cursor, missing, expected }: Fault, reason: string): Failure {
    this.room--;
    const { location, schema } = node[SITE];
    const written =
      keyword === "dependentRequired" && !(keyword in asObject(schema)) ? "dependencies" : keyword;
    const isInSchema =
      keyword !== NATIVE && keyword !== "~binary" && keyword !== "decode" && keyword !== "rule";
    const failure: Failure = {
      keyword: keyword === NATIVE ? "decode" : keyword === "~binary" ? "type" : written,
      reason,
      path: pathTo(cursor),
      missing,
      expected: expected ?? (isAssertion(keyword) ? node[keyword] : asObject(schema)[written]),
      schemaPointer: isInSchema ? `${location}/${written}` : location,
    };
    return missing === undefined ? failure : { ...failure, ...wordsFor(messageOfMember(node, missing)) };
  }
}

const wordsFor = (message: unknown) =>
  typeof message === "string" ? { reason: message, isWorded: true, branches: undefined } : undefined;

function messageOfMember(object: SchemaNode, name: string): unknown {
  return partsOf(object)
    .flatMap(({ properties }) => memberOf(properties, name) ?? [])
    .map((member) => declared(member, "~message"))
    .find((message) => message !== undefined);
}

/** An `@errorMessage` speaks for the value that has it, and not for the members of that value. */
function withOwnMessage({ node, cursor, message, keyword }: Fault, failures: Failure[]): Failure[] {
  // `Card | null` has the message of `Card`.
  const words = wordsFor(message ?? (keyword === "anyOf" ? declared(node, "~message") : undefined));
  if (!words) return failures;
  const isOwn = ({ path, missing }: Failure) => path.length === cursor.depth && missing === undefined;
  return failures.map((failure) => (isOwn(failure) ? { ...failure, ...words } : failure));
}
