// Utility types over functions and promises leave plain data behind.
declare function load(id: number, options?: { fresh: boolean }): Promise<{ name: string } | null>;
declare class Client { constructor(host: string, port: number) }
export interface Subject {
  call: Parameters<typeof load>;
  result: Awaited<ReturnType<typeof load>>;
  client: ConstructorParameters<typeof Client>;
}
export const accept: unknown[] = [
  { call: [1], result: null, client: ["h", 1] },
  { call: [1, { fresh: true }], result: { name: "a" }, client: ["h", 1] },
];
export const reject: unknown[] = [
  { call: [], result: null, client: ["h", 1] },
  { call: [1, null], result: null, client: ["h", 1] },
  { call: [1], result: {}, client: ["h", 1] },
  { call: [1], result: null, client: ["h"] },
];
