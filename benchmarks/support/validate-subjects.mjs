// The types and values on which validators are timed.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fromMarkdown } from "mdast-util-from-markdown";
import { repository } from "../../tests/support/project.mjs";

const ORDER = `
  interface Line { sku: string; count: number; price: number; note?: string }
  type Payment =
    | { kind: "card"; last4: string; expires: string }
    | { kind: "transfer"; iban: string }
    | { kind: "cash" };
  export interface Subject {
    /*uuid*/ id: string;
    /*date-time*/ placed: string;
    status: "open" | "paid" | "sent";
    customer: {
      name: string;
      /*email*/ email: string;
      vip?: boolean;
    };
    lines: Line[];
    payment: Payment;
    tags: string[];
  }`;

const payments = [
  { kind: "card", last4: "4242", expires: "12/29" },
  { kind: "transfer", iban: "DE89370400440532013000" },
  { kind: "cash" },
];

const orders = Array.from({ length: 12 }, (_, at) => ({
  id: `123e4567-e89b-42d3-a456-4266141740${10 + at}`,
  placed: `2024-03-${10 + at}T09:30:00Z`,
  status: ["open", "paid", "sent"][at % 3],
  customer: { name: "Ada Lovelace", email: `ada${at}@example.org`, ...(at % 2 && { vip: true }) },
  lines: [1, 2, 3].map((count) => ({ sku: `SKU-${count}`, count, price: 9.5 * count })),
  payment: payments[at % 3],
  tags: ["gift", "express"],
}));

const records = Array.from({ length: 12 }, (_, at) => ({
  id: at,
  name: `Record ${at}`,
  score: at / 7,
  active: at % 2 === 0,
  address: { street: "1 Main Street", city: "London", floor: at },
}));

const pushes = createRequire(import.meta.url)("@octokit/webhooks-examples").find((it) => it.name === "push");

const docs = join(repository, "docs");
const trees = readdirSync(docs)
  .filter((name) => name.endsWith(".md"))
  .map((name) => fromMarkdown(readFileSync(join(docs, name), "utf8")));

/** Each `source` exports a type `Subject`. The values go through JSON, as those of a request do. */
export const SUBJECTS = JSON.parse(
  JSON.stringify({
    record: {
      source: `export interface Subject {
        id: number; name: string; score: number; active: boolean;
        address: { street: string; city: string; floor: number };
      }`,
      values: records,
    },
    order: {
      source: ORDER,
      values: orders,
      faulty: orders.map((order) => ({
        ...order,
        lines: order.lines.with(2, { ...order.lines[2], count: "3" }),
      })),
    },
    "order-with-formats": {
      source: ORDER.replace(/\/\*([\w-]+)\*\//g, "/** @format $1 */\n"),
      values: orders,
    },
    push: {
      source: `export type { PushEvent as Subject } from "@octokit/webhooks-types";`,
      values: pushes.examples,
    },
    mdast: { source: `export type { Root as Subject } from "mdast";`, values: trees },
  }),
);
