/** Stands for the unknown address of a document, so that relative identifiers can be compared. */
export const UNKNOWN_BASE = "unknown://document/a/b/c/d/";

/** The absolute form of `reference` without its fragment, or `undefined` if it has none under `base`. */
export function resolveUri(reference: string, base: string): string | undefined {
  const address = reference.split("#")[0]!;
  if (address === "") return base;
  try {
    return new URL(address, base).href;
  } catch {
    return undefined;
  }
}

/** `uri` as it is written at the top of a document. */
export function shortUri(uri: string): string {
  return uri.startsWith(UNKNOWN_BASE) ? uri.slice(UNKNOWN_BASE.length) : uri;
}

/** A way to write `uri` where `base` is in force, if there is one. */
export function spellUri(uri: string, base: string): string | undefined {
  if (!uri.startsWith("unknown:")) return uri;
  const path = shortUri(uri);
  const folders = shortUri(base).split("/").length - 1;
  return [path, "../".repeat(folders) + path].find((it) => it !== uri && resolveUri(it, base) === uri);
}
