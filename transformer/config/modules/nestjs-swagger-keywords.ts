// The options of `@ApiProperty` and `@ApiSchema` are OpenAPI 3.0, with classes and enums for short.
import type { HookContext, HookSchema, TypeInfo } from "../module.js";
import { isPlainObject, isScalar, isType, notConstantIn, primitiveOf } from "./reading.js";
import { patternOf } from "./regexp.js";

export type ApiOptions = HookSchema;

export interface Translator {
  context: HookContext<unknown>;
  /** Reports an option that is left out. `problem` completes "@Name …". */
  leaveOut(option: string, problem: string): void;
}

/** On an array, these are about its elements. */
const OF_ELEMENTS = new Set([
  ...["enum", "format", "pattern", "minLength", "maxLength", "multipleOf"],
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"],
]);

const AS_THEY_ARE = new Set([
  ...OF_ELEMENTS,
  ...["title", "description", "default", "deprecated", "readOnly", "writeOnly", "xml", "externalDocs"],
  ...["minItems", "maxItems", "uniqueItems", "minProperties", "maxProperties"],
  ...["const", "contentEncoding", "contentMediaType"],
]);

/** These say something other than a keyword, or steer only how Nest lays its document out. */
const NO_KEYWORDS = new Set([
  ...["name", "type", "isArray", "selfRequired", "nullable"],
  ...["enumName", "enumSchema", "link", "exampleMaxDepth"],
]);

const JSON_TYPES = ["string", "number", "integer", "boolean", "object", "array", "null"];

/** The options that can be read at build time. */
export function readable(options: ApiOptions, { leaveOut }: Translator): ApiOptions {
  const entries = Object.entries(options).filter(([option, value]) => {
    const notConstant = option === "link" ? undefined : notConstantIn(value);
    if (notConstant) leaveOut(option, notConstant);
    return !notConstant && value !== undefined;
  });
  return Object.fromEntries(entries);
}

/** The keywords that options stand for in draft 2020-12, all but `type`. */
export function keywordsOf(options: ApiOptions, translator: Translator): HookSchema {
  // An enum may stand for the type.
  const { type } = typeIn(options);
  const values = isPlainObject(type) ? Object.values(type) : [];
  const keywords: HookSchema =
    values.length > 0 && values.every(isScalar) ? { enum: [...new Set(values)] } : {};
  for (const [option, value] of Object.entries(options)) {
    if (NO_KEYWORDS.has(option)) continue;
    const translated = translate(option, value, translator);
    if (translated && isJson(translated)) Object.assign(keywords, translated);
    else translator.leaveOut(option, "has an option with no keyword in JSON Schema");
  }
  for (const [exclusive, bound] of [
    ["exclusiveMinimum", "minimum"],
    ["exclusiveMaximum", "maximum"],
  ] as const) {
    if (keywords[exclusive] === true) [keywords[exclusive], keywords[bound]] = [keywords[bound], undefined];
    else if (keywords[exclusive] === false) delete keywords[exclusive];
  }
  return keywords;
}

export function splitForArray(keywords: HookSchema): { whole: HookSchema; elements: HookSchema } {
  const those = (areOfElements: boolean) =>
    Object.fromEntries(
      Object.entries(keywords).filter(([keyword]) => OF_ELEMENTS.has(keyword) === areOfElements),
    );
  return { whole: those(false), elements: those(true) };
}

/** `type: [X]` is short for `type: X, isArray: true`. */
export function typeIn({ type, isArray }: ApiOptions): { type: unknown; isArray: boolean } {
  return Array.isArray(type) ? { type: type[0], isArray: true } : { type, isArray: Boolean(isArray) };
}

/** The JSON type that the option `type` names, if it names one. */
export function jsonTypeOf(type: unknown): string | undefined {
  return primitiveOf(type) ?? JSON_TYPES.find((name) => name === type);
}

/** Whether the option `type` names a class with a schema of its own. */
export function isModel(type: unknown): type is TypeInfo {
  return isType(type) && !/^(String|Number|Boolean|BigInt|Object|Array|Function|Map|Set)$/.test(type.name!);
}

function translate(
  option: string,
  value: ApiOptions[string],
  translator: Translator,
): HookSchema | undefined {
  const inner = (options: ApiOptions) => schemaOf(options, translator);
  const byName = () => Object.entries<ApiOptions>(value).map(([name, options]) => [name, inner(options)]);
  // The document that a reference points into is not there.
  if (refersOut(value) && option !== "example" && option !== "default") return undefined;
  switch (option) {
    case "example":
      return { examples: [value] };
    case "examples":
      return { examples: Array.isArray(value) ? value : Object.values(value).map(valueOfExample) };
    case "enum":
      return { enum: [...new Set(Object.values(value))] };
    case "pattern": {
      const pattern = value instanceof RegExp ? patternOf(value.source, value.flags) : patternOf(value);
      return pattern === undefined ? undefined : { pattern };
    }
    case "required":
      return Array.isArray(value) && value.length > 0 ? { required: value } : {};
    case "items":
    case "not":
    case "additionalProperties":
      return { [option]: typeof value === "boolean" ? value : inner(value) };
    case "properties":
    case "patternProperties":
      return { [option]: Object.fromEntries(byName()) };
    case "allOf":
    case "anyOf":
    case "oneOf":
      return { [option]: value.map(inner) };
    default:
      return AS_THEY_ARE.has(option) || option.startsWith("x-") ? { [option]: value } : undefined;
  }
}

/** A schema that is written inside the options, where no TypeScript type stands behind it. */
function schemaOf(options: ApiOptions, translator: Translator): HookSchema {
  const { type, isArray } = typeIn(options);
  const typed = (keywords: HookSchema) =>
    isModel(type)
      ? translator.context.schemaOf(type, keywords)
      : { ...(jsonTypeOf(type) && { type: jsonTypeOf(type) }), ...keywords };
  const keywords = keywordsOf(options, translator);
  const { whole, elements } = splitForArray(keywords);
  const schema = isArray ? { type: "array", items: typed(elements), ...whole } : typed(keywords);
  return options.nullable ? { anyOf: [schema, { type: "null" }] } : schema;
}

function valueOfExample(example: unknown): unknown {
  return isPlainObject(example) && "value" in example ? example.value : example;
}

function refersOut(value: unknown): boolean {
  return Array.isArray(value) || isPlainObject(value)
    ? "$ref" in value || Object.values(value).some(refersOut)
    : false;
}

function isJson(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isJson);
  return isPlainObject(value)
    ? Object.values(value).every((it) => it === undefined || isJson(it))
    : isScalar(value);
}
