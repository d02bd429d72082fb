// Constraints on an interface and on its index signature.
/**
 * @minProperties 1
 * @maxProperties 3
 * @propertyNames {"maxLength": 4}
 * @dependentRequired {"card": ["cvc"]}
 */
export interface Subject {
  /** @minLength 1 */
  [key: string]: string | undefined;
  card?: string;
  cvc?: string;
}
export const accept: unknown[] = [{ a: "1" }, { card: "1", cvc: "2" }];
export const reject: unknown[] = [{}, { a: "" }, { card: "1" }, { a: "1", b: "1", c: "1", d: "1" }];
