/** A tag as written: `@minimum 0` has the name `minimum` and the text `0`. */
export interface WrittenTag {
  name: string;
  text: string;
  /** Where its `@` stands in the comment. */
  offset: number;
}

export interface Comment {
  prose: string;
  tags: WrittenTag[];
}

/**
 * Says whether an `@name` in the middle of a line starts a tag. `text` runs to the next `@word`, and
 * `follows` names the tag that the line is already in.
 */
export type InlineTagTest = (name: string, text: string, follows: string | undefined) => boolean;

const TAG_OR_CODE = /`[^`]*`|(?<=^|\s)@(\$?[A-Za-z](?:\.\$|[\w.-])*)(?=\s|$)/g;

/** After these words a sentence is speaking of a tag, not giving one. */
const LEADS_A_MENTION =
  /(?:^|\s)(?:[Tt]he|an?|[Nn]o|[Nn]ot|[Nn]ever|or|and|as|marked|e\.g\.|like|[Uu]ses?)\s+$/;

/** Splits the inside of a doc comment into its prose and its tags. */
export function parseComment(comment: string, startsInline: InlineTagTest): Comment {
  const opening: WrittenTag = { name: "", text: "", offset: 0 };
  const tags: WrittenTag[] = [];
  let current = opening;
  let fenced = false;

  for (const { 0: whole, index } of comment.matchAll(/^.*$/gm)) {
    if (whole === "" && comment[index - 1] === "\r" && comment[index] === "\n") continue;
    const margin = index === 0 ? 0 : /^\s*(?:\* ?)?/.exec(whole)![0].length;
    const line = whole.slice(margin).trimEnd();
    const isFence = line.split("```").length % 2 === 0;
    const marks =
      fenced || !line.includes("@") ? [] : [...line.matchAll(TAG_OR_CODE)].filter((mark) => mark[1]);
    if (isFence) fenced = !fenced;

    let consumed = 0;
    let lineTag: string | undefined;
    marks.forEach((mark, at) => {
      const name = mark[1]!;
      const after = mark.index + mark[0].length;
      const startsLine = at === 0 && line.slice(0, mark.index).trim() === "";
      if (
        !startsLine &&
        LEADS_A_MENTION.test(line.slice(Math.max(0, mark.index - 8), mark.index)) &&
        !lineTag
      )
        return;
      if (!startsLine && !startsInline(name, line.slice(after, marks[at + 1]?.index).trim(), lineTag)) return;
      current.text += line.slice(consumed, mark.index);
      tags.push((current = { name, text: "", offset: index + margin + mark.index }));
      [consumed, lineTag] = [after, name];
    });
    current.text += `${line.slice(consumed)}\n`;
  }

  for (const tag of tags) tag.text = tag.text.trim();
  return { prose: opening.text.trim(), tags };
}

/** Turns `{@link User the user}` into `the user`, and `{@link User}` into `User`. */
export function withoutLinks(text: string): string {
  return text.replace(/\{@link(?:code|plain)?\s([^{}]*)\}/g, (_, link: string) => {
    const [target = "", ...words] = link.trim().split(/[\s|]+/);
    if (words.length === 0) return target;
    return target.includes("://") ? `${words.join(" ")} (${target})` : words.join(" ");
  });
}
