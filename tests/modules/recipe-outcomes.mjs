// For each recipe of docs/modules.md: some types, and the schema that it gives for the last of them.
export const OUTCOMES = {
  money: [
    `class Money { cents = 0n; }
interface Order { total: Money }`,
    {
      type: "object",
      properties: { total: { type: "string", pattern: "^\\d+\\.\\d\\d$" } },
      required: ["total"],
      additionalProperties: false,
    },
  ],
  lazy: [
    `interface Lazy<T> { load(): Promise<T> }
type Tags = Lazy<string[]>;`,
    { type: "array", items: { type: "string" } },
  ],
  described: [
    `interface ShippingAddress { city?: string }`,
    {
      description: "Shipping address",
      $id: "urn:shop:ShippingAddress",
      type: "object",
      properties: { city: { type: "string" } },
      additionalProperties: false,
    },
  ],
  payments: [
    `interface Payment { card?: string; cvc?: string }`,
    {
      type: "object",
      properties: { card: { type: "string" }, cvc: { type: "string" } },
      additionalProperties: false,
      dependencies: { card: ["cvc"] },
      patternProperties: { "^x-": { type: "string" } },
    },
  ],
  snakeCase: [
    `interface User { firstName: string; _cache: unknown }`,
    {
      type: "object",
      properties: { first_name: { type: "string" } },
      required: ["first_name"],
      additionalProperties: false,
    },
  ],
  getters: [
    `class Book {
  getTitle(): string { return "Emma"; }
  isInPrint(): boolean { return true; }
  private getShelf(): number { return 4; }
  reprint(): void {}
}`,
    {
      type: "object",
      properties: { title: { type: "string" }, inPrint: { type: "boolean" } },
      required: ["title", "inPrint"],
      additionalProperties: false,
    },
  ],
  enumsByName: [
    `enum Priority { Low, High }
interface Task { priority?: Priority | null }`,
    {
      type: "object",
      properties: { priority: { type: ["string", "null"], enum: ["Low", "High", null] } },
      additionalProperties: false,
    },
  ],
  published: [
    `/** @published */
interface Address { city: string }
interface Customer { home?: Address; past?: Address[] }`,
    {
      type: "object",
      properties: {
        home: { $ref: "https://example.com/schemas/Address.json" },
        past: { type: "array", items: { $ref: "https://example.com/schemas/Address.json" } },
      },
      additionalProperties: false,
    },
  ],
  nulls: [
    `interface Row { note?: string }`,
    {
      type: "object",
      properties: { note: { type: ["string", "null"] } },
      required: ["note"],
      additionalProperties: false,
    },
  ],
  units: [
    `interface Parcel {
  /** @unit kg */
  weight?: number;
}`,
    {
      type: "object",
      properties: { weight: { title: "weight (kg)", "x-unit": "kg", type: "number", minimum: 0 } },
      additionalProperties: false,
    },
  ],
  columns: [
    `const Column = (options: { length: number }): PropertyDecorator => () => {};
class Post { @Column({ length: 80 }) title?: string; }`,
    { type: "object", properties: { title: { type: "string", maxLength: 80 } }, additionalProperties: false },
  ],
  metadata: [
    `interface Upload { meta?: unknown }`,
    {
      type: "object",
      properties: { meta: { type: "object", maxProperties: 20 } },
      additionalProperties: false,
    },
  ],
  timestamps: [
    `interface Visit { at?: Date }`,
    {
      type: "object",
      properties: { at: { anyOf: [{ type: "string", format: "date-time" }, { type: "number" }] } },
      additionalProperties: false,
    },
  ],
  subclasses: [
    `abstract class Shape {}
class Square extends Shape { side?: number; }
class Circle extends Shape { radius?: number; }
type AnyShape = Shape;`,
    {
      anyOf: [
        { type: "object", properties: { radius: { type: "number" } }, additionalProperties: false },
        { type: "object", properties: { side: { type: "number" } }, additionalProperties: false },
      ],
    },
  ],
  prefixed: [
    `interface Page<T> { items?: T[] }
interface Feed { first?: Page<string>; last?: Page<string> }`,
    {
      type: "object",
      properties: {
        first: { $ref: "#/definitions/ApiPage_string" },
        last: { $ref: "#/definitions/ApiPage_string" },
      },
      additionalProperties: false,
      definitions: {
        ApiPage_string: {
          type: "object",
          properties: { items: { type: "array", items: { type: "string" } } },
          additionalProperties: false,
        },
      },
    },
  ],
  stamped: [
    `type Level = "low" | "high";`,
    { $comment: "Generated: do not edit.", type: "string", enum: ["low", "high"] },
  ],
};
