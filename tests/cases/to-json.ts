// A type is what its toJSON returns, inherited or generic.
class Money { cents = 0; toJSON(): `${number} EUR` { return `${this.cents} EUR`; } }
class Fee extends Money { reason = ""; }
interface Lazy<T> { loaded: boolean; toJSON(): { value: T; at: Date } }
export interface Subject { fee: Fee; lazy: Lazy<Money[]> }
const lazy = { value: ["2 EUR"], at: "2024-01-01T00:00:00Z" };
export const accept: unknown[] = [{ fee: "1 EUR", lazy }];
export const reject: unknown[] = [{ fee: { cents: 1, reason: "" }, lazy }, { fee: "1 EUR", lazy: { loaded: true } }, { fee: "1 EUR", lazy: { ...lazy, value: [2] } }];
