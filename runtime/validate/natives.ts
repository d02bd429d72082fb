/**
 * Under `decode`, the build marks each subschema whose values are not a `T` as JSON holds them. The mark is
 * a `Native`, or else says why no `T` can be made, as in "has the method total".
 */
export const NATIVE = "x-schema-of-native";

export type Native =
  "Date" | "URL" | "RegExp" | "bigint" | "Set" | "Map" | "Map of number keys" | "Map of bigint keys";

/** The mark of a type that a tag or a module has given another JSON type. */
export const RETYPED = "is written as another type in JSON";
