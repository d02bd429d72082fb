// `a?: never` keeps a key out, in an open object too.
type Without<T, U> = { [K in Exclude<keyof T, keyof U>]?: never };
type Xor<T, U> = (Without<T, U> & U) | (Without<U, T> & T);
export interface Subject { pay: Xor<{ card: string }, { iban: string }>; open: { [key: string]: number | undefined; old?: undefined } }
export const accept: unknown[] = [{ pay: { card: "1" }, open: { a: 1 } }, { pay: { iban: "2" }, open: {} }];
export const reject: unknown[] = [{ pay: { card: "1", iban: "2" }, open: {} }, { pay: {}, open: {} }, { pay: { card: "1" }, open: { old: 1 } }, { pay: { card: "1" }, open: { old: null } }];
