// The parts of Standard Schema and Standard JSON Schema (https://standardschema.dev) that a validator has.

export interface StandardIssue {
  readonly message: string;
  readonly path: readonly (string | number)[];
}

export type StandardResult<Value> =
  { readonly value: Value; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

type SchemaWriter = (options: { readonly target: string }) => Record<string, unknown>;

export interface Standard<Input, Output> {
  readonly version: 1;
  readonly vendor: string;
  /** For the compiler alone: there is no such key at run time. */
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  readonly validate: (value: unknown) => StandardResult<Output>;
  readonly jsonSchema: { readonly input: SchemaWriter; readonly output: SchemaWriter };
}
