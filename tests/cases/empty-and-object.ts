// `{}` is any object, `object` takes arrays too, and a record of `never` is empty.
interface Marker {}
export interface Subject { bare: {}; marker: Marker; wide: object; none: Record<string, never> }
const good = { bare: { a: 1 }, marker: { b: 2 }, wide: [], none: {} };
export const accept: unknown[] = [good, { ...good, wide: { c: 3 } }];
export const reject: unknown[] = [{ ...good, bare: 1 }, { ...good, marker: [] }, { ...good, wide: "a" }, { ...good, wide: null }, { ...good, none: { a: 1 } }];
