// Tags that are booleans, numbers, several values or missing.
type Reply = { ok: true; data: string } | { ok: false; code: 404 | 410 } | { ok: false; code: 500; retry: boolean };
type Event = { type: "a" | "b"; n: number } | { type?: undefined; raw: string } | { type: null };
export type Subject = [Reply, Event];
export const accept: unknown[] = [[{ ok: true, data: "" }, { type: "b", n: 1 }], [{ ok: false, code: 410 }, { raw: "" }], [{ ok: false, code: 500, retry: true }, { type: null }]];
export const reject: unknown[] = [[{ ok: false, data: "" }, { raw: "" }], [{ ok: false, code: 500 }, { raw: "" }], [{ ok: true, data: "" }, { type: "a", raw: "" }], [{ ok: true, data: "" }, {}]];
