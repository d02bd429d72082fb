// The formats that ajv-formats lacks, or reads otherwise than their RFCs do.
import { fullFormats } from "ajv-formats/dist/formats.js";
import type { FormatTest } from "./options.js";

const isDate = (fullFormats.date as { validate(text: string): boolean }).validate;
const IPV4 = fullFormats.ipv4 as RegExp;
const IPV6 = fullFormats.ipv6 as RegExp;

const TIME = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i;
const MINUTES_A_DAY = 24 * 60;

function isTime(text: string): boolean {
  const match = TIME.exec(text);
  if (match?.[3] !== "60") return match !== null;
  // A leap second ends a day of UTC.
  const [, hour, minute, , sign, offsetHour = 0, offsetMinute = 0] = match;
  const offset = (sign === "-" ? -1 : 1) * (Number(offsetHour) * 60 + Number(offsetMinute));
  return (Number(hour) * 60 + Number(minute) - offset + 1) % MINUTES_A_DAY === 0;
}

function isDateTime(text: string): boolean {
  return (text[10] === "T" || text[10] === "t") && isDate(text.slice(0, 10)) && isTime(text.slice(11));
}

const CLOCK_SPAN = String.raw`T(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S)`;
const CALENDAR_SPAN = String.raw`(?:\d+Y(?:\d+M(?:\d+D)?)?|\d+M(?:\d+D)?|\d+D)`;
const DURATION = new RegExp(String.raw`^P(?:${CALENDAR_SPAN}(?:${CLOCK_SPAN})?|${CLOCK_SPAN}|\d+W)$`);

const LABEL = /^(?!-)[a-z\d-]{1,63}(?<!-)$/i;

function isHostname(text: string): boolean {
  if (text.length > 253 || !text.split(".").every((label) => LABEL.test(label))) return false;
  return !/(?:^|\.)xn--/i.test(text) || isIdnHostname(text);
}

function isIdnHostname(text: string): boolean {
  if (text.length > 1024 || /[.\u3002\uff0e\uff61]$/.test(text)) return false;
  const idna = require("idn-hostname") as { isIdnHostname(text: string): boolean };
  try {
    return idna.isIdnHostname(text);
  } catch {
    return false;
  }
}

/** RFC 5321. RFC 6531 adds `more` characters to the local part. */
function mailbox(more: string, isDomain: (text: string) => boolean): FormatTest {
  const atom = String.raw`[\w!#$%&'*+/=?^\x60{|}~${more}-]+`;
  const quoted = String.raw`"(?:[ !#-\[\]-~${more}]|\\[ -~])*"`;
  const address = new RegExp(
    String.raw`^(?:${atom}(?:\.${atom})*|${quoted})@(?:\[(IPv6:)?(.*)\]|(.+))$`,
    "u",
  );
  return (text) => {
    const [match, isIpv6, ip, domain] = address.exec(text) ?? [];
    if (match === undefined) return false;
    return ip === undefined ? isDomain(domain!) : (isIpv6 ? IPV6 : IPV4).test(ip);
  };
}

const NON_ASCII = String.raw`\x80-\ud7ff\ue000-\u{10ffff}`;
const IRI_LETTERS = String.raw`\xa0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef\u{10000}-\u{dfffd}\u{e1000}-\u{efffd}`;
const PRIVATE_USE = String.raw`\ue000-\uf8ff\u{f0000}-\u{ffffd}\u{100000}-\u{10fffd}`;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;
const FUTURE_IP = /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i;

/** RFC 3986, or RFC 3987 if `international`. Each part is one run of a class, so long input costs no stack. */
function identifier({ international = false, relative = false }): (text: string) => boolean {
  const run = (more: string) => String.raw`[\w.~%!$&'()*+,;=${more}${international ? IRI_LETTERS : ""}-]*`;
  const scheme = String.raw`[A-Za-z][A-Za-z\d+.-]*:`;
  const start = relative ? `(?:${scheme}|(?![^/?#]*:))` : scheme;
  const authority = String.raw`//(?:${run(":")}@)?(?:\[([^\]]*)\]|${run("")})(?::\d*)?(?=[/?#]|$)`;
  const query = String.raw`\?${run(`:@/?${international ? PRIVATE_USE : ""}`)}`;
  const whole = new RegExp(
    `^${start}(?:${authority}|(?!//))${run(":@/")}(?:${query})?(?:#${run(":@/?")})?$`,
    international ? "u" : "",
  );
  return (text) => {
    const match = whole.exec(text);
    if (match === null || BAD_ESCAPE.test(text)) return false;
    return match[1] === undefined || IPV6.test(match[1]) || FUTURE_IP.test(match[1]);
  };
}

const isUri = identifier({});
const isIri = identifier({ international: true });

const NAME_PART = String.raw`(?:\w|%[\dA-Fa-f]{2})+`;
const VARIABLE = String.raw`${NAME_PART}(?:\.${NAME_PART})*(?::[1-9]\d{0,3}|\*)?`;
const TEMPLATE_TEXT = String.raw`[!#$&-;=?-\[\]_a-z~${IRI_LETTERS}${PRIVATE_USE}]|%[\dA-Fa-f]{2}`;
const URI_TEMPLATE = new RegExp(
  String.raw`^(?:${TEMPLATE_TEXT}|\{[+#./;?&=,!@|]?${VARIABLE}(?:,${VARIABLE})*\})*$`,
  "u",
);

function isRegex(text: string): boolean {
  try {
    return Boolean(new RegExp(text, "u"));
  } catch {
    return false;
  }
}

export const STANDARD_FORMATS: Record<string, FormatTest> = {
  time: isTime,
  "date-time": isDateTime,
  duration: DURATION,
  hostname: isHostname,
  "idn-hostname": isIdnHostname,
  email: mailbox("", isHostname),
  "idn-email": mailbox(NON_ASCII, isIdnHostname),
  uri: isUri,
  "uri-reference": identifier({ relative: true }),
  iri: isIri,
  "iri-reference": identifier({ international: true, relative: true }),
  "uri-template": URI_TEMPLATE,
  uuid: /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i,
  regex: isRegex,
  // No draft has these two. ajv-formats takes quadratic time on one, and accepts any line of the other.
  url: (text) => /^(?:https?|ftp):\/\/[^/?#]/i.test(text) && isIri(text),
  byte: (text) => text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text),
};
