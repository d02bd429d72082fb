// An alias keeps its tags as an element, a key and a value.
/** @pattern ^[a-z]+$ */
type Slug = string;
/** @asType integer */
type Count = number;
export interface Subject { set?: ReadonlySet<Slug>; map?: Map<Slug, Count>; record?: Partial<Record<Slug, Count[]>>; tuple?: [first: Slug, ...rest: Count[]] }
export const accept: unknown[] = [{ set: ["a"], map: { a: 1 }, record: { a: [1] }, tuple: ["a", 1, 2] }];
export const reject: unknown[] = [{ set: ["A"] }, { map: { A: 1 } }, { map: { a: 0.5 } }, { record: { A: [] } }, { record: { a: [0.5] } }, { tuple: ["A"] }, { tuple: ["a", 1, 0.5] }];
