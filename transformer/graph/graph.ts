import { asObject, type SchemaObject, type Subschema } from "../../runtime/schema/schema.js";
import type { Code, Place } from "../diagnostics.js";

/**
 * A piece of a 2020-12 schema whose `$ref`s may point at vertices of a graph. Fragments are shared:
 * nothing changes one after it has been handed on.
 */
export interface Fragment extends SchemaObject {
  /** Indexes into the graph's problems. They travel with copies, and are reported where a root reaches them. */
  "~problems"?: number[];
  /** From `@errorMessage`. This and the next two are for a validator, and are written only under `hooks`. */
  "~message"?: string;
  /** From `@rule`. Those of a reference apply beside those of its target. */
  "~rules"?: string[];
  "~tidy"?: ("trim" | "lowercase" | "uppercase")[];
}

export interface Problem {
  /** `relaxable` is an error that `mode: "relaxed"` turns into a warning. */
  level: "error" | "warning" | "relaxable";
  code: Code;
  message: string;
  place?: Place;
  /** Of a type with no JSON form, what it is, as in "A promise". */
  formless?: string;
  /** Whether `place` is in the user's own source, where that decides how grave it is. */
  isOwn?: boolean;
  /** Added to its member path, for a member that the schema may not have. */
  step?: string;
  /** Makes it a demand for this `@rule`, which is a fault only where the validator lacks the rule. */
  rule?: string;
}

/** Where a type or a member was written. */
export interface Source {
  isOwn: boolean;
  place?: Place;
}

export interface VertexFacts {
  /** `declared` has a name of its own (`User`); the others fill in a generic (`Page<User>`). */
  naming: "declared" | "instance" | "alias" | "none";
  /** A name fit for a definition, if the type suggests one. */
  name?: () => string;
  /** The name that a module gave it. */
  chosenName?: () => string | undefined;
  /** Whether it stands for primitives alone, which can be told without expanding it. */
  isScalar?: boolean;
  /** Whether it fills in a generic mapped type, as `Frozen<Tree>` does. */
  isMapped?: boolean;
  /** The file that declares it. */
  fileName?: string;
  /** The source of the member at `path`, or else of the type. There is none for the likes of `Record`. */
  sourceAt?: (path: string) => Source | undefined;
  /**
   * What a generic that expands for ever would keep making: a key for one generic object's instances,
   * `LIST_OR_UNION` for lists and unions, and nothing for a type that is written out.
   */
  family: () => string | undefined;
}

export const LIST_OR_UNION = "list or union";

export interface Vertex extends VertexFacts {
  readonly ref: string;
}

export const NEVER: Fragment = { not: {} };

export const REF_PREFIX = "schema-of:";

/** Types as schema fragments. A vertex is expanded when first read, so no chain or cycle needs a deep stack. */
export class Graph {
  readonly problems: Problem[] = [];
  private readonly vertices = new Map<string, Vertex>();
  private readonly bodies = new Map<Vertex, Fragment | (() => Fragment) | undefined>();

  private peeking: { isTooEarly: boolean } | undefined;

  /** `marksNatives` is for a decoding validator, which must know what was a `Date`, a `Set` and so on. */
  constructor(readonly marksNatives: boolean = false) {}

  add(facts: VertexFacts, expand: () => Fragment): Fragment {
    const { naming, name, chosenName, isScalar, isMapped, fileName, sourceAt, family } = facts;
    // Spelled out so that every vertex has one shape, which keeps reading them fast.
    const vertex = {
      naming,
      name,
      chosenName,
      isScalar,
      isMapped,
      fileName,
      sourceAt,
      family,
      ref: REF_PREFIX + this.vertices.size,
    };
    this.vertices.set(vertex.ref, vertex);
    this.bodies.set(vertex, expand);
    return { $ref: vertex.ref };
  }

  /** Puts off work on `base` that looks behind its references, which may be under expansion right now. */
  defer(base: Fragment, work: () => Fragment): Fragment {
    const target = this.targetOf(base);
    return this.add(
      {
        naming: "none",
        name: target?.name,
        sourceAt: target?.sourceAt,
        family: target?.family ?? (() => LIST_OR_UNION),
      },
      work,
    );
  }

  targetOf({ $ref }: SchemaObject): Vertex | undefined {
    return $ref === undefined ? undefined : this.vertices.get($ref);
  }

  /** A vertex's body; `undefined` to whoever asks from inside its own expansion. */
  read(vertex: Vertex): Fragment | undefined {
    const expand = this.bodies.get(vertex);
    if (expand === undefined && this.peeking) this.peeking.isTooEarly = true;
    if (typeof expand !== "function") return expand;
    let body: Fragment | undefined;
    this.bodies.set(vertex, undefined);
    try {
      return (body = expand());
    } finally {
      this.bodies.set(vertex, body && !this.peeking?.isTooEarly ? body : expand);
    }
  }

  /** Reads ahead from inside an expansion. What would need that expansion's result gives nothing, and is not kept. */
  peek<Result>(look: () => Result): Result | undefined {
    const outer = this.peeking;
    const attempt = (this.peeking = { isTooEarly: false });
    try {
      const result = look();
      return attempt.isTooEarly ? undefined : result;
    } finally {
      this.peeking = outer;
    }
  }

  /** A fragment with the references at its top replaced by what they point at. */
  open(schema: Subschema): Fragment {
    let opened: Fragment = asObject(schema);
    for (const seen = new Set<Vertex>(); ;) {
      const target = this.targetOf(opened);
      const body = target && !seen.has(target) ? this.read(target) : undefined;
      if (!target || !body) return opened;
      seen.add(target);
      opened = overlay(withoutIdentity(body), besideRef(opened));
    }
  }

  report(schema: Fragment, problems: readonly Problem[]): Fragment {
    if (problems.length === 0) return schema;
    return overlay(schema, { "~problems": problems.map((problem) => this.problems.push(problem) - 1) });
  }
}

/** `extra`'s keywords win and come first, where a reader looks for a description. */
export function overlay(schema: Fragment, extra: Fragment): Fragment {
  const merged: Fragment = Object.assign({}, extra, schema, extra);
  if (schema["~problems"] && extra["~problems"])
    merged["~problems"] = [...schema["~problems"], ...extra["~problems"]];
  if (schema["~rules"] && extra["~rules"])
    merged["~rules"] = [...new Set([...schema["~rules"], ...extra["~rules"]])];
  return merged;
}

export function besideRef({ $ref, ...siblings }: Fragment): Fragment {
  return siblings;
}

export function hasIdentity(schema: SchemaObject): boolean {
  return schema.$id !== undefined || schema.$anchor !== undefined;
}

/** A copy is another schema, and may not answer to the original's `$id`. */
export function withoutIdentity(schema: Fragment): Fragment {
  if (!hasIdentity(schema)) return schema;
  const { $id, $anchor, ...rest } = schema;
  return rest;
}

export function isNever({ not }: SchemaObject): boolean {
  return not === true || (typeof not === "object" && Object.keys(not).length === 0);
}
