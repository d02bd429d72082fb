// Dates, URLs and patterns are strings, and a user's own `Date` is not one.
declare namespace Calendar { interface Date { day: number } }
export interface Subject { at: Date | null; link: URL; match: RegExp; own: Calendar.Date; all: Readonly<Date>[] }
const good = { at: "2024-02-29T10:00:00Z", link: "https://example.com/", match: "^a+$", own: { day: 1 }, all: [] };
export const accept: unknown[] = [good, { ...good, at: null, all: [good.at] }];
export const reject: unknown[] = [
  { ...good, at: "yesterday" },
  { ...good, link: "no scheme" },
  { ...good, match: "(" },
  { ...good, own: good.at },
  { ...good, all: [{}] },
];
