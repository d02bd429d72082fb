import type { BuiltInFormats } from "../strings/formats.js";
import { mailbox } from "../strings/standard-formats.js";

function isIdnHostname(text: string): boolean {
  if (text.length > 1024 || /[.\u3002\uff0e\uff61]$/.test(text)) return false;
  const idna = require("idn-hostname") as { isIdnHostname(text: string): boolean };
  try {
    return idna.isIdnHostname(text);
  } catch {
    return false;
  }
}

let address: RegExp | undefined;

/** RFC 6531. */
function isIdnEmail(text: string): boolean {
  address ??= new RegExp(mailbox(String.raw`\x80-\ud7ff\ue000-\u{10ffff}`, "(.+)"), "u");
  const [match, domain] = address.exec(text) ?? [];
  return match !== undefined && (domain === undefined || isIdnHostname(domain));
}

export const idnFormats: BuiltInFormats = (name) =>
  name === "idn-hostname" ? { test: isIdnHostname } : name === "idn-email" ? { test: isIdnEmail } : undefined;
