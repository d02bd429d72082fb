// Each of these is stated in docs/types.md.

/** Types in one schema, counting each array and each instance of a generic. schema.org has 16,000. */
export const MAX_TYPES = 40_000;

/** Instances of one generic inside each other, before it is taken to expand for ever. */
export const MAX_EXPANSIONS = 100;

/** Subschemas inside each other, before the next type becomes a definition. Parsers run out of stack. */
export const MAX_INLINE_DEPTH = 64;

/** Characters in one schema, by estimate. */
export const MAX_SIZE = 32_000_000;
