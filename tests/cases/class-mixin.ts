// A class that extends a call has the members of every layer, with their tags.
class Base {
  /** @minLength 1 */
  id = "x";
}
function stamped<T extends new (...parts: any[]) => object>(base: T) {
  return class extends base {
    /** @minimum 0 */
    stamp = 0;
  };
}
export class Subject extends stamped(Base) { name = ""; }
export const accept: unknown[] = [{ id: "a", stamp: 0, name: "" }];
export const reject: unknown[] = [{ id: "", stamp: 0, name: "" }, { id: "a", stamp: -1, name: "" }, { id: "a", name: "" }];
