import type { Decorator, HookSchema } from "../module.js";
import { isPlainObject, isScalar } from "./reading.js";
import { escaped, patternOf } from "./regexp.js";

/** The keywords for a decorator's own arguments; `undefined` where there are none for these. */
type DecoratorRule = (...values: Decorator["arguments"][number][]) => HookSchema | undefined;

const text = (keywords: HookSchema = {}) => ({ type: "string", ...keywords });
const number = (keywords: HookSchema = {}) => ({ type: "number", ...keywords });
const list = (keywords: HookSchema = {}) => ({ type: "array", ...keywords });
const matching = ({ source }: RegExp) => text({ pattern: source });

/** For a decorator whose options, if any is set, change its meaning. */
const withoutOptions =
  (keywords: HookSchema): DecoratorRule =>
  (options) =>
    Object.values(options ?? {}).every((value) => value === undefined) ? keywords : undefined;

const inEnglish =
  (pattern: RegExp): DecoratorRule =>
  (locale = "en-US") =>
    /^en(-|$)/.test(locale) ? matching(pattern) : undefined;

/** Objects are compared by identity, which JSON does not have. */
function oneOf(given: unknown): HookSchema | undefined {
  if (!Array.isArray(given)) return undefined;
  const values = [...new Set(given)].filter((value) => value !== undefined);
  if (!values.every(isScalar)) return undefined;
  return values.length === 1 ? { const: values[0] } : { enum: values };
}

function noneOf(values: unknown, refuse: (any: HookSchema) => HookSchema): HookSchema | undefined {
  const any = oneOf(values);
  return any && refuse(any.enum?.length === 0 ? { not: {} } : any);
}

function uuid(version: unknown = "all"): HookSchema | undefined {
  if (version === "all" || version === "loose") return text({ format: "uuid" });
  const digits = [version].flat().join("");
  if (!/^[1-8]+$/.test(digits)) return undefined;
  return text({ format: "uuid", pattern: `^.{14}${digits.length > 1 ? `[${digits}]` : digits}.{4}[89ABab]` });
}

function ip(version: unknown): HookSchema {
  if (version) return text({ format: `ipv${Number(version)}` });
  return text({ allOf: [{ anyOf: [ip(4), ip(6)] }] });
}

const DAY = String.raw`-?(?:(?:0[1-9]|1[0-2])(?:-?(?:0[1-9]|[12]\d|3[01]))?|W[0-5]\d(?:-?[1-7])?|[0-3]\d\d)`;
const TIME = String.raw`(?:(?:[01]\d|2[0-3])(?::?[0-5]\d){0,2}|24:?00(?::?00)?)(?:[.,]\d+)?`;
const ZONE = String.raw`[Zz]|[+-](?:[01]\d|2[0-3]):?(?:[0-5]\d)?`;
/** `date-time` would refuse a plain date, and a time with no zone. */
const iso8601: DecoratorRule = (options) =>
  text({
    pattern: `^[+-]?\\d{4}(?:${DAY}(?:${options?.strictSeparator ? "T" : "[T ]"}(?:${TIME})?(?:${ZONE})?)?)?$`,
  });

const PORT = /^\+?(?:0|[1-9]\d{0,3}|[1-5]\d{4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5])$/;
const BASE64 = /^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

