/** The encoding that a byte-order mark at the start of `bytes` names. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8" : undefined;
}

/** The text of a file: UTF-8, unless it has a byte-order mark, which is dropped. `fatal` throws on bad bytes. */
export function decodeText(bytes: Uint8Array, options?: { fatal: boolean }): string {
  return new TextDecoder(markedEncoding(bytes), options).decode(bytes);
}
