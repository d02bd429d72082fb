import swagger from "@fastify/swagger";
import Fastify, { type FastifyInstance } from "fastify";
import { schemaOf } from "schema-of";
import { type SchemaOfTypeProvider, swaggerOptions } from "schema-of/fastify";
import type { NewOrder, Order, OrderQuery, Problem, ShopHeaders } from "./types.js";

// A project that has only Fastify to serve sets this once, in schema-of.config.json.
const FASTIFY = { target: "fastify" } as const;

export async function createApp(openapi = "3.0.3"): Promise<FastifyInstance> {
  const app = Fastify().withTypeProvider<SchemaOfTypeProvider>();
  await app.register(swagger, {
    openapi: { openapi, info: { title: "Shop", version: "1" } },
    ...swaggerOptions,
  });
  const orders: Order[] = [];

  app.post(
    "/orders",
    {
      schema: {
        headers: schemaOf<ShopHeaders>(FASTIFY),
        body: schemaOf<NewOrder>(FASTIFY),
        response: { 201: schemaOf<Order>(FASTIFY), 401: schemaOf<Problem>(FASTIFY) },
      },
    },
    async (request, reply) => {
      const { authorization, "x-shop-id": shop } = request.headers;
      if (!authorization) return reply.code(401).send({ message: `Sign in to ${shop}.` });
      const order = { ...request.body, id: orders.length + 1, placedAt: new Date() };
      orders.push(order);
      return reply.code(201).send(order);
    },
  );

  app.get(
    "/orders",
    { schema: { querystring: schemaOf<OrderQuery>(FASTIFY), response: { 200: schemaOf<Order[]>(FASTIFY) } } },
    async ({ query: { limit, newestFirst } }) =>
      (newestFirst === false ? orders : [...orders].reverse()).slice(0, limit),
  );

  app.get(
    "/orders/:id",
    {
      schema: {
        params: schemaOf<Pick<Order, "id">>(FASTIFY),
        response: { 200: schemaOf<Order>(FASTIFY), 404: schemaOf<Problem>(FASTIFY) },
      },
    },
    async ({ params }, reply) =>
      orders.find(({ id }) => id === params.id) ??
      reply.code(404).send({ message: "There is no such order." }),
  );

  return app;
}
