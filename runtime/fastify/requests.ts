import { asObject, type SchemaObject } from "../schema/schema.js";
import type { Members } from "../validate/json.js";
import type { ValidationError } from "../validate/validation-error.js";
import { validator } from "../validate/validator.js";
import { isValidator, schemaFor } from "./given.js";
import { compiling, keepingOthers } from "./route-schemas.js";

/** One entry of an error's `validation`, in the form that Fastify's formatters know from ajv. */
export interface RequestFault {
  keyword: string;
  instancePath: string;
  schemaPath: string;
  params: Record<string, unknown>;
  message: string;
}

/** For `setValidatorCompiler`: a handler gets what `check` gives, and a request that fails gets a 400. */
export function validatorCompiler({
  schema,
  httpPart,
}: {
  schema: unknown;
  httpPart?: string;
}): (data: unknown) => { value: unknown } | { error: RequestFault[] } {
  const { check, is } = isValidator(schema)
    ? schema
    : compiling(() =>
        validator(keepingOthers(schema, [true, undefined]), {
          lenient: httpPart !== "body",
          defaults: true,
          strip: true,
        }),
      );
  const read = httpPart === "headers" ? headerReader(schemaFor(schema, "input", "draft-2020-12")) : undefined;
  return (data) => {
    const result = check(read ? read(data as Members) : data);
    if (result.ok) return { value: result.value };
    // Fastify passes null for a request without a body.
    return data === null && is(undefined) ? { value: undefined } : { error: faultsOf(result.error) };
  };
}

/** Every request has more headers than a type declares, all in lower case. Fastify keeps those beside the result. */
function headerReader(schema: SchemaObject): (headers: Members) => Members {
  const { properties = {}, additionalProperties, patternProperties } = asObject(schema);
  const isClosed = additionalProperties === false && !patternProperties;
  const names = Object.keys(properties);
  return (headers) => {
    const declared = names
      .filter((name) => Object.hasOwn(headers, name.toLowerCase()))
      .map((name) => [name, headers[name.toLowerCase()]]);
    return { ...(!isClosed && headers), ...Object.fromEntries(declared) };
  };
}

function faultsOf({ keyword, pointer, schemaPointer, reason, causes }: ValidationError): RequestFault[] {
  if (causes.length > 0) return causes.flatMap(faultsOf);
  return [
    { keyword, instancePath: pointer.slice(1), schemaPath: schemaPointer, params: {}, message: reason },
  ];
}
