import { memberOf } from "../../../runtime/validate/json.js";
import type { SchemaNode } from "../../../runtime/validate/load/node.js";
import { highest, lowest } from "../nodes.js";
import { type Answer, EMPTY, found, MAX_SIZE, TOO_LARGE, unknown } from "../solver/answer.js";
import type { Case } from "../solver/case.js";
import type { SolverContext } from "../solver/context.js";
import { FORMAT_OUTLINES } from "./formats.js";
import type { Bounds } from "./languages.js";

/** The patterns and formats that a string must have, or must not. */
interface Forms {
  patterns: string[];
  formats: string[];
}

/** How many strings of one search are tried, where its automata only approximate a pattern or a format. */
const TRIES = 30;

/** Stands in for a greater minimum length in a proof. A pattern that limits the length mostly does so below it. */
const LONG_ENOUGH = 5000;

/** A short string that the facts and denials allow. */
export function makeString(current: Case, context: SolverContext): Answer {
  const { facts, denials } = current;
  const [minLength, maxLength] = [highest(facts, "minLength", 0), lowest(facts, "maxLength")];
  const formsOf = (nodes: SchemaNode[]): Forms => ({
    patterns: [...new Set(nodes.flatMap(({ pattern }) => pattern ?? []))],
    formats: nodes.flatMap(({ format }) =>
      context.interpreter.typeOfFormat(format) === "string" ? format! : [],
    ),
  });
  const [wanted, denied] = [formsOf(facts), formsOf(denials.map((denial) => denial.not))];
  const excluded = denials.flatMap((denial) => (denial.not.enum ?? []) as string[]);
  if (minLength > maxLength || contradict(wanted, denied)) return EMPTY;

  const fits = (text: string) => context.fitsFacts(current, text);
  const isTooLong = minLength > MAX_SIZE;
  const examples = wanted.formats.flatMap((format) => memberOf(FORMAT_OUTLINES, format)?.examples ?? []);
  const filled = [..."ab0 ("].map((character) => character.repeat(isTooLong ? 1 : Math.max(minLength, 1)));
  const plain = [...examples, "", ...filled].find(fits);
  if (plain !== undefined) return found(plain);

  // Loaded here, since most comparisons need no automaton.
  const { boundsOf, languageOfWords, UNKNOWN_LANGUAGE } =
    require("./languages.js") as typeof import("./languages.js");
  const { wordsOf } = require("./words.js") as typeof import("./words.js");
  const boundsOfFormat = (format: string): Bounds => {
    const outline = memberOf(FORMAT_OUTLINES, format);
    return outline ? { some: boundsOf(outline.some).some, all: boundsOf(outline.all).all } : UNKNOWN_LANGUAGE;
  };
  const words = (patterns: keyof Bounds, formats: keyof Bounds, avoided: keyof Bounds, least = minLength) => {
    const languages = (forms: Forms, ofPatterns: keyof Bounds, ofFormats: keyof Bounds) => [
      ...forms.patterns.map((pattern) => boundsOf(pattern)[ofPatterns]),
      ...forms.formats.map((format) => boundsOfFormat(format)[ofFormats]),
    ];
    const outside = [...languages(denied, avoided, avoided), languageOfWords(excluded)];
    return wordsOf(
      { inside: languages(wanted, patterns, formats), outside, minLength: least, maxLength },
      context.budget,
    );
  };

  // The widest reading of what is wanted, less the narrowest of what is denied, holds every answer.
  if (words("all", "all", "some", isTooLong ? LONG_ENOUGH : minLength).next().done) return EMPTY;
  if (isTooLong) return TOO_LARGE;
  for (const [patterns, formats, avoided] of READINGS) {
    let left = TRIES;
    for (const text of words(patterns, formats, avoided)) {
      if (fits(text)) return found(text);
      if (--left === 0) break;
    }
  }
  return unknown(`no string was found that ${describe(wanted, denied)}, nor a proof that there is none`);
}

/** How to read wanted patterns, wanted formats and all that is denied. The surest way comes first. */
const READINGS = [
  ["some", "some", "all"],
  ["all", "some", "all"],
  ["all", "some", "some"],
  ["all", "all", "some"],
] as const;

function contradict(wanted: Forms, denied: Forms): boolean {
  const implied = wanted.formats.flatMap((format) => [
    format,
    ...(memberOf(FORMAT_OUTLINES, format)?.within ?? []),
  ]);
  return (
    denied.patterns.some((pattern) => wanted.patterns.includes(pattern)) ||
    denied.formats.some((format) => implied.includes(format))
  );
}

function describe(wanted: Forms, denied: Forms): string {
  const list = ({ patterns, formats }: Forms) => [
    ...patterns.map((pattern) => `the pattern ${pattern}`),
    ...formats.map((format) => `the format ${format}`),
  ];
  return [...list(wanted).map((it) => `fits ${it}`), ...list(denied).map((it) => `fails ${it}`)].join(
    " and ",
  );
}
