import swagger from "@fastify/swagger";
import Fastify, { type FastifyInstance } from "fastify";
import {
  type SchemaOfTypeProvider,
  serializerCompiler,
  swaggerOptions,
  validatorCompiler,
} from "schema-of/fastify";
import { validatorOf } from "schema-of/validate";
import type { NewOrder, Order, OrderQuery, Problem, ShopHeaders } from "./types.js";

export async function createApp(openapi = "3.0.3"): Promise<FastifyInstance> {
  const app = Fastify().withTypeProvider<SchemaOfTypeProvider>();
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  await app.register(swagger, {
    openapi: { openapi, info: { title: "Shop", version: "1" } },
    ...swaggerOptions,
  });
  const orders: Order[] = [];
  const oneOrder = validatorOf<Order>({ decode: true });
  const problem = validatorOf<Problem>({ decode: true });

  app.post(
    "/orders",
    {
      schema: {
        headers: validatorOf<ShopHeaders>(),
        body: validatorOf<NewOrder>({ defaults: true }),
        response: { 201: oneOrder, 401: problem },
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
    {
      schema: {
        querystring: validatorOf<OrderQuery>({ lenient: true, strip: true }),
        response: { 200: validatorOf<Order[]>({ decode: true }) },
      },
    },
    async ({ query: { limit, newestFirst } }) =>
      (newestFirst === false ? orders : [...orders].reverse()).slice(0, limit),
  );

  app.get(
    "/orders/:id",
    {
      schema: {
        params: validatorOf<Pick<Order, "id">>({ lenient: true }),
        response: { 200: oneOrder, 404: problem },
      },
    },
    async ({ params }, reply) =>
      orders.find(({ id }) => id === params.id) ??
      reply.code(404).send({ message: "There is no such order." }),
  );

  return app;
}
