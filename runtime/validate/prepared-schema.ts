import { tagFinder, type TagFinder } from "../targets/union-tags.js";
import { assertionOf, type Assertion, type Vocabulary } from "./assertions.js";
import { applyContext } from "./context.js";
import { formatFinder, type Format } from "./formats.js";
import { memberOf, toPointer } from "./json.js";
import { invalidSchema, type Library } from "./library.js";
import { lift } from "./lift.js";
import { SITE, type Bundle, type SchemaNode } from "./node.js";
import type { ValidatorOptions } from "./options.js";
import { nativeMatcher, re2Matcher, type Matcher } from "./patterns.js";

/** A schema made ready to run under a validator's options, with all that is worked out only once. */
export class PreparedSchema implements Vocabulary {
  readonly bundle: Bundle;
  readonly format: (name: string) => Format | undefined;
  readonly findTag: TagFinder;
  private readonly matchers = new Map<string, Matcher>();
  private readonly assertions = new WeakMap<SchemaNode, [keyword: string, Assertion][]>();

  constructor(library: Library, { context, formats, regex }: ValidatorOptions) {
    this.format = formatFinder(formats);
    this.bundle = lift(library);
    this.findTag = tagFinder((reference) => this.bundle.targets.get(reference));
    if (context) applyContext(this.bundle, context);

    const engine = regex === "re2" ? re2Matcher : nativeMatcher;
    for (const node of this.bundle.nodes) {
      if (node.pattern !== undefined) this.prepare(engine, node.pattern, `${node[SITE].location}/pattern`);
      for (const pattern in node.patternProperties)
        this.prepare(engine, pattern, node[SITE].location + toPointer(["patternProperties", pattern]));
    }
  }

  matcher(pattern: string): Matcher {
    if (!this.matchers.has(pattern)) this.matchers.set(pattern, nativeMatcher(pattern));
    return this.matchers.get(pattern)!;
  }

  assertionsOf(node: SchemaNode): [keyword: string, Assertion][] {
    let assertions = this.assertions.get(node);
    if (!assertions) {
      this.assertions.set(node, (assertions = []));
      for (const keyword in node) {
        const assertion = node[keyword] === undefined ? undefined : assertionOf(keyword, node[keyword], this);
        if (assertion) assertions.push([keyword, assertion]);
      }
    }
    return assertions;
  }

  /** The subschemas that an object's member must fit. */
  schemasOfMember(
    { properties, patternProperties, additionalProperties }: SchemaNode,
    name: string,
  ): SchemaNode[] {
    const declared = memberOf(properties, name);
    const schemas = declared ? [declared] : [];
    for (const pattern in patternProperties)
      if (this.matcher(pattern).test(name)) schemas.push(patternProperties[pattern]!);
    return schemas.length === 0 && additionalProperties ? [additionalProperties] : schemas;
  }

  private prepare(engine: (pattern: string) => Matcher, pattern: string, location: string): void {
    try {
      if (!this.matchers.has(pattern)) this.matchers.set(pattern, engine(pattern));
    } catch (error) {
      throw invalidSchema(location, `cannot run the pattern ${pattern}: ${(error as Error).message}`);
    }
  }
}
