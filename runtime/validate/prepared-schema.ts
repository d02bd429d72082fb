import type { JsonType } from "../schema/schema.js";
import { findTag, type TagFinder } from "../schema/union-tags.js";
import type { Format } from "./strings/formats.js";
import type { Program } from "./generate/links.js";
import { type Key, toPointer } from "./json.js";
import type { Step } from "./keywords/keyword.js";
import { schemasOfMember } from "./keywords/members.js";
import { nodesBelow, SITE, summaryOf, type Bundle, type SchemaNode } from "./load/node.js";
import type { Matcher } from "./options.js";
import { invalidSchema } from "./load/site.js";
import type { Vocabulary } from "./vocabulary.js";

/** A schema made ready to run under a validator's options, with all that is worked out only once. */
export class PreparedSchema {
  readonly findTag: TagFinder = (union) => findTag(union, summaryOf);
  /** The interpreter's steps for each node and type of value, made when such a value first gets there. */
  readonly steps: WeakMap<SchemaNode, Partial<Record<JsonType | "other", Step[]>>> = new WeakMap();

  /** Generated code for some nodes, by which the interpreter passes over what fits. */
  readonly tests: Map<SchemaNode, (value: unknown, depth: number) => boolean | undefined> = new Map();

  constructor(
    readonly bundle: Bundle,
    readonly vocabulary: Vocabulary,
  ) {
    for (const node of this.bundle.nodes) {
      if (node.pattern !== undefined) this.tryPattern(node.pattern, `${node[SITE].location}/pattern`);
      for (const pattern in node.patternProperties)
        this.tryPattern(pattern, node[SITE].location + toPointer(["patternProperties", pattern]));
    }
  }

  useTestsOf({ nodeTests, run }: Program): void {
    for (const [at, node] of nodesBelow(this.bundle.root).entries()) {
      const test = nodeTests[at];
      if (test) this.tests.set(node, (value, depth) => run(test, value, depth));
    }
  }

  matcher(pattern: string): Matcher {
    return this.vocabulary.matcher(pattern);
  }

  format(name: string): Format | undefined {
    return this.vocabulary.format(name);
  }

  /** The subschemas that an object's member must fit. */
  schemasOfMember(node: SchemaNode, name: string): SchemaNode[] {
    return schemasOfMember(node, name, this.vocabulary);
  }

  /** The same for an object's member or a list's item. */
  schemasOfChild(node: SchemaNode, key: Key): SchemaNode[] {
    if (typeof key === "string") return this.schemasOfMember(node, key);
    const schema = node.prefixItems?.[key] ?? node.items;
    return schema ? [schema] : [];
  }

  private tryPattern(pattern: string, location: string): void {
    try {
      this.matcher(pattern);
    } catch (error) {
      throw invalidSchema(location, `cannot run the pattern ${pattern}: ${(error as Error).message}`);
    }
  }
}
