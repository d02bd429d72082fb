import { findTag, type TagFinder } from "../schema/union-tags.js";
import type { Format } from "./strings/formats.js";
import { toPointer } from "./json.js";
import type { Step } from "./keywords/keyword.js";
import { schemasOfMember } from "./keywords/members.js";
import { SITE, summaryOf, type Bundle, type SchemaNode } from "./load/node.js";
import type { Matcher } from "./options.js";
import { invalidSchema } from "./load/site.js";
import type { Vocabulary } from "./vocabulary.js";

/** A schema made ready to run under a validator's options, with all that is worked out only once. */
export class PreparedSchema {
  readonly findTag: TagFinder = (union) => findTag(union, summaryOf);
  /** The interpreter's steps for each node and type of value, made when such a value first gets there. */
  readonly steps: WeakMap<SchemaNode, (Step[] | undefined)[]> = new WeakMap();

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

  private tryPattern(pattern: string, location: string): void {
    try {
      this.matcher(pattern);
    } catch (error) {
      throw invalidSchema(location, `cannot run the pattern ${pattern}: ${(error as Error).message}`);
    }
  }
}
