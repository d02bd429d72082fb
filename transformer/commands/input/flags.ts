// The flags with which `validate` and `diff` read files.
import { isDirectory, toFileName } from "../../hosts/project/paths.js";
import type { Arguments } from "../cli/arguments.js";
import { type Flags, UsageError } from "../cli/command.js";

export const READING_FLAGS: Flags = {
  ref: {
    value: "DIR",
    repeats: true,
    help: "A folder that references may lead to, by path or by $id; may repeat",
  },
  jsonc: { help: "Allow comments and trailing commas in every JSON file" },
  encoding: { value: "NAME", help: "The encoding of files without a byte-order mark (default: utf-8)" },
  draft: { value: "NAME", help: "The dialect of a schema without $schema (default: as its keywords show)" },
};

export interface Reading {
  refs: readonly string[];
  jsonc: boolean;
  encoding: string | undefined;
}

export function readingFrom(args: Arguments): Reading {
  const encoding = args.text("encoding");
  try {
    new TextDecoder(encoding);
  } catch {
    throw new UsageError(`Unknown encoding "${encoding}". Name one such as windows-1252 or shift_jis.`);
  }
  const missing = args.list("ref").find((folder) => !isDirectory(folder));
  if (missing !== undefined) throw new UsageError(`--ref takes a folder, and "${missing}" is none.`);
  return { refs: args.list("ref").map((folder) => toFileName(folder)), jsonc: args.isOn("jsonc"), encoding };
}
