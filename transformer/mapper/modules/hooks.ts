import {
  asObject,
  isSchemaObject,
  mapSubschemas,
  type SchemaObject,
  type Subschema,
} from "../../../runtime/targets/schema.js";
import type { HookContext, MemberAnswer, Module } from "../../config/module.js";
import { Code, DiagnosticError, fail } from "../../diagnostics.js";
import { besideRef, type Fragment, overlay, type Problem, type Vertex } from "../../graph/graph.js";
import { unionOf } from "../../graph/unions.js";
import { lazy } from "../../memoize.js";
import { answerFault, jsonFault, schemaFault } from "./answers.js";
import { Facts, type Subject } from "./facts.js";
import type { Mapper } from "../mapper.js";
import { around, type Candidate, orNull, type Property } from "../members.js";
import { nameOf } from "../names.js";
import { annotate, applyKeywords } from "../tags/apply.js";
import { withoutNullIn } from "../tags/constrain.js";

type Hook = Exclude<keyof Module, "name">;

/** One question put to the modules. */
interface Question<Default> {
  hook: Hook;
  /** The hook's first argument. */
  about: () => unknown;
  /** What messages call it. */
  label: () => string;
  standard: () => Default;
  /** Says what is wrong with an answer, if anything is. */
  fault: (answer: unknown) => string | undefined;
  warnings?: Problem[];
}

/** How many unnamed types deep a hook is shown a schema, before it meets references. */
const MAX_SHOWN_DEPTH = 8;

/** Asks the user's modules, checks their answers and turns them into fragments. */
export class Hooks {
  readonly asksTypes: boolean;
  readonly asksMembers: boolean;
  readonly facts: Facts;

  constructor(private readonly mapper: Mapper) {
    this.asksTypes = this.has("type");
    this.asksMembers = this.has("member");
    this.facts = new Facts(mapper);
  }

  type(subject: Subject, standard: () => Fragment): Fragment {
    if (!this.asksTypes) return standard();
    const usual = lazy(standard);
    const warnings: Problem[] = [];
    const question = {
      ...this.aboutType(subject),
      standard: () => this.shown(usual(), { open: true }),
      warnings,
    };
    const [answer] = this.answers<Subschema>({ hook: "type", ...question, fault: schemaFault });
    return this.mapper.graph.report(answer === undefined ? usual() : asObject(answer), warnings);
  }

  subtypes(subject: Subject, standard: () => Fragment): Fragment {
    if (!this.has("subtypes") || subject.trail.kind !== "instance") return standard();
    const { graph } = this.mapper;
    const warnings: Problem[] = [];
    const fault = (answer: unknown) => this.typesFault(answer);
    const [answer] = this.answers<unknown[]>({
      hook: "subtypes",
      ...this.aboutType(subject),
      standard: () => [],
      fault,
      warnings,
    });
    if (answer === undefined) return graph.report(standard(), warnings);
    if (answer.length === 0) {
      const message =
        "A module gave no subtypes for this type, so nothing is accepted. Add one to the program, or return undefined.";
      warnings.push({ level: "warning", code: Code.moduleWarning, message });
    }
    const branches = answer.map((info) =>
      this.facts.subjectOf(info)!.type === subject.type ? standard() : this.schemaOf(info),
    );
    const docs = subject.trail.declaration.nodes.flatMap((node) => this.mapper.trails.docOf(node) ?? []);
    return graph.report(annotate(this.mapper, unionOf(branches), ...docs.map((doc) => doc.about)), warnings);
  }

  definitionName(subject: Subject): string | undefined {
    if (!this.has("definitionName")) return undefined;
    const [name] = this.answers<string>({
      hook: "definitionName",
      ...this.aboutType(subject),
      standard: () => nameOf(this.mapper.trails, subject.trail),
      fault: (answer) => (typeof answer === "string" && answer !== "" ? undefined : "what is not a name"),
    });
    return name;
  }

  /** `undefined` for a member that is left out. */
  member(owner: Subject, candidate: Candidate): (Property & { keepsNullability?: boolean }) | undefined {
    const { mapper } = this;
    const { name, type, required, included, member } = candidate;
    if (!this.asksMembers) return included ? { name, type, required, schema: candidate.schema() } : undefined;

    const usual = lazy(candidate.schema);
    const warnings: Problem[] = [];
    const answers = [
      ...this.answers<MemberAnswer>({
        hook: "member",
        about: lazy(() => this.facts.ofMember(owner, candidate)),
        label: () => `${nameOf(mapper.trails, owner.trail)}.${member.name}`,
        standard: () => this.shown(usual(), { open: false }),
        fault: (answer) => answerFault(answer, (types) => this.typesFault(types)),
        warnings,
      }),
    ];
    const first = <Key extends keyof MemberAnswer>(key: Key) =>
      answers.find((answer) => answer[key] !== undefined)?.[key];
    if (first("ignore") ?? !included) return undefined;

    const [given, types, nullable] = [first("schema"), first("types"), first("nullable")];
    const about = candidate.docs.map((doc) => doc.about).reverse();
    let schema =
      given !== undefined
        ? asObject(given)
        : types
          ? annotate(mapper, unionOf(types.map((it) => this.schemaOf(it))), ...about)
          : usual();
    for (const { keywords } of answers.reverse())
      if (keywords) schema = applyKeywords(mapper, schema, keywords, "skip");
    if (nullable) schema = orNull(schema);
    if (nullable === false)
      schema = around(schema, (value) => mapper.graph.defer(value, () => withoutNullIn(mapper.graph, value)));

    const place = member.declarations[0] && mapper.compiler.placeOf(member.declarations[0]);
    return {
      name: first("name") ?? name,
      type,
      required: first("required") ?? required,
      schema: mapper.graph.report(
        schema,
        warnings.map((warning) => ({ ...warning, place })),
      ),
      keepsNullability: nullable !== undefined,
    };
  }

