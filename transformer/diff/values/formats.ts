// A format is a function to the validator. These tables say enough about each to find strings and proofs.

export interface FormatOutline {
  /** Valid strings, the plainest first. */
  examples: string[];
  /** A pattern that only valid strings match. */
  some: string;
  /** A pattern that every valid string matches. */
  all: string;
  /** The formats that accept every valid string. */
  within?: string[];
}

const r = String.raw;

const DAY = r`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])`;
const CLOCK = r`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?`;
const TIME = r`${CLOCK}(?:Z|[+-](?:0\d|1[0-4]):[03]0)`;
const ANY_DAY = r`\d{4}-\d\d-\d\d`;
const ANY_TIME = r`\d\d:\d\d:\d\d(?:\.\d+)?(?:[zZ]|[+-]\d\d:\d\d)`;
const LABEL = r`[a-zA-Z\d]{1,30}(?:-[a-z\d]{1,20})?`;
const HOST = r`${LABEL}(?:\.${LABEL}){0,3}`;
const MAILBOX = r`^[\w+-]+(?:\.[\w+-]+)*@${LABEL}(?:\.${LABEL}){1,3}$`;
const PATH = r`(?:/[\w.~-]+)*/?(?:\?[\w=&]*)?(?:#\w*)?`;
const ADDRESS = r`[a-z]+://[a-z\d.-]+(?::\d+)?${PATH}|[a-z]+:\w[\w:@.-]*`;
const SCHEME = r`[A-Za-z][A-Za-z\d+.-]*:`;
const OCTET = r`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const HEX = r`[\da-fA-F]`;
const POINTER = r`(?:/(?:[^~/]|~[01])*)*`;

const exactly = (pattern: string, ...examples: string[]) => ({ examples, some: pattern, all: pattern });

export const FORMAT_OUTLINES: Record<string, FormatOutline> = {
  date: { examples: ["2000-01-01", "2000-01-31"], some: `^${DAY}$`, all: `^${ANY_DAY}$` },
  time: { examples: ["00:00:00Z", "00:00:00z"], some: `^${TIME}$`, all: `^${ANY_TIME}$` },
  "date-time": {
    examples: ["2000-01-01T00:00:00Z", "2000-01-31t00:00:00z"],
    some: `^${DAY}T${TIME}$`,
    all: `^${ANY_DAY}[tT]${ANY_TIME}$`,
  },
  "iso-time": { examples: ["00:00:00Z", "00:00:00"], some: `^${CLOCK}Z?$`, all: r`^\d\d:` },
  "iso-date-time": {
    examples: ["2000-01-01T00:00:00Z", "2000-01-01T00:00:00"],
    some: `^${DAY}T${CLOCK}Z?$`,
    all: `^${ANY_DAY}[^]`,
  },
  duration: { examples: ["P1D"], some: r`^P(?:\d+[YMWD]|T\d+[HMS])$`, all: r`^P[\dYMWDTHS]{2,}$` },
  email: { examples: ["a@example.com"], some: MAILBOX, all: "^[ -~]+@[ -~]+$" },
  "idn-email": { examples: ["a@example.com", "é@example.com"], some: MAILBOX, all: "^[^]+@[^]+$" },
  hostname: { examples: ["example.com"], some: `^${HOST}$`, all: r`^[a-zA-Z\d.-]{1,253}$` },
  "idn-hostname": { examples: ["example.com", "é.example"], some: r`^[a-z]{1,63}$`, all: "^[^]" },
  ipv4: exactly(r`^(?:${OCTET}\.){3}${OCTET}$`, "0.0.0.0"),
  ipv6: { examples: ["::1"], some: `^(?:${HEX}{1,4}:){7}${HEX}{1,4}$`, all: r`^[\da-fA-F:.]{2,45}$` },
  uuid: exactly(`^${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}$`, "00000000-0000-0000-0000-000000000000"),
  uri: {
    examples: ["https://example.com", "urn:a:b"],
    some: `^(?:${ADDRESS})$`,
    all: `^${SCHEME}[!-~]*$`,
    within: ["uri-reference", "iri", "iri-reference"],
  },
  "uri-reference": {
    examples: ["", "a"],
    some: r`^(?:${ADDRESS}|[\w.-]*${PATH})$`,
    all: "^[!-~]*$",
    within: ["iri-reference"],
  },
  iri: {
    examples: ["https://example.com", "https://example.com/é"],
    some: `^(?:${ADDRESS})$`,
    all: `^${SCHEME}[^\\0- ]*$`,
    within: ["iri-reference"],
  },
  "iri-reference": { examples: ["", "é"], some: r`^(?:${ADDRESS}|[\w.-]*${PATH})$`, all: "^[^\\0- ]*$" },
  url: {
    examples: ["https://example.com", "https://example.com/é"],
    some: r`^(?:https?|ftp)://[a-z\d]+\.[a-z]{2,}${PATH}$`,
    all: "^[A-Za-z]{3,5}://[^\\t-\\r ]+$",
  },
  "uri-template": { examples: ["", "{a}"], some: r`^(?:[\w:/.?=&-]|\{\w+\})*$`, all: "^[^\\0- ]*$" },
  "json-pointer": exactly(`^${POINTER}$`, "", "/a"),
  "json-pointer-uri-fragment": { examples: ["#"], some: r`^#(?:/\w*)*$`, all: "^#" },
  "relative-json-pointer": exactly(r`^(?:0|[1-9]\d*)(?:#|${POINTER})$`, "0"),
  regex: { examples: ["", "^a|b$"], some: r`^[\w .,:;!@#%&=<>/^$|-]*$`, all: "" },
  byte: exactly(r`^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$`, "", "AA=="),
};
