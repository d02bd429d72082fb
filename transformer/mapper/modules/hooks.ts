import {
  asObject,
  isSchemaObject,
  type SchemaObject,
  type Subschema,
} from "../../../runtime/schema/schema.js";
import type { Type } from "../../compiler/port.js";
import type { MemberAnswer, ValueAnswer } from "../../config/module.js";
import { Code } from "../../diagnostics.js";
import type { Fragment, Problem } from "../../graph/graph.js";
import { unionOf } from "../../graph/unions.js";
import { lazy } from "../../memoize.js";
import { admits, vetReplacement } from "../denials.js";
import type { Mapper } from "../mapper.js";
import { withKeywords } from "../member-values.js";
import type { Candidate } from "../members.js";
import { nameOf } from "../names.js";
import { annotate } from "../tags/apply.js";
import { keywordsFault, memberAnswerFault, partFault, schemaFault } from "./answers.js";
import { ask, type Hook, type HookCall } from "./ask.js";
import { memberFacts } from "./member-facts.js";
import { copyOf, shown } from "./shown.js";
import { type Subject, TypeFacts } from "./type-facts.js";

/** The merged answers of all modules about a member's values. */
export interface ValueRuling {
  /** In place of their own schema. */
  schema?: () => Fragment;
  /** To be applied in this order, so that the first module's annotations win. */
  keywords?: SchemaObject[];
  nullable?: boolean;
}

export interface MemberRuling
  extends ValueRuling, Pick<MemberAnswer, "ignore" | "include" | "name" | "required"> {
  elements?: ValueRuling;
}

const NO_SUBTYPES: Problem = {
  level: "warning",
  code: Code.moduleWarning,
  message:
    "A module gave no subtypes for this type, so nothing is accepted. Add one to the program, or return undefined.",
};

/** Puts the mapper's questions to the user's modules, and turns their answers into fragments. */
export class Hooks {
  readonly asksTypes: boolean;
  readonly asksMembers: boolean;
  private readonly types: TypeFacts;
  /** Names are asked for while a schema is written, so these wait for its `finish`. */
  private readonly namingWarnings: Problem[] = [];

  constructor(private readonly mapper: Mapper) {
    this.asksTypes = this.has("type");
    this.asksMembers = this.has("member");
    this.types = new TypeFacts(mapper);
  }

  /** Whether a module has searched the program, so that any file may change a schema. */
  get readsWholeProgram(): boolean {
    return this.types.search.readsWholeProgram;
  }

  type(subject: Subject, standard: () => Fragment): Fragment {
    if (!this.asksTypes) return standard();
    const { graph } = this.mapper;
    const usual = lazy(standard);
    const shownUsual = (keywords?: SchemaObject) => {
      const schema = this.withGiven(usual(), keywords);
      return shown(graph, graph.peek(() => graph.open(schema)) ?? schema);
    };
    const question: HookCall = {
      ...this.aboutType("type", subject),
      standard: () => shownUsual(),
      // For the type in hand, a reference would point at itself, so give its usual schema.
      schemaOf: (info, keywords) =>
        info === this.types.of(subject) ? shownUsual(keywords) : this.shownSchemaOf(info, keywords),
      fault: partFault,
    };
    const [answer] = ask<Subschema>(this.types, question);
    const schema = answer === undefined ? usual() : this.vetted(usual, asObject(copyOf(answer)));
    return graph.report(schema, question.warnings);
  }

  /** The schema that modules give `boolean`, if they give one and both its values are among `types`. */
  booleanAmong(types: readonly Type[]): { members: readonly Type[]; schema: Fragment } | undefined {
    if (!this.asksTypes) return undefined;
    const { compiler, trails } = this.mapper;
    const members = types.filter((type) => {
      const shape = compiler.shapeOf(type);
      return shape.kind === "literal" && typeof shape.value === "boolean";
    });
    if (members.length < 2) return undefined;
    const type = compiler.primitiveNamed("boolean")!;
    const usual: Fragment = { type: "boolean" };
    const schema = this.type({ type, trail: trails.exact(type) }, () => usual);
    return schema === usual ? undefined : { members, schema };
  }

  subtypes(subject: Subject, standard: () => Fragment): Fragment {
    const { mapper } = this;
    if (subject.trail.kind !== "instance" || !this.has("subtypes")) return standard();
    const question: HookCall = {
      ...this.aboutType("subtypes", subject),
      standard: () => [this.types.of(subject)],
      fault: (answer) => this.typesFault(answer),
    };
    const [answer] = ask<unknown[]>(this.types, question);
    if (answer === undefined) return mapper.graph.report(standard(), question.warnings);
    if (answer.length === 0) question.warnings.push(NO_SUBTYPES);
    const branches = answer.map((info) =>
      this.types.subjectOf(info)!.type === subject.type ? standard() : this.schemaOf(info),
    );
    const docs = subject.trail.declaration.nodes.flatMap((node) => mapper.trails.docOf(node) ?? []);
    const union = annotate(mapper, unionOf(branches), ...docs.map((doc) => doc.about));
    return mapper.graph.report(union, question.warnings);
  }

  definitionName(subject: Subject): string | undefined {
    if (!this.has("definitionName")) return undefined;
    const [name] = ask<string>(this.types, {
      ...this.aboutType("definitionName", subject),
      standard: () => nameOf(this.mapper.trails, subject.trail),
      fault: (answer) => (typeof answer === "string" && answer !== "" ? undefined : "what is not a name"),
      warnings: this.namingWarnings,
    });
    return name;
  }

