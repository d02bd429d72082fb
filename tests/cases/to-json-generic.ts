// Nothing is inferred for a generic toJSON, so it returns its constraint.
declare class Model<Row extends object> { toJSON<T extends Row>(): T }
declare class Blank { toJSON<T>(): T }
export type Subject = { user: Model<{ name: string }>; extra?: Blank };
export const accept: unknown[] = [{ user: { name: "Ada" }, extra: [1] }];
export const reject: unknown[] = [{ user: {} }, { user: { name: 1 } }];
