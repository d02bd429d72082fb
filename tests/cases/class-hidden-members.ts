// Only public instance fields reach JSON.
export class Subject {
  static count = 0;
  id = 0;
  note?: string;
  protected level = 1;
  private secret = "";
  #key = "";
  onChange = () => this.#key + this.secret;
  [Symbol.toStringTag] = "Subject";
  get label() { return `${this.id}`; }
  set alias(value: string) { this.note = value; }
  save() {}
}
export const accept: unknown[] = [{ id: 1 }, { id: 1, note: "n" }];
export const reject: unknown[] = [{}, ...["count", "level", "secret", "#key", "onChange", "label", "alias", "save"].map((key) => ({ id: 1, [key]: 1 })), { id: 1, label: "1" }];
