// The keywords that the build writes into a validator's schema, and into no other.

/**
 * Under `decode`, on each subschema whose values are not a `T` as JSON holds them. The mark is a `Native`,
 * or else says why no `T` can be made, as in "has the method total".
 */
export const NATIVE = "x-schema-of-native";

export type Native =
  "Date" | "URL" | "RegExp" | "bigint" | "Set" | "Map" | "Map of number keys" | "Map of bigint keys";

/** The mark of a type that a tag or a module has given another JSON type. */
export const RETYPED = "is written as another type in JSON";

/** The mark of a type that writes its own JSON form. It can be encoded, but not decoded. */
export const SERIALIZED = "has a toJSON method";

/** Lists the optional members that may not hold `undefined`, under `exactOptionalPropertyTypes`. */
export const DEFINED = "x-schema-of-defined";

/** On a root that holds itself: the name of its type. */
export const ROOT_NAME = "x-schema-of-name";

export interface Marks {
  /** `@errorMessage`. */
  "~message"?: string;
  /** The name of each `@rule`. */
  "~rules"?: string[];
  "~tidy"?: ("trim" | "lowercase" | "uppercase")[];
  /** Positions in the option `codecs`, in the order of decoding. There are several where a wire type has a codec too. */
  "~codecs"?: number[];
  /** Stands for a type, since JSON has none for these. */
  "~binary"?: "Blob" | "File";
}

export const MARKS: string[] = [
  NATIVE,
  DEFINED,
  ROOT_NAME,
  "~message",
  "~rules",
  "~tidy",
  "~codecs",
  "~binary",
];

/** Not enumerable, and on a wrapper's plain schema: the rules of its type, which only an `InjectValidator` keeps. */
export const LOST_RULES = "~lostRules";