/** The decorators that check a value. Those that are not here have no keyword. */
export const RULES: ReadonlyMap<string, DecoratorRule> = new Map(
  Object.entries<DecoratorRule>({
    IsDefined: () => ({}),
    IsEmpty: () => ({ enum: ["", null] }),
    IsNotEmpty: () => ({ minLength: 1 }),
    Equals: (value) => oneOf([value]),
    NotEquals: (value) => noneOf([value], (not) => ({ not })),
    IsIn: oneOf,
    IsNotIn: (values) => noneOf(values, (not) => ({ not })),
    IsEnum: (entity) => oneOf(isPlainObject(entity) ? Object.values(entity) : entity),

    IsString: () => text(),
    IsNumber(options) {
      if (options?.maxDecimalPlaces === undefined) return number();
      // `multipleOf: 0.01` would refuse 19.99, as validators divide in binary.
      return options.maxDecimalPlaces === 0 ? { type: "integer" } : undefined;
    },
    IsInt: () => ({ type: "integer" }),
    IsBoolean: () => ({ type: "boolean" }),
    IsArray: () => list(),
    IsObject: () => ({ type: "object" }),
    // These three are about instances, of which the member's type tells all that JSON can show.
    IsDate: () => ({}),
    IsInstance: () => ({}),
    ValidateNested: () => ({}),
    IsNotEmptyObject: (options) =>
      options?.nullable === false ? undefined : { type: "object", minProperties: 1 },

    Min: (minimum) => number({ minimum }),
    Max: (maximum) => number({ maximum }),
    IsPositive: () => number({ exclusiveMinimum: 0 }),
    IsNegative: () => number({ exclusiveMaximum: 0 }),
    IsDivisibleBy: (divisor) =>
      Number.isInteger(divisor) && divisor !== 0 ? number({ multipleOf: Math.abs(divisor) }) : undefined,
    IsLatitude: () => ({ minimum: -90, maximum: 90 }),
    IsLongitude: () => ({ minimum: -180, maximum: 180 }),

    MinLength: (minLength) => text({ minLength }),
    MaxLength: (maxLength) => text({ maxLength }),
    Length: (minLength, maxLength) => text({ minLength, maxLength }),
    Matches(given, flags) {
      const pattern =
        given instanceof RegExp ? patternOf(given.source, given.flags) : patternOf(given, flags);
      return pattern === undefined ? undefined : text({ pattern });
    },
    Contains: (seed) => text(seed === "" ? {} : { pattern: escaped(seed) }),
    NotContains: (seed) => (seed === "" ? undefined : text({ not: { pattern: escaped(seed) } })),
    IsAlpha: inEnglish(/^[A-Za-z]+$/),
    IsAlphanumeric: inEnglish(/^[A-Za-z0-9]+$/),
    IsAscii: () => text({ pattern: String.raw`^[\x00-\x7F]+$` }),
    IsLowercase: () => matching(/^\P{Changes_When_Lowercased}*$/u),
    IsUppercase: () => matching(/^\P{Changes_When_Uppercased}*$/u),
    IsNumberString: (options) =>
      options?.no_symbols
        ? matching(/^\d+$/)
        : withoutOptions(matching(/^[+-]?(?:\d*\.)?\d+$/))(options?.locale),
    IsBooleanString: () => text({ enum: ["true", "false", "1", "0"] }),
    IsHexadecimal: () => matching(/^(?:0[HXhx])?[\dA-Fa-f]+$/),
    IsOctal: () => matching(/^(?:0[Oo])?[0-7]+$/),
    IsHexColor: () => matching(/^#?(?:[\dA-Fa-f]{3,4}|[\dA-Fa-f]{6}|[\dA-Fa-f]{8})$/),
    IsMongoId: () => matching(/^[\dA-Fa-f]{24}$/),
    IsMilitaryTime: () => matching(/^(?:[01]\d|2[0-3]):?[0-5]\d$/),
    IsPort: () => matching(PORT),
    IsBase64: withoutOptions(matching(BASE64)),

    IsEmail: withoutOptions(text({ format: "email" })),
    IsFQDN: withoutOptions(text({ format: "hostname" })),
    IsUrl: () => text({ format: "uri" }),
    IsUUID: uuid,
    IsIP: ip,
    IsRFC3339: () => text({ format: "date-time" }),
    IsDateString: iso8601,
    IsISO8601: iso8601,

    ArrayMinSize: (minItems) => list({ minItems }),
    ArrayMaxSize: (maxItems) => list({ maxItems }),
    ArrayNotEmpty: () => list({ minItems: 1 }),
    ArrayUnique: (identifier) => (identifier === undefined ? list({ uniqueItems: true }) : undefined),
    ArrayContains(values: unknown[]) {
      if (!values.every(isScalar)) return undefined;
      const parts = values.map((value) => ({ contains: { const: value } }));
      return list(parts.length > 1 ? { allOf: parts } : parts[0]);
    },
    ArrayNotContains: (values) => noneOf(values, (not) => list({ items: { not } })),
  }),
);

/** The ways to add a check that the user has written. */
export const RUN_OWN_CODE: ReadonlySet<string> = new Set(["Validate", "ValidateBy", "registerDecorator"]);

/** Whether a decorator lets a missing value, or null, through. Nearly all refuse both. */
export function passes(name: string, [given]: readonly unknown[], absent: null | undefined): boolean {
  const isUnknown = typeof given === "symbol";
  const isListed = (Array.isArray(given) ? given : [given]).includes(absent);
  if (name === "Equals" || name === "IsIn") return isUnknown || isListed;
  if (name === "NotEquals" || name === "IsNotIn") return !isListed;
  if (name === "ValidateNested") return absent === undefined;
  return name === "IsEmpty" || RUN_OWN_CODE.has(name);
}
