// A constraint goes to the members of a union that it fits.
export interface Subject {
  /**
   * @minLength 2
   * @minimum 10
   * @maxItems 1
   */
  value: string | number | boolean | string[] | null;
}
export const accept: unknown[] = ["ab", 10, false, ["a"], null].map((value) => ({ value }));
export const reject: unknown[] = ["a", 9, ["a", "b"], {}].map((value) => ({ value }));
