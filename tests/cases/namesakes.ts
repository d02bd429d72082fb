// Types of one name stay apart, each used twice so that it is a definition.
declare namespace V1 { interface Item { id: number } }
declare namespace V2 { interface Item { id: string } }
interface Item_2 { id: boolean }
export interface Subject { old: [V1.Item, V1.Item]; next: [V2.Item, V2.Item]; odd: [Item_2, Item_2] }
const [one, two, odd] = [1, "a", true].map((id) => [{ id }, { id }]);
export const accept: unknown[] = [{ old: one, next: two, odd }];
export const reject: unknown[] = [{ old: two, next: two, odd }, { old: one, next: one, odd }, { old: one, next: two, odd: two }];
