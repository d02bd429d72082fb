// One small program, and what every host must do as it is edited.
import * as assert from "uvu/assert";
import { until } from "./project.mjs";

const address = (member) => `export interface Address { ${member} }\n`;

/** `report()` tells what `schemaOf`, a wrapper and the validators were given, and the line of a stack frame. */
export function sources(end = ".ts") {
  return {
    "src/address.ts": address("street: string"),
    "src/user.ts": `import type { Address } from "./address${end}";\nexport interface User { address: Address }\n`,
    "src/members.ts": `import { injected, type InjectSchema } from "schema-of";
export const membersIn = (schema: any): string => Object.keys(schema.properties.address.properties).join("+");
export function membersOf<T>(schema?: InjectSchema<T>): string { return membersIn(injected(schema)); }
`,
    "src/report.ts": `import { guardOf, schemaOf } from "schema-of";
import { validatorOf } from "schema-of/validate";
import { membersIn, membersOf } from "./members${end}";
import type { User } from "./user${end}";

const schema = schemaOf<
  User
>() as object;
export function report(): string {
  const { stack } = new Error("here");
  const line = /report\\.ts:(\\d+)/.exec(stack ?? "")?.[1];
  const verdicts = [{ address: { street: "" } }, {}].map((value) => validatorOf<User>().is(value) && guardOf<User>()(value));
  return \`saw \${membersIn(schema)} and \${membersOf<User>()}, \${verdicts} at line \${line}.\`;
}
`,
    "src/main.ts": `import { report } from "./report${end}";\nconsole.log(report());\n`,
  };
}

export function tsconfig(options = {}, rest = {}) {
  const usual = { strict: true, target: "es2022", lib: ["es2022", "dom"], types: [], skipLibCheck: true };
  const bundled = {
    module: "esnext",
    moduleResolution: "bundler",
    noEmit: true,
    allowImportingTsExtensions: true,
  };
  return { compilerOptions: { ...usual, ...bundled, ...options }, include: ["src"], ...rest };
}

const FAULT = /src\/report\.ts[(:]6[,:]16\)?:? .*error.* SO101: User\.address\.id/;

/** Each step is a file to write, if any, and what the program must then say. */
export function steps({ end = ".ts", line = "10", augmenting = "src/more.ts", fault = FAULT } = {}) {
  const saw = (members, valid = false) =>
    new RegExp(`saw ${members} and ${members}, ${valid},false at line ${line}\\.`);
  const from = augmenting.startsWith("src/") ? "." : "./src";
  const more = `export {};\ndeclare module "${from}/address${end}" { interface Address { floor: number } }\n`;
  return [
    { expected: saw("street", true) },
    { file: "src/address.ts", text: address("city: string"), expected: saw("city") },
    { file: augmenting, text: more, expected: saw("city\\+floor") },
    { file: "src/address.ts", text: address("id: symbol"), expected: fault, fails: true },
    { file: "src/address.ts", text: address("zip: string"), expected: saw("zip\\+floor") },
  ];
}

/** In each step a file appears that the compiler had looked for, and adds a member to `Address`. */
export const newFiles = {
  files: (compiler) => ({
    ...sources(),
    "package.json": { type: "module" },
    "tsconfig.json": tsconfig(
      {
        paths: { "@/*": ["./first/*", "./second/*"] },
        typeRoots: ["./typings"],
        types: compiler === "7" ? ["*"] : undefined,
      },
      { include: ["src", "src/**/.server/**/*", "*.d.ts"] },
    ),
    "src/address.ts": `/// <reference path="../extra/later.d.ts" />
import type { Base } from "@/base";
declare global { interface Extra {} }
export interface Address extends Base, Extra {}
`,
    "second/base.ts": "export interface Base { second: 1 }",
  }),
  steps: [
    { expected: /saw second and/ },
    { file: "first/base.ts", text: "export interface Base { first: 1 }", expected: /saw first and/ },
    ...Object.entries({
      typeRoot: "typings/more/index.d.ts",
      hidden: "src/routes/.server/more.d.ts",
      referenced: "extra/later.d.ts",
      inRoot: "types.d.ts",
    }).map(([member, file]) => ({
      file,
      text: `interface Extra { ${member}: 1 }`,
      expected: new RegExp(`saw \\S*${member}`),
    })),
  ],
};

/** Runs the commands after each step, on whatever cache the last run left. */
export function followsEachRun(project, commands, settings) {
  for (const { file, text, expected, fails = false } of settings?.steps ?? steps(settings)) {
    if (file) project.write(file, text);
    let result;
    for (const command of commands) if (!result?.status) result = project.run(command);
    assert.match(result.output, expected, result.output);
    assert.is(result.status !== 0, fails, result.output);
  }
}

/** Leaves a command running through all steps. `look` adds what it does not print itself. */
export function followsWhileWatching(project, command, { look = () => "", ...settings } = {}) {
  return project.whileRunning(command, async ({ output, clear }) => {
    for (const { file, text, expected } of settings.steps ?? steps(settings)) {
      const edit = () => file && project.write(file, text);
      clear();
      edit();
      await until(async () => `${await look(output())}\n${output()}`, expected, edit);
    }
  });
}
