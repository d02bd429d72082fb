// The checker names a distributed result after its alias, which must not become a reference to itself.
type Either<L, R> = { kind: "left"; left: L } | { kind: "right"; right: R };
type LeftOf<T> = T extends Either<infer L, unknown> & { kind: "left" } ? L : null;
export type Subject = LeftOf<Either<string, boolean>>;
export const accept: unknown[] = ["a", null];
export const reject: unknown[] = [true, {}];