  /** Runs every `finish` in turn. `write` spells out a type that a hook asks for, since no references are left to resolve. */
  finish(
    given: SchemaObject,
    label: string,
    write: (root: Fragment) => SchemaObject,
    warnings: Problem[],
  ): SchemaObject {
    let schema = given;
    const question: Question<SchemaObject> = {
      hook: "finish",
      about: () => (schema = structuredClone(schema)),
      label: () => label,
      standard: () => structuredClone(given),
      fault: (answer) => (isSchemaObject(answer) ? schemaFault(answer) : "what is not a schema object"),
      warnings,
    };
    for (const answer of this.answers<SchemaObject>(question, (info) => write(this.schemaOf(info))))
      schema = answer;
    const fault = schema === given ? undefined : jsonFault(schema);
    return fault ? fail(Code.moduleFailed, `A module's finish hook changed ${label} into ${fault}.`) : schema;
  }

  private has(hook: Hook): boolean {
    return this.mapper.options.modules.some((module) => module[hook]);
  }

  private aboutType(subject: Subject): Pick<Question<unknown>, "about" | "label"> {
    return {
      about: () => this.facts.ofType(subject),
      label: () => nameOf(this.mapper.trails, subject.trail),
    };
  }

  /** The answers of the modules that have one, asked only as far as the caller reads. */
  private *answers<Answer>(
    { hook, about, label, standard, fault, warnings }: Question<unknown>,
    schemaOf = (info: unknown): SchemaObject => this.shown(this.schemaOf(info), { open: false }),
  ): Generator<Answer> {
    for (const [at, module] of this.mapper.options.modules.entries()) {
      if (!module[hook]) continue;
      const title = module.name ? `"${module.name}"` : `number ${at + 1}`;
      const blame = (what: string) => fail(Code.moduleFailed, `The ${hook} hook of module ${title} ${what}`);
      const context: HookContext<unknown> = {
        default: standard,
        schemaOf,
        find: (name, file) => this.facts.find(name, file),
        warn: (text) =>
          void warnings?.push({
            level: "warning",
            code: Code.moduleWarning,
            message: `${text} (module ${title})`,
          }),
      };
      let answer: unknown;
      try {
        answer = (module[hook] as (about: unknown, context: unknown) => unknown)(about(), context);
      } catch (error) {
        if (error instanceof DiagnosticError) throw error;
        blame(`threw on ${label()}: ${error instanceof Error ? error.message : String(error)}`);
      }
      if (answer === undefined) continue;
      const wrong = fault(answer);
      if (wrong) blame(`returned ${wrong} for ${label()}. Correct the hook, or return undefined to pass.`);
      // A module may go on changing what it handed over.
      yield (hook === "type" || hook === "finish" ? JSON.parse(JSON.stringify(answer)) : answer) as Answer;
    }
  }

  private typesFault(types: unknown): string | undefined {
    const areTypes = Array.isArray(types) && types.every((info) => this.facts.subjectOf(info)?.type);
    return areTypes
      ? undefined
      : "what is not a list of types from find(), subclasses() or the hook's argument";
  }

  private schemaOf(info: unknown): Fragment {
    const subject = this.facts.subjectOf(info);
    if (!subject?.type)
      throw new Error("schemaOf() needs a type from find(), subclasses() or the hook's argument.");
    return this.mapper.schemaOf(subject.type, subject.trail);
  }

  /** A copy for a hook to read and change. Only named objects and unions stay behind references. */
  private shown(root: Fragment, { open }: { open: boolean }): SchemaObject {
    const { graph } = this.mapper;
    const show = (schema: Fragment, path: readonly Vertex[]): Fragment => {
      const target = graph.targetOf(schema);
      const isInlined =
        target &&
        path.length < MAX_SHOWN_DEPTH &&
        !path.includes(target) &&
        (target.naming === "none" || target.isScalar);
      const body = isInlined && graph.read(target);
      if (body) return overlay(show(body, [...path, target]), besideRef(schema));
      const copy: Fragment = mapSubschemas(schema, (child) => show(child, path));
      const { anyOf, ...rest } = copy;
      return anyOf ? overlay(unionOf(anyOf), rest) : copy;
    };
    return structuredClone(show(open ? graph.open(root) : root, []));
  }
}
