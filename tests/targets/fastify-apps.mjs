import Fastify from "fastify";

/** Default settings, but for ajv's advice on the console. */
export const createApp = () =>
  Fastify({ ajv: { customOptions: { logger: false } }, serializerOpts: { ajv: { logger: false } } });

/** Gives what the handler received, and what the client did when the handler sent that back. */
export function addEcho(app, url, schema) {
  let received;
  app.post(url, { schema: { body: schema, response: { 200: schema } } }, async (request, reply) => {
    received = structuredClone(request.body);
    // Fastify would send a bare string as it is.
    return reply.type("application/json").send(reply.serialize(request.body));
  });
  return async (payload) => {
    received = undefined;
    const headers = { "content-type": "application/json" };
    const response = await app.inject({ method: "POST", url, headers, payload: JSON.stringify(payload) });
    return { status: response.statusCode, received, sent: response.json() };
  };
}
