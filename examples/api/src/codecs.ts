import { Decimal } from "decimal.js";
import { DateTime } from "luxon";
import { codec } from "schema-of/validate";

/**
 * @pattern ^\d+(\.\d\d)?$
 * @errorMessage must be an amount such as 12.50
 */
type Amount = string;

/** @format date */
type Day = string;

export const money = codec<Decimal, Amount>({
  decode: (text) => new Decimal(text),
  encode: (amount) => amount.toFixed(2),
});

export const day = codec<DateTime, Day>({
  decode: (text) => DateTime.fromISO(text, { zone: "utc" }),
  encode: (time) => time.toFormat("yyyy-MM-dd"),
});
