// Runs on Node's thread for asynchronous hooks, and has Node load the texts that `register.ts` sends.
import type { InitializeHook, LoadHook } from "node:module";
import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";

const sources = new Map<string, string>();
let port: MessagePort;

export const initialize: InitializeHook<MessagePort> = (given) => void (port = given);

export const load: LoadHook = (url, context, next) => {
  for (let sent; (sent = receiveMessageOnPort(port));) sources.set(...(sent.message as [string, string]));
  // With a source, a CommonJS module would get a `require` that lacks most of its members.
  const source = context.format === "commonjs" ? undefined : sources.get(url);
  return next(url, { ...context, source } as typeof context);
};
