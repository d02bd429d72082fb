import { type Diagnostic, formatMessage, formatPlace, lineAndColumn, type Place } from "../../diagnostics.js";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
export type Style = keyof typeof STYLES;

/** A long line, such as minified JSON, is shown only this far to each side of the place. */
const CONTEXT = 100;

/** An output stream, with colour and progress only where a person is watching. */
export class Terminal {
  private showsProgress = false;

  constructor(private readonly stream: () => NodeJS.WriteStream) {}

  get isInteractive(): boolean {
    return Boolean(this.stream().isTTY) && process.env.TERM !== "dumb";
  }

  get hasColour(): boolean {
    return this.isInteractive && !process.env.NO_COLOR;
  }

  paint(style: Style, text: string): string {
    return this.hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  write(text: string): void {
    stderr.progress("");
    this.stream().write(text);
  }

  line(text = ""): void {
    this.write(`${text}\n`);
  }

  error(message: string): void {
    this.line(`${this.paint("red", "error")}: ${message}`);
  }

  note(message: string): void {
    this.line(`${this.paint("cyan", "note")}: ${message}`);
  }

  /** A line that the next output replaces. */
  progress(text: string): void {
    if (!text && !this.showsProgress) return;
    if (!this.isInteractive) return;
    const fitting = printable(text).slice(0, (this.stream().columns || 80) - 1);
    this.stream().write(`\r\x1b[K${this.paint("dim", fitting)}`);
    this.showsProgress = text !== "";
  }

  /** In the compiler's form, which editors and CI systems recognise, each with its source line. */
  diagnostics(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      const { place, severity, code } = diagnostic;
      const style = severity === "error" ? "red" : "yellow";
      const where = place ? `${this.paint("cyan", formatPlace(place))}: ` : "";
      this.line(`${where}${this.paint(style, severity)} ${code}: ${formatMessage(diagnostic)}`);
      if (place) this.line(`\n${this.excerpt(place, style)}\n`);
    }
  }

  /** The line that a place starts on, and under it a mark. */
  excerpt(place: Place, style: Style = "red"): string {
    const { text, start, end } = place;
    const { line, column } = lineAndColumn(place);
    const from = start - Math.min(column - 1, CONTEXT);
    const before = (from > start - column + 1 ? "…" : "") + printable(text.slice(from, start));
    const after = text.slice(start, start + CONTEXT).split(/[\n\r\u2028\u2029]/)[0]!;
    const marked = widthOf(printable(after.slice(0, end - start)));
    const gutter = (label: string) => this.paint("dim", `  ${label.padStart(`${line}`.length)} |`);
    return [
      `${gutter(`${line}`)} ${before}${printable(after)}${after.length === CONTEXT ? "…" : ""}`,
      `${gutter("")} ${" ".repeat(widthOf(before))}${this.paint(style, "~".repeat(marked || 1))}`,
    ].join("\n");
  }
}

export const stdout: Terminal = new Terminal(() => process.stdout);
export const stderr: Terminal = new Terminal(() => process.stderr);

/** `2 files`, `1 file`. */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** The first few names, as in `A, B, C, …`. */
export function listOf(names: readonly string[], most = 5): string {
  return printable(names.slice(0, most).join(", ")) + (names.length > most ? ", …" : "");
}

/** Control characters in a file must not drive the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", "  ").replace(/\p{Cc}/gu, "\uFFFD");
}

/** Near enough to the columns that a terminal gives to text. */
function widthOf(text: string): number {
  const wide = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, "").replace(wide, "  ")].length;
}
