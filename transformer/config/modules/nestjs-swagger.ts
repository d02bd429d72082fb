import type { Decorator, HookContext, MemberAnswer, MemberInfo, Module, TypeInfo } from "../module.js";
import {
  type ApiOptions,
  isModel,
  jsonTypeOf,
  keywordsOf,
  readable,
  splitForArray,
  type Translator,
  typeIn,
} from "./nestjs-swagger-keywords.js";
import {
  type CommonOptions,
  decoratorsFrom,
  isSameDeclaration,
  mentions,
  notConstantIn,
  presence,
  type Warn,
  warner,
  withOverridden,
} from "./reading.js";

const SOURCE = "@nestjs/swagger";

/** The decorators that describe a member, each with the options that it implies. */
const PROPERTY_DECORATORS = new Map<string, ApiOptions>([
  ["ApiProperty", {}],
  ["ApiPropertyOptional", { required: false }],
  ["ApiResponseProperty", { readOnly: true }],
]);

export function nestjsSwagger(settings: CommonOptions): Module {
  const translatorFor = (decorator: Decorator, context: HookContext<unknown>): Translator => ({
    context,
    leaveOut: (option, problem) =>
      warner(context, settings)(decorator, `${problem}, so "${option}" is left out`),
  });
  return {
    name: "nestjs-swagger",
    member(member, context) {
      const warn = warner(context, settings);
      const declarations = withOverridden(member).map((declared) => decoratorsFrom(SOURCE, declared, warn));
      const nearest = declarations.find((decorators) => decorators.length > 0);
      if (!nearest || member.modifiers.includes("static")) return undefined;
      if (nearest.some(({ name }) => name === "ApiHideProperty")) return { ignore: true };

      // A subclass adds to the options that it inherits, but decides anew whether the member is required.
      const describing = declarations.flat().filter(({ name }) => PROPERTY_DECORATORS.has(name));
      if (!describing[0]) return undefined;
      const layers = describing.map((decorator) => ({
        ...optionsOf(decorator, translatorFor(decorator, context)),
        ...(!nearest.includes(decorator) && { required: undefined }),
      }));
      const translator = translatorFor(describing[0], context);
      return answerFor(member, readable(Object.assign({}, ...layers.reverse()), translator), translator);
    },
    type(type, context) {
      const decorator = apiSchemaOn(type, warner(context, settings));
      if (!decorator) return undefined;
      const translator = translatorFor(decorator, context);
      const options = optionsOf(decorator, translator);
      const keywords = keywordsOf(options, translator);
      if (Object.keys(keywords).length === 0 && !options.nullable) return undefined;
      const schema = context.schemaOf(type, keywords);
      return options.nullable ? { anyOf: [schema, { type: "null" }] } : schema;
    },
    definitionName(type, context) {
      const name: unknown = apiSchemaOn(type)?.arguments[0]?.name;
      if (typeof name !== "string" || name === "") return undefined;
      // The instances of a generic class need a name each.
      return type.typeArguments.length > 0 ? context.default().replace(/^[^_]+/, () => name) : name;
    },
  };
}

function apiSchemaOn(type: TypeInfo, warn?: Warn): Decorator | undefined {
  return decoratorsFrom(SOURCE, type, warn).find(({ name }) => name === "ApiSchema");
}

function optionsOf({ name, arguments: [given = {}] }: Decorator, translator: Translator): ApiOptions {
  if (typeof given === "symbol") translator.leaveOut("options", notConstantIn(given)!);
  return { ...PROPERTY_DECORATORS.get(name), ...readable(given, translator) };
}

function answerFor(member: MemberInfo, options: ApiOptions, translator: Translator): MemberAnswer {
  const { type, isArray } = typeIn(options);
  const { oneOf, anyOf, allOf, ...keywords } = keywordsOf(options, translator);
  const { whole, elements } = splitForArray(keywords);
  const jsonType = jsonTypeOf(type);
  const isOfWhole = jsonType === "array" || (jsonType === "object" && !isArray);

  // The member's own type is the better one where it has the class: it knows null and the type arguments.
  const isNewModel = isModel(type) && !mentions(member.type, (it) => isSameDeclaration(it, type));
  const alternatives = (oneOf ?? anyOf ?? allOf) && { oneOf, anyOf, allOf };
  const values = {
    schema: isNewModel ? translator.context.schemaOf(type) : alternatives,
    keywords: { type: isOfWhole ? undefined : jsonType, ...elements },
  };
  const isRequired = options.selfRequired ?? (options.required !== false && !Array.isArray(options.required));
  const answer: MemberAnswer = {
    include: true,
    name: options.name,
    required: presence(member, isRequired),
    nullable: options.nullable,
  };
  const outer = { type: isArray ? "array" : isOfWhole ? jsonType : undefined, ...whole };
  // Nothing says that `any` is an array, and alternatives that are arrays themselves describe the whole.
  const isSingle = !isArray && jsonType !== "array" && member.type.kind === "any";
  const listsArrays = (oneOf ?? anyOf ?? allOf)?.some((branch: ApiOptions) => branch.type === "array");
  if (isSingle || listsArrays)
    return { ...answer, schema: values.schema, keywords: [values.keywords, outer] };
  return { ...answer, keywords: outer, elements: values };
}
