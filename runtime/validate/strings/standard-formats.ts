/** A value must match `pattern` and pass `check`. The build copies both into a guard, as it does the helpers. */
export interface StandardFormat {
  type?: "number";
  pattern?: string;
  flags?: string;
  check?: (value: never) => boolean;
}

const { raw } = String;
// No pattern has the flag `i`, with which V8 takes nearly twice as long.
const whole = (pattern: string, flags = ""): StandardFormat => ({ pattern: `^${pattern}$`, flags });

const HOUR = raw`(?:[01]\d|2[0-3])`;
const CLOCK = raw`${HOUR}:[0-5]\d:(?:[0-5]\d|60)(?:\.\d+)?`;
const TIME = raw`${CLOCK}(?:[Zz]|[+-]${HOUR}:[0-5]\d)`;
const ISO_TIME = raw`${CLOCK}(?:[Zz]|[+-]${HOUR}(?::?[0-5]\d)?)?`;

// A year is a leap year if 4 divides its last two digits or, where those are 00, its first two.
const BY_FOUR = "(?:[02468][048]|[13579][26])";
const DATE =
  raw`(?:\d\d\d\d-(?!02-29|02-3|(?:0[469]|11)-31)(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])` +
  raw`|(?:\d\d(?!00)${BY_FOUR}|${BY_FOUR}00)-02-29)`;

/** A leap second ends a day of UTC. */
function hasNoStrayLeapSecond(time: string): boolean {
  const match = /(\d\d):(\d\d):60[.\d]*(?:([+-])(\d\d):?(\d\d)?)?/.exec(time);
  if (!match) return true;
  const [, hour, minute, sign, offsetHour = 0, offsetMinute = 0] = match;
  const offset = (sign === "-" ? -1 : 1) * (Number(offsetHour) * 60 + Number(offsetMinute));
  return (Number(hour) * 60 + Number(minute) - offset + 1) % 1440 === 0;
}

/** The same for the commonest format, in less time and less code. */
function isNoStrayLeapSecond(text: string): boolean {
  return text[17] !== "6" || !((Date.parse(text.toUpperCase().replace(/:60[.\d]*/, ":59")) + 1e3) % 864e5);
}

const CLOCK_SPAN = raw`T(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S)`;
const CALENDAR_SPAN = raw`(?:\d+Y(?:\d+M(?:\d+D)?)?|\d+M(?:\d+D)?|\d+D)`;

const HEX = raw`[\da-fA-F]`;
const IPV4 = raw`(?:(?:25[0-5]|(?:2[0-4]|1\d|[1-9]|)\d)\.?\b){4}`;
const GROUP = `${HEX}{1,4}`;
// With "::" in it, an address has at most seven groups, of which an IPv4 address makes two.
const IPV6 =
  raw`(?:(?:${GROUP}:){6}(?:${GROUP}:${GROUP}|${IPV4})|(?!(?::*\w+\b){7}[.:]+\w)` +
  `(?:${GROUP}(?::${GROUP})*)?::(?:(?:${GROUP}:)*(?:${GROUP}|${IPV4}))?)`;

// The word boundaries keep a hyphen from either end.
const LABEL = raw`\b[\da-zA-Z-]{1,63}\b`;
const HOSTNAME = raw`(?![^]{254})${LABEL}(?:\.${LABEL})*`;

/**
 * Whether each `xn--` label is the Punycode (RFC 3492) of a name that IDNA 2008 allows. The platform's `URL`
 * knows most of the rules, so only those that it leaves out (RFC 5892) are here, and no tables are needed.
 */
function hasValidPunycode(hostname: string): boolean {
  const isValid = (label: string): boolean => {
    const split = Math.max(label.lastIndexOf("-"), 3);
    const letters = label.slice(4, split).split("");
    for (let at = split + 1, point = 128, index = 0, bias = 72; at < label.length; index++) {
      const [before, isFirst] = [index, at === split + 1];
      for (let weight = 1, step = 36; ; step += 36) {
        const digit = (parseInt(label.charAt(at++), 36) + 26) % 36;
        const least = Math.min(Math.max(step - bias, 1), 26);
        index += digit * weight;
        if (!(digit >= least)) break;
        weight *= 36 - least;
      }
      const slots = letters.length + 1;
      let delta = Math.floor((index - before) / (isFirst ? 700 : 2));
      delta += Math.floor(delta / slots);
      for (bias = 0; delta > 455; bias += 36) delta = Math.floor(delta / 35);
      bias += Math.floor((36 * delta) / (delta + 38));
      point += Math.floor(index / slots);
      letters.splice((index %= slots), 0, String.fromCodePoint(point));
    }
    const name = letters.join("");
    const forbidden = [
      "^-|-$|^..--|^\\p{M}|[\\u0640\\u07fa\\u302e\\u302f\\u3031-\\u3035\\u303b\\u20d0-\\u20ff\\u1100-\\u11ff]",
      "[^\\p{L}\\p{Nd}\\p{Mn}\\p{Mc}\\-\\xb7\\u0375\\u05f3\\u05f4\\u06fd\\u06fe\\u0f0b\\p{Join_C}\\u3007\\u30fb]",
      "(?:^|[^l])\\xb7|\\xb7(?!l)|\\u0375(?!\\p{sc=Greek})|(?:^|\\P{sc=Hebrew})[\\u05f3\\u05f4]",
      "^(?!.*[\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Han}]).*\\u30fb",
      "^(?=.*[\\u0660-\\u0669]).*[\\u06f0-\\u06f9]",
    ];
    return (
      !forbidden.some((source) => new RegExp(source, "u").test(name)) &&
      new URL("http://" + name).hostname === label
    );
  };
  try {
    return (hostname.toLowerCase().match(/(?:^|\.)xn--[^.]*/g) || []).every((it) =>
      isValid(it.replace(".", "")),
    );
  } catch {
    return false;
  }
}

