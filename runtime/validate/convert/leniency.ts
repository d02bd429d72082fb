import { setOwn, typesOf } from "../../schema/schema.js";
import type { Cursor } from "../interpret/cursor.js";
import { isA, isObject, type Members } from "../json.js";
import { admitsTypeOf, choicesOf, conjunctsOf, partsOf, type SchemaNode } from "../load/node.js";
import type { Conversion } from "./conversion.js";
import { hasCodec } from "./mode.js";
import { asJson, isBlank, READINGS } from "./readings.js";

/** Text that is surely meant as a JSON list. If it cannot be read as one, it is no list of one either. */
const JSON_LIST = /^\s*\[\s*(?:["{[]|-?\d[\d.]{15})/;

/** What `lenient` makes of a value that does not fit as it is. */
export class Leniency {
  static readonly readings: typeof READINGS = READINGS;
  static readonly isBlank: typeof isBlank = isBlank;

  /** The fields of a form or a query as an object. A name that is repeated gets a list. */
  static unwrapForm(value: unknown): unknown {
    if (value?.constructor === Object || !(isA("FormData", value) || isA("URLSearchParams", value)))
      return value;
    const fields: Members = {};
    for (const [name, entry] of value as Iterable<[string, unknown]>) {
      const earlier = Object.hasOwn(fields, name) ? fields[name] : undefined;
      if (Array.isArray(earlier)) earlier.push(entry);
      else setOwn(fields, name, earlier === undefined ? entry : [earlier, entry]);
    }
    return fields;
  }

  private isInList = false;
  /** Each branch of a union gets the same object for a text, so that what was made of it is remembered. */
  private readonly parsed = new Map<unknown, object | undefined>();

  constructor(private readonly conversion: Conversion) {}

  read(node: SchemaNode, cursor: Cursor): unknown {
    const { conversion } = this;
    const walk = (value: unknown) => conversion.walk(node, { ...cursor, value });
    const fits = (value: unknown) => conversion.fits(node, cursor, value);

    const value = asksFor(node, "object") ? Leniency.unwrapForm(cursor.value) : cursor.value;
    const encodings = this.encodingsOf(node, cursor).map(walk);
    if (encodings.length > 0) return encodings.find(fits) ?? encodings[0];
    const asItIs = walk(value);
    const hasNoReading = Array.isArray(value) || isObject(value) || value === null || value === undefined;
    if (hasNoReading || isBlank(value) || fits(asItIs)) return asItIs;

    if (!this.parsed.has(value)) this.parsed.set(value, asJson(value));
    const json = this.parsed.get(value);
    if (json && asksFor(node, Array.isArray(json) ? "array" : "object")) return walk(json);
    const readings = Object.values(READINGS)
      .map((reading) => reading(value))
      .filter((reading) => reading !== undefined)
      .map(walk);
    const isList = typeof value === "string" && JSON_LIST.test(value);
    const mayBeItem = !this.isInList && !isList && asksFor(node, "array");
    if (mayBeItem && !readings.some(fits)) readings.push(this.asList(node, cursor));
    // Where none fits, the reading of the right type gets the most useful error.
    const fitting = readings.findIndex(fits);
    if (fitting >= 0) return readings[fitting];
    return [asItIs, ...readings].find((it) => admitsTypeOf(node, it)) ?? asItIs;
  }

  /** Whether a member counts as left out. */
  isMissing(schemas: SchemaNode[], given: Cursor, converted: unknown, isNeeded: () => boolean): boolean {
    if (!isBlank(given.value)) return false;
    // No schema tells whether a codec takes a blank, so it gets one only where the member is needed.
    const onlySeemsToFit = (part: SchemaNode) => part["~binary"] ?? (part["~codecs"] && !isNeeded());
    return schemas.some(
      (schema) => partsOf(schema).some(onlySeemsToFit) || !this.conversion.fits(schema, given, converted),
    );
  }

  /** A value that is already decoded is checked in its JSON form, like any other. */
  private encodingsOf(node: SchemaNode, cursor: Cursor): unknown[] {
    const { conversion } = this;
    const owners = partsOf(node).filter((part) => hasCodec(part) && conversion.isOwnedBy(part, cursor.value));
    if (owners.length === 0 || conversion.fits(node, cursor)) return [];
    return owners.flatMap((part) => {
      try {
        return [conversion.encoded(part, cursor.value)];
      } catch {
        // Input that only looks like a codec's value is the sender's fault, and is reported as a wrong type.
        return [];
      }
    });
  }

  /** `?tags=a` is a list of one. It is never made a list of lists. */
  private asList(node: SchemaNode, cursor: Cursor): unknown {
    this.isInList = true;
    const list = this.conversion.walk(node, { ...cursor, value: [cursor.value] });
    this.isInList = false;
    return list;
  }
}

/** A schema that names no type lets a list or an object through, but does not ask for one. */
export function asksFor(node: SchemaNode, type: "array" | "object"): boolean {
  return conjunctsOf(node).some(
    (part) =>
      typesOf(part).includes(type) ||
      choicesOf(part)
        .flat()
        .some((branch) => asksFor(branch, type)),
  );
}
