// Sentences that speak of tags, and remarks after values.
interface Box<T> {
  /** @minLength 1 */
  value: T;
}

export interface Subject {
  /** Was once marked @hidden */
  shown?: 1;
  /** Uses the @format option */
  text?: string;
  /** @required if there is text */
  note?: string;
  /** @maximum 100 (percent) **/
  share?: number;
  /** @format uuid - the owner */
  owner?: string;
  boxes?: [Box<string>, Box<number>];
  clash?: { a?: string } & Record<string, number>;
}

export const accept: unknown[] = [{ shown: 1, text: "a", share: 100, boxes: [{ value: "a" }, { value: 0 }], clash: { b: 1 } }];
export const reject: unknown[] = [{ share: 101 }, { owner: "a" }, { boxes: [{ value: "" }, { value: 0 }] }, { clash: { a: "" } }];