/** RFC 5321, with `more` characters in the local part, and with `domain` unless an IP address stands there. */
export function mailbox(more: string, domain: string): string {
  const atom = raw`[\w!#-'*+/=?^\x60{-~${more}-]+`;
  const quoted = raw`"(?:[ !#-\[\]-~${more}]|\\[ -~])*"`;
  return raw`^(?:${atom}(?:\.${atom})*|${quoted})@(?:\[(?:${IPV4}|IPv6:${IPV6})\]|${domain})$`;
}

const IRI_LETTERS = raw`\xa0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef\u{10000}-\u{dfffd}\u{e1000}-\u{efffd}`;
const PRIVATE_USE = raw`\ue000-\uf8ff\u{f0000}-\u{ffffd}\u{100000}-\u{10fffd}`;
const SCHEME = raw`[A-Za-z][A-Za-z\d+.-]*:`;
const OPTIONAL_SCHEME = `(?:${SCHEME}|(?![^/?#]*:))`;

/** RFC 3986, or RFC 3987 if `isInternational`. Each part is one run of a class, so long input costs no stack. */
function identifier(start: string, isInternational = false): StandardFormat {
  const run = (more: string) => raw`[\w.~%!$&'()*+,;=${more}${isInternational ? IRI_LETTERS : ""}-]*`;
  const host = raw`\[(?:${IPV6}|[Vv]${HEX}+\.[\w.~!$&'()*+,;=:-]+)\]|${run("")}`;
  const authority = raw`//(?:${run(":")}@)?(?:${host})(?::\d*)?(?=[/?#]|$)`;
  const query = raw`\?${run(`:@/?${isInternational ? PRIVATE_USE : ""}`)}`;
  return {
    ...whole(
      `${start}(?:${authority}|(?!//))${run(":@/")}(?:${query})?(?:#${run(":@/?")})?`,
      isInternational ? "u" : "",
    ),
    check: (text: string) => !/%(?![\da-f]{2})/i.test(text),
  };
}

const NAME_PART = raw`(?:\w|%${HEX}{2})+`;
const VARIABLE = raw`${NAME_PART}(?:\.${NAME_PART})*(?::[1-9]\d{0,3}|\*)?`;
const TEMPLATE_TEXT = raw`[!#$&-;=?-\[\]_a-z~${IRI_LETTERS}${PRIVATE_USE}]|%${HEX}{2}`;
const POINTER = "(?:/(?![^]*~(?![01]))[^]*)?";

/**
 * All that ajv-formats takes, which is anything but a space around the host, and local hosts too. Spaces are
 * ruled out first, so that a match cannot fail after the host and start again from each `@`.
 */
const WEB_ADDRESS =
  raw`(?=\S*$)(?:[Hh][Tt]{2}[Pp][Ss]?|[Ff][Tt][Pp])://(?:[^]*@)?` +
  raw`(?:\[${IPV6}\]|[\w.~%!$&'()*+,;=\xa1-\uffff-]+)(?::\d*)?(?:[/?#][^]*)?`;

function isRegex(text: string): boolean {
  try {
    return Boolean(new RegExp(text, "u"));
  } catch {
    return false;
  }
}

/** Those of the drafts but the two that need IDN tables, and those that ajv-formats adds. */
export const STANDARD_FORMATS: ReadonlyMap<string, StandardFormat> = new Map(
  Object.entries<StandardFormat>({
    date: whole(DATE),
    time: { ...whole(TIME), check: hasNoStrayLeapSecond },
    "date-time": { ...whole(`${DATE}[Tt]${TIME}`), check: isNoStrayLeapSecond },
    "iso-time": { ...whole(ISO_TIME), check: hasNoStrayLeapSecond },
    "iso-date-time": { ...whole(raw`${DATE}[Tt\s]${ISO_TIME}`), check: hasNoStrayLeapSecond },
    duration: whole(raw`P(?:${CALENDAR_SPAN}(?:${CLOCK_SPAN})?|${CLOCK_SPAN}|\d+W)`),
    hostname: { ...whole(HOSTNAME), check: hasValidPunycode },
    email: { pattern: mailbox("", HOSTNAME) },
    ipv4: whole(IPV4),
    ipv6: whole(IPV6),
    uri: identifier(SCHEME),
    "uri-reference": identifier(OPTIONAL_SCHEME),
    iri: identifier(SCHEME, true),
    "iri-reference": identifier(OPTIONAL_SCHEME, true),
    url: whole(WEB_ADDRESS),
    "uri-template": whole(raw`(?:${TEMPLATE_TEXT}|\{[+#./;?&=,!@|]?${VARIABLE}(?:,${VARIABLE})*\})*`, "u"),
    // Spelled out, this is three times as fast as with counts.
    uuid: whole([8, 4, 4, 4, 12].map((digits) => HEX.repeat(digits)).join("-")),
    "json-pointer": whole(POINTER),
    "relative-json-pointer": whole(raw`(?:0|[1-9]\d*)(?:#|${POINTER})`),
    "json-pointer-uri-fragment": whole(raw`#(?:/(?:[\w.!$&'()*+,;:=@/-]|%${HEX}{2}|~[01])*)?`),
    regex: { check: isRegex },
    byte: { ...whole(raw`[A-Za-z\d+/]*={0,2}`), check: (text: string) => text.length % 4 === 0 },
    int32: { type: "number", check: (value: number) => value === (value | 0) },
    int64: { type: "number", check: (value: number) => Number.isInteger(value) },
  }),
);
