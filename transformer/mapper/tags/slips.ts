import { nearest } from "../../suggest.js";

const FORMATS = [
  ...[
    "date-time",
    "date",
    "time",
    "duration",
    "email",
    "idn-email",
    "hostname",
    "idn-hostname",
    "ipv4",
    "ipv6",
  ],
  ...["uri", "uri-reference", "uri-template", "iri", "iri-reference", "url", "uuid", "regex", "json-pointer"],
  ...["relative-json-pointer", "iso-time", "iso-date-time", "password", "binary"],
];

/** Formats of other libraries that happen to look like a standard one. */
const FOREIGN_FORMAT = /^(?:.{1,4}|cuid2|uuid.*|ipv\d.*)$/;

/** Why a constraint's value, though valid, is most likely a slip. */
export function likelySlipIn(keyword: string, value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  if (keyword === "pattern" && /^[/"']\^.*[/"'][a-z]*$|[^\\]\$(?:[/"'][a-z]*$| )/.test(value))
    return "@pattern takes the rest of the line as it is, and this matches nothing. Leave out slashes, quotes, flags and remarks.";
  if (keyword !== "format" || FORMATS.includes(value) || FOREIGN_FORMAT.test(value)) return undefined;
  const meant = nearest(value, FORMATS, 1);
  return (
    meant && `Validators do not know the format "${value}", and may check nothing. Did you mean "${meant}"?`
  );
}
