// The instance of a generic holds duplicates of the mapped types that its declaration names.
/** @minLength 1 */
type Name = string;
type Named = Partial<{ [Key in "name"]: Name } & { note: string }>;
type Sized = Partial<{ [Key in "SIZE" as Lowercase<Key>]: number } & { unit: string }>;
interface Request<Data> { headers: (Named & Sized) | { raw: true }; data?: Data }
export type Subject = Request<number>;
export const accept: Subject[] = [{ headers: { name: "a", size: 1 } }, { headers: { raw: true } }];
export const reject: unknown[] = [{ headers: { name: "" } }, { headers: { size: "1" } }];
