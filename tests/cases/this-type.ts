// `this` in a base stands for the type that extends it.
interface Linked { next?: this }
export interface Subject extends Linked { value: number }
export const accept: unknown[] = [{ value: 1, next: { value: 2, next: { value: 3 } } }];
export const reject: unknown[] = [{ value: 1, next: {} }, { value: 1, next: { value: 2, next: { value: "3" } } }];
