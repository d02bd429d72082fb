// The text around a hole is text, and a hole may hold a line break.
export interface Subject { price: `$${number}.00 (+tax)`; path: `/${string}/*`; pair: `${boolean}|${null}`; big: `${bigint}n` }
const good = { price: "$5.00 (+tax)", path: "/a\nb/*", pair: "true|null", big: "-12n" };
export const accept: unknown[] = [good];
export const reject: unknown[] = [{ ...good, price: "$5x00 (+tax)" }, { ...good, path: "/a/" }, { ...good, path: "x/a/*" }, { ...good, pair: "true" }, { ...good, big: "1.5n" }];
