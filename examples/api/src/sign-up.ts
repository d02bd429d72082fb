// One validator for the server and for the form, in two languages.
import { type ValidationFault, validatorOf } from "schema-of/validate";
import type { SignUp } from "./types.js";

const WORDS = {
  en: {
    required: () => "Please fill this in",
    format: () => "This is no email address",
    minLength: (least: unknown) => `At least ${least} characters`,
    minimum: (least: unknown) => `At least ${least}`,
    type: () => "A whole number, please",
    rule: () => "The passwords differ",
  },
  de: {
    required: () => "Bitte ausfüllen",
    format: () => "Das ist keine E-Mail-Adresse",
    minLength: (least: unknown) => `Mindestens ${least} Zeichen`,
    minimum: (least: unknown) => `Mindestens ${least}`,
    type: () => "Bitte eine ganze Zahl",
    rule: () => "Die Passwörter sind verschieden",
  },
};

export type Language = keyof typeof WORDS;

function signUpIn(language: Language) {
  const words: Partial<Record<string, (expected: unknown) => string>> = WORDS[language];
  return validatorOf<SignUp>({
    decode: true,
    lenient: true,
    rules: { samePassword: (text: string, form: SignUp) => text === form.password },
    messages: ({ keyword, expected }: ValidationFault) => words[keyword]?.(expected),
  });
}

export const signUp = { en: signUpIn("en"), de: signUpIn("de") };
