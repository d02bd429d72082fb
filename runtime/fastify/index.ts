// `schema-of/fastify`. It imports neither Fastify nor @fastify/swagger: their types are met by shape.
import type { Json, Schema } from "../index.js";
import { respellDocument } from "./openapi-document.js";
import { documentRoute } from "./routes.js";

export { serializerCompiler } from "./replies.js";
export { type RequestFault, validatorCompiler } from "./requests.js";

type TypeOf<Given> = Given extends { readonly "~type"?: infer T } ? T : unknown;
type RequestOf<Given> = Given extends { assert(value: unknown): infer Value }
  ? Value
  : Given extends Schema
    ? Json<TypeOf<Given>>
    : unknown;
type ReplyOf<Given> = Given extends { assert(value: unknown): infer Value } ? Value : TypeOf<Given>;

/** For `withTypeProvider`: a route's request and reply get their types from its validators and schemas. */
export interface SchemaOfTypeProvider {
  readonly schema: unknown;
  readonly validator: RequestOf<this["schema"]>;
  readonly serializer: ReplyOf<this["schema"]>;
}

export interface SwaggerOptions {
  refResolver: {
    buildLocalReference(schema: object, baseUri: unknown, fragment: unknown, index: number): string;
  };
  transform<Route>(input: { schema: Route; url: string }): { schema: Route; url: string };
  transformObject<Document>(input: { openapiObject: Document } | { swaggerObject: unknown }): Document;
}

function openApiDocumentOf(input: object): Record<string, unknown> {
  if ("openapiObject" in input) return input.openapiObject as Record<string, unknown>;
  throw new Error(
    'The swaggerOptions of schema-of are for OpenAPI 3. Pass the option "openapi" beside them.',
  );
}

/** Options for @fastify/swagger, under which it writes a valid OpenAPI 3.0 or 3.1 document from our schemas. */
export const swaggerOptions: SwaggerOptions = {
  refResolver: {
    buildLocalReference({ $id }: { $id?: string }, _baseUri, _fragment, index) {
      return $id !== undefined && /^[\w.-]+$/.test($id) ? $id : `def-${index}`;
    },
  },
  transform: (input) => ({
    schema: input.schema && (documentRoute(input.schema, openApiDocumentOf(input)) as typeof input.schema),
    url: input.url,
  }),
  transformObject: (input) => respellDocument(openApiDocumentOf(input)) as never,
};
