// An `as` clause renames and filters, and the members keep their tags.
interface Row {
  /** @minLength 2 */
  name: string;
  age?: number;
  _hidden: boolean;
}
export type Subject = { [K in keyof Row as K extends `_${string}` ? never : `get${Capitalize<K>}`]: Row[K] };
export const accept: unknown[] = [{ getName: "ab" }, { getName: "ab", getAge: 1 }];
export const reject: unknown[] = [{ name: "ab" }, { getName: "a" }, { getName: "ab", get_hidden: true }];
