const MODELS_PER_FILE = 10;
const OUR_IMPORT = 'import { schemaOf } from "schema-of";';
const ourCall = (type) => `schemaOf<${type}>()`;

/** Ten types, of which `Order` reaches all. */
function modelSource(group) {
  return `/** @format email */
export type Email${group} = string;
export type Status${group} = "open" | "paid" | "shipped";
export interface Money${group} { amount: number; currency: string }
export interface Address${group} { street: string; city: string; zip?: string }
export interface Customer${group} { id: string; email: Email${group}; address: Address${group} }
export interface Product${group} { sku: string; name: string; price: Money${group}; tags: string[] }
export interface Line${group} { product: Product${group}; quantity: number }
export interface Card${group} { kind: "card"; last4: string }
export interface Invoice${group} { kind: "invoice"; due: string }
export interface Order${group} {
  /** Assigned when the order is placed. */
  id: string;
  status: Status${group};
  customer: Customer${group};
  lines: Line${group}[];
  payment: Card${group} | Invoice${group};
  total: Money${group};
}
`;
}

/**
 * The sources of a project with `count` files of ordinary code, each with one call that reaches eleven
 * types: one of its own, and ten that it shares with nine other files. `call` spells the call.
 */
export function bigProject(count, { imports = OUR_IMPORT, call = ourCall } = {}) {
  const files = {};
  for (let at = 0; at < count; at++) {
    const group = Math.floor(at / MODELS_PER_FILE);
    files[`src/models/model${group}.ts`] ??= modelSource(group);
    files[`src/routes/route${at}.ts`] = `${imports}
import type { Order${group} } from "../models/model${group}.js";

export interface Request${at} { order: Order${group}; note?: string; attempt: number }

export const schema = ${call(`Request${at}`)};

export function describe({ order, note }: Request${at}): string {
  const items = order.lines.map((line) => \`\${line.quantity} x \${line.product.name}\`);
  return [order.customer.email, ...items, note ?? ""].join("\\n");
}
`;
  }
  return files;
}

/** The sources of a project with `count` files that hold one interface, one call and nothing else. */
export function smallFiles(count, { imports = OUR_IMPORT, call = ourCall } = {}) {
  const source = (at) => `${imports}
export interface Request${at} { id: string; name?: string; attempt: number; tags: string[]; role: "admin" | "guest" }
export const schema = ${call(`Request${at}`)};
`;
  return Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`src/routes/route${at}.ts`, source(at)]),
  );
}