  /** The modules' warnings on the member are added to `warnings`. */
  member(owner: Subject, candidate: Candidate, warnings: Problem[]): MemberRuling {
    const { mapper, types } = this;
    const question: HookCall = {
      hook: "member",
      about: lazy(() => memberFacts(types, owner, candidate)),
      label: () => `${this.labelOf(owner)}.${candidate.member.name}`,
      standard: () => shown(mapper.graph, candidate.schema()),
      schemaOf: (info, keywords) => this.shownSchemaOf(info, keywords),
      fault: (answer) => memberAnswerFault(answer, (list) => this.typesFault(list)),
      warnings,
    };
    const answers = [...ask<MemberAnswer>(types, question)];
    const replacement = answers.find((answer) => answer.schema !== undefined || answer.types);
    const ruling: MemberRuling = {
      ...valueRuling(answers),
      ignore: answers.some((answer) => answer.ignore),
      include: answers.some((answer) => answer.include),
      name: first(answers, "name"),
      required: first(answers, "required"),
      schema:
        replacement && (() => this.vetted(candidate.schema, this.replacementOf(candidate, replacement))),
      elements: valueRuling(answers.flatMap(({ elements }) => elements ?? [])),
    };
    // As with `nullableByDefault`, only the type can let a null into a typed value.
    if (mapper.options.typed) {
      ruling.nullable &&= admits(mapper, [candidate.type], "null") || undefined;
      if (ruling.elements) ruling.elements.nullable &&= undefined;
    }
    return ruling;
  }

  /** Runs every `finish` in turn. `write` spells out a type that a hook asks for. */
  finish(
    given: SchemaObject,
    label: string,
    write: (root: Fragment) => SchemaObject,
    warnings: Problem[],
  ): SchemaObject {
    warnings.push(...this.namingWarnings.splice(0));
    if (!this.has("finish")) return given;
    let schema = copyOf(given);
    const question: HookCall = {
      hook: "finish",
      about: () => schema,
      // A hook may change its argument and return nothing.
      otherwise: () => schema,
      label: () => label,
      standard: () => copyOf(schema),
      schemaOf: (info, keywords) => standingAlone(write(this.withGiven(this.schemaOf(info), keywords))),
      fault: (answer) => (isSchemaObject(answer) ? schemaFault(answer) : "what is not a schema object"),
      warnings,
    };
    for (const answer of ask<SchemaObject>(this.types, question)) schema = copyOf(answer);
    return schema;
  }

  private vetted(usual: () => Fragment, answer: Fragment): Fragment {
    return vetReplacement(this.mapper, usual, answer, "A module's schema");
  }

  private has(hook: Hook): boolean {
    return this.mapper.options.modules.some((module) => module[hook]);
  }

  private aboutType(hook: Hook, subject: Subject): Omit<HookCall, "standard" | "fault"> {
    return {
      hook,
      about: () => this.types.of(subject),
      label: () => this.labelOf(subject),
      schemaOf: (info, keywords) => this.shownSchemaOf(info, keywords),
      warnings: [],
    };
  }

  private labelOf(subject: Subject): string {
    return this.types.of(subject).text;
  }

  private replacementOf({ docs }: Candidate, { schema, types = [] }: MemberAnswer): Fragment {
    if (schema !== undefined) return asObject(copyOf(schema));
    const union = unionOf(types.map((info) => this.schemaOf(info)));
    return annotate(this.mapper, union, ...docs.map((doc) => doc.about).reverse());
  }

  private typesFault(list: unknown): string | undefined {
    const areTypes = Array.isArray(list) && list.every((info) => this.types.subjectOf(info)?.type);
    return areTypes ? undefined : "what is not a list of types from find(), subclasses() or its argument";
  }

  private shownSchemaOf(info: unknown, keywords?: SchemaObject): SchemaObject {
    return shown(this.mapper.graph, this.withGiven(this.schemaOf(info), keywords));
  }

  private withGiven(schema: Fragment, keywords: SchemaObject | undefined): Fragment {
    if (keywords === undefined) return schema;
    const fault = keywordsFault(keywords);
    if (fault) throw new Error(`schemaOf() was given ${fault} as keywords.`);
    return withKeywords(this.mapper, schema, copyOf(keywords));
  }

  private schemaOf(info: unknown): Fragment {
    const { type, trail } = this.types.subjectOf(info) ?? {};
    if (!type || !trail)
      throw new Error("schemaOf() needs a type from find(), subclasses() or the hook's argument.");
    return this.mapper.schemaOf(type, trail);
  }
}

function first<Answer, Key extends keyof Answer>(
  answers: readonly Answer[],
  key: Key,
): Answer[Key] | undefined {
  return answers.find((answer) => answer[key] !== undefined)?.[key];
}

/** `undefined` if the answers change nothing. */
function valueRuling(answers: readonly ValueAnswer[]): ValueRuling | undefined {
  const [schema, nullable] = [first(answers, "schema"), first(answers, "nullable")];
  const keywords = [...answers]
    .reverse()
    .flatMap((answer) => copyOf<SchemaObject | readonly SchemaObject[]>(answer.keywords ?? []))
    .filter((layer) => Object.keys(layer).length > 0);
  if (schema === undefined && nullable === undefined && keywords.length === 0) return undefined;
  return { schema: schema === undefined ? undefined : () => asObject(copyOf(schema)), keywords, nullable };
}

/** Refuses a schema with definitions: inside another one, a reference to `#` or `#/$defs` would mean that schema's root. */
function standingAlone(schema: SchemaObject): SchemaObject {
  if (!JSON.stringify(schema).includes('"$ref":"#')) return schema;
  throw new Error(
    "in finish, schemaOf() cannot write a type that needs definitions. Ask for it in a type hook.",
  );
}
