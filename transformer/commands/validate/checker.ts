import {
  type LooseValidator,
  type ValidationError,
  validator,
  type ValidatorOptions,
} from "../../../runtime/validate/index.js";
import { isObject } from "../../../runtime/validate/json.js";
import { Library } from "../../../runtime/validate/load/library.js";
import { lift } from "../../../runtime/validate/load/lift.js";
import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { remember } from "../../memoize.js";
import { type Digits, digitsOf, isRounded, mayHaveRoundedNumbers } from "../input/digits.js";
import { type Document, type Parsed, TextFault, type WrittenNumber } from "../input/document.js";
import { cannotJudge, NumberRules } from "../input/rounding.js";
import { faultOf, type LocatedFault } from "./faults.js";
import type { SchemaSource } from "./schema-source.js";

/** Checks the documents of files, which have more to them than their values. */
export class Checker {
  /** Every subschema that the schema reaches. */
  readonly nodes: readonly SchemaNode[];
  private readonly validator: LooseValidator;
  private readonly numberRules: NumberRules;
  private readonly declaresSchemaKey: boolean;

  /** Throws for a schema that is invalid. */
  constructor({ schema, options: own, file }: SchemaSource, fromFlags: ValidatorOptions) {
    const options = { ...own, ...fromFlags };
    this.validator = validator(schema, options);
    // The validator has just held the schema against its meta-schema.
    this.nodes = lift(new Library(schema, options, () => {})).nodes;
    const written = file?.loaded().flatMap((parsed) => Array.from(parsed.numbers(), ({ text }) => text));
    this.numberRules = new NumberRules(this.nodes, written ?? []);
    this.declaresSchemaKey = this.nodes.some(
      ({ properties, required }) => properties?.$schema !== undefined || required?.includes("$schema"),
    );
  }

  faultIn(document: Document): LocatedFault | undefined {
    const { content, text } = document;
    const at = (offset: number, message: string, keyword: string) => ({
      ...document.positionAt(offset),
      message,
      keyword,
      causes: [],
    });
    if (content instanceof TextFault) return at(content.offset, content.message, "syntax");
    const { hasRounded, looksClosely } = this.numberRules;
    const mayBeInDoubt = hasRounded || mayHaveRoundedNumbers(text, looksClosely);
    const doubted = mayBeInDoubt && this.numberInDoubt(content);
    if (doubted) return at(doubted.offset, cannotJudge(doubted.text), "precision");
    const error = this.errorIn(content.value);
    return error && faultOf(error, content, document);
  }

  /** A file's own `$schema` tells editors where its schema is. It is data only to a schema that declares it. */
  private errorIn(value: unknown): ValidationError | undefined {
    const { error } = this.validator.check(value);
    if (!error || !isObject(value) || typeof value.$schema !== "string") return error;
    if (this.declaresSchemaKey && !refusesSchemaKey(error)) return error;
    const { $schema, ...data } = value;
    return this.validator.check(data).error;
  }

  private numberInDoubt(parsed: Parsed): WrittenNumber | undefined {
    const rules = this.numberRules;
    const firstDigits = new Map<number, Digits>();
    for (const number of parsed.numbers()) {
      if (!rules.hasRounded && !rules.hasUniqueItems && !isRounded(number.text)) continue;
      const digits = digitsOf(number.text);
      const value = Number(digits);
      const seemsRepeated = rules.hasUniqueItems && remember(firstDigits, value, () => digits) !== digits;
      if (
        !Number.isFinite(value) ||
        seemsRepeated ||
        rules.isConfused(digits) ||
        rules.divisionDiffers(digits)
      )
        return number;
    }
    return undefined;
  }
}

function refusesSchemaKey({ pointer, keyword, causes }: ValidationError): boolean {
  return (
    (pointer === "#/$schema" && /^(?:additional|unevaluated)Properties$/.test(keyword)) ||
    causes.some(refusesSchemaKey)
  );
}
