export interface Address {
  city: string;
  /** @pattern ^[A-Z]{2}$ */
  country: string;
}

export type Payment = { method: "card"; number: string } | { method: "transfer"; iban: string };

/** A product, or a kit of others. */
export interface Item {
  sku: string;
  /**
   * @asType integer
   * @minimum 1
   * @default 1
   */
  count?: number;
  parts?: Item[];
}

export interface NewOrder {
  /** @minItems 1 */
  items: Item[];
  shipTo: Address;
  billTo: Address | null;
  payment: Payment;
}

export interface Order extends NewOrder {
  id: number;
  placedAt: Date;
}

export interface OrderQuery {
  /** @maximum 100 */
  limit?: number;
  newestFirst?: boolean | "auto";
}

export interface ShopHeaders {
  "x-shop-id": string;
}

export interface Problem {
  message: string;
}
