// Parameters that default to each other, and that change places as the type recurses.
interface Zigzag<A, B = A[]> { head: A; tail?: Zigzag<B, A> }
export type Subject = Zigzag<number>;
export const accept: unknown[] = [{ head: 1 }, { head: 1, tail: { head: [2], tail: { head: 3 } } }];
export const reject: unknown[] = [{ head: 1, tail: { head: 2 } }, { head: 1, tail: { head: [2], tail: { head: [3] } } }];
