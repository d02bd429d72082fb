// Tags reach the types that the real schema and database libraries infer.
import { suite } from "uvu";
import { EMAIL, testEmails } from "./support.mjs";

const compilerOptions = { module: "preserve", lib: ["es2023", "dom"] };
const mail = (text) => ({ mail: text });

function library(name, source, rows) {
  const test = suite(name);
  testEmails(test, `${source}\n${EMAIL}`, rows, { packages: [name], compilerOptions });
  test.run();
}

library(
  "zod",
  `import { z } from "zod";
const Tagged = z.object({
  /** @format email */
  mail: z.string(),
});
const Optional = z.object({
  /** @format email */
  mail: z.string().nullable().optional(),
});
const Custom = z.object({ mail: z.custom<Email>() });
const Nested = z.object({ users: z.array(Tagged.extend({ id: z.number() })) });
const Partly = Tagged.partial();
/** @format email */
const Shared = z.string();
const Reused = z.object({ all: z.array(Shared), one: Shared.optional() });`,
  {
    "a member's tag": ["z.infer<typeof Tagged>", mail],
    "its input": ["z.input<typeof Tagged>", mail],
    "an optional member": ["z.infer<typeof Optional>", mail],
    "z.custom<Email>()": ["z.infer<typeof Custom>", mail],
    "an extended object in a list": [
      "z.infer<typeof Nested>",
      (text) => ({ users: [{ mail: text, id: 1 }] }),
    ],
    "partial()": ["z.infer<typeof Partly>", mail],
    "a variable's tag": ["z.infer<typeof Shared>"],
    "that variable in a list": ["z.infer<typeof Reused>", (text) => ({ all: [text] })],
    "that variable made optional": ["z.infer<typeof Reused>", (one) => ({ all: [], one })],
  },
);

library(
  "valibot",
  `import * as v from "valibot";
const Tagged = v.object({
  /** @format email */
  mail: v.string(),
});
const Piped = v.object({
  /** @format email */
  mail: v.optional(v.pipe(v.string(), v.trim())),
});
const Custom = v.object({ mail: v.custom<Email>(() => true) });
/** @format email */
const Shared = v.string();
const List = v.array(Shared);`,
  {
    "a member's tag": ["v.InferOutput<typeof Tagged>", mail],
    "an optional pipe": ["v.InferInput<typeof Piped>", mail],
    "a variable's tag, in a list": ["v.InferOutput<typeof List>", (text) => [text]],
    "v.custom<Email>()": ["v.InferOutput<typeof Custom>", mail],
  },
);

library(
  "drizzle-orm",
  `import { pgTable, text } from "drizzle-orm/pg-core";
const tagged = pgTable("tagged", {
  /** @format email */
  mail: text("mail").notNull(),
});
const typed = pgTable("typed", { mail: text("mail").$type<Email>() });`,
  {
    "a column's tag, selected": ["typeof tagged.$inferSelect", mail],
    "a column's tag, inserted": ["typeof tagged.$inferInsert", mail],
    ".$type<Email>(), selected": ["typeof typed.$inferSelect", mail],
    ".$type<Email>(), inserted": ["typeof typed.$inferInsert", mail],
  },
);

library(
  "kysely",
  `import type { ColumnType, Generated, Insertable, Kysely, Selectable, Updateable } from "kysely";
interface Generates { mail: Generated<Email> }
interface Tagged {
  /** @format email */
  mail: ColumnType<string, string | undefined, string>;
}
/** @format email */
type MailColumn = Generated<string>;
const query = (db: Kysely<{ users: Tagged }>) =>
  db.selectFrom("users").select("users.mail as to").executeTakeFirstOrThrow();`,
  {
    "Generated<Email>, selected": ["Selectable<Generates>", mail],
    "Generated<Email>, inserted": ["Insertable<Generates>", mail],
    "a column's tag, selected": ["Selectable<Tagged>", mail],
    "a column's tag, in a query's result": ["Awaited<ReturnType<typeof query>>", (to) => ({ to })],
    "the tag of a column's alias": ["Selectable<{ mail: MailColumn }>", mail],
    "a column's tag, updated": ["Updateable<Tagged>", mail],
  },
);
