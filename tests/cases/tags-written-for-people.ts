// Prose, code and other tools' tags change nothing.
/**
 * Write to someone@example.com, or see the @minimum tag.
 * ```ts
 * @maxLength many
 * ```
 * @example
 * const subject = make({ size: 1 });
 * @type {object}
 * @see {@link https://example.com}
 */
export interface Subject {
  /** @default the size of the screen */
  size: number;
  /**
   * @enum {string}
   * @const
   * @deprecated Use `size`.
   */
  old?: string;
}
export const accept: unknown[] = [{ size: -1 }, { size: 1, old: "anything" }];
export const reject: unknown[] = [{}, { size: "1" }];
