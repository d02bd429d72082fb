import { standardSchemaResolver } from "@hookform/resolvers/standard-schema";
import { useForm } from "react-hook-form";
import { type Language, signUp } from "./sign-up.js";
import type { SignUp } from "./types.js";

const LABELS = {
  en: { email: "Email", password: "Password", repeated: "Once more", age: "Age", send: "Sign up" },
  de: { email: "E-Mail", password: "Passwort", repeated: "Noch einmal", age: "Alter", send: "Anmelden" },
};
const INPUT_TYPES = { email: "text", password: "password", repeated: "password", age: "text" };

export function SignUpForm({ language, onSignUp }: { language: Language; onSignUp(form: SignUp): void }) {
  const { register, handleSubmit, formState } = useForm({
    resolver: standardSchemaResolver(signUp[language]),
  });
  return (
    <form onSubmit={handleSubmit((form) => onSignUp(form))}>
      {(["email", "password", "repeated", "age"] as const).map((name) => (
        <label key={name}>
          {LABELS[language][name]}
          <input type={INPUT_TYPES[name]} {...register(name)} />
          <span role="alert">{formState.errors[name]?.message}</span>
        </label>
      ))}
      <button>{LABELS[language].send}</button>
    </form>
  );
}
