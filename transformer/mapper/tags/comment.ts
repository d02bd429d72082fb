/** A tag as written: `@minimum 0` has the name `minimum` and the text `0`. */
export interface WrittenTag {
  name: string;
  text: string;
  /** Where its `@` stands in the comment. */
  offset: number;
  startsLine?: boolean;
}

/** An `@name` in a comment, which may or may not be a tag. Its `text` runs to the next one on its line. */
export interface Mention extends WrittenTag {
  /** No space follows the name, as in `@minimum(1)`. */
  isJoined: boolean;
  endsLine: boolean;
  /** The text before it on its line, back to the last tag. */
  before: string;
  /** The last tag so far, and whether it is on the same line. Before the first tag, its name is empty. */
  last: WrittenTag;
  sharesLine: boolean;
  /** Whether it is indented further than the last tag. */
  isIndented: boolean;
}

/** `unclear` is read as prose, but may have been meant as a tag. */
export type Role = "tag" | "prose" | "unclear";

export interface Comment {
  prose: string;
  tags: WrittenTag[];
  unclear: Mention[];
}

const MENTION_OR_CODE =
  /`[^`]*`|(?<=(?:^|\s)[([{]?|\w[.,;])@(\$?[A-Za-z](?:\.\$|[\w.-])*)(?=[\s:(=]|$|(?<=\(@\w+)\))/g;

/** Splits the inside of a doc comment into its prose and its tags. */
export function parseComment(comment: string, roleOf: (mention: Mention) => Role): Comment {
  const opening: WrittenTag = { name: "", text: "", offset: 0 };
  const tags: WrittenTag[] = [];
  const unclear: Mention[] = [];
  let last = opening;
  let lastColumn = 0;
  let fenced = false;

  for (const { 0: whole, index } of comment.matchAll(/^.*$/gm)) {
    if (whole === "" && comment[index - 1] === "\r" && comment[index] === "\n") continue;
    const margin = index === 0 ? 0 : /^\s*(?:\* ?)?/.exec(whole)![0].length;
    const line = whole.slice(margin).trimEnd();
    const marks =
      fenced || !line.includes("@") ? [] : [...line.matchAll(MENTION_OR_CODE)].filter((mark) => mark[1]);
    if (line.split("```").length % 2 === 0 || /^\s*~~~[\w-]*$/.test(line)) fenced = !fenced;

    let consumed = 0;
    marks.forEach((mark, at) => {
      const after = mark.index + mark[0].length;
      const before = line.slice(consumed, mark.index);
      const startsLine = consumed === 0 && before.trim() === "";
      const tag = { name: mark[1]!, text: "", offset: index + margin + mark.index, startsLine };
      const mention: Mention = {
        ...tag,
        text: line.slice(after, marks[at + 1]?.index).trim(),
        isJoined: /\S/.test(line.charAt(after)),
        endsLine: at === marks.length - 1,
        before: before.trim(),
        last,
        sharesLine: consumed > 0,
        isIndented: mark.index > lastColumn,
      };
      const role = roleOf(mention);
      if (role === "unclear") unclear.push(mention);
      if (role !== "tag") return;
      last.text += before;
      tags.push((last = tag));
      consumed = after;
      lastColumn = index === 0 ? 0 : mark.index;
    });
    last.text += `${line.slice(consumed)}\n`;
  }

  for (const tag of tags) tag.text = tag.text.trim();
  return { prose: opening.text.trim(), tags, unclear };
}

/** The name and the description in a `@param {type} [name=1] - description`. */
export function splitParam(text: string): { name: string; description: string } {
  const [, name = "", description = ""] =
    /^(?:\{.*?\}\s*)?\[?([^\s=\]:]+)\S*\s*(?:-\s+)?([^]*)/.exec(text) ?? [];
  return { name, description };
}

/** Turns `{@link User the user}` into `the user`, and `{@link User}` into `User`. */
export function withoutLinks(text: string): string {
  return text.replace(/\{@link(?:code|plain)?\s([^{}]*)\}/g, (_, link: string) => {
    const [target = "", ...words] = link.trim().split(/[\s|]+/);
    if (words.length === 0) return target;
    return target.includes("://") ? `${words.join(" ")} (${target})` : words.join(" ");
  });
}
