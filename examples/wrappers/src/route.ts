import type { FastifyInstance, FastifySchema } from "fastify";
import { injected, type InjectSchema, type Json } from "schema-of";

type ForFastify<T> = InjectSchema<T, { target: "fastify" }>;

/** Adds a POST route. Fastify checks the body against `Body`, and sends only what `Reply` declares. */
export function post<Body, Reply>(
  app: FastifyInstance,
  url: string,
  handler: (body: Json<Body>) => Reply | Promise<Reply>,
  body?: ForFastify<Body>,
  reply?: ForFastify<Reply>,
): void {
  const schema: FastifySchema = { body: injected(body), response: { 200: injected(reply) } };
  app.post(url, { schema }, async (request) => handler(request.body as Json<Body>));
}
