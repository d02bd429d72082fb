// What a call receives. Each wrapper here gives back the arguments that it got.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { arrayOf, closed, exportsOf, IMPORTS, NUMBER, STRING, testOnEach } from "./support.mjs";

const TYPES = `${IMPORTS}
  interface User { id: string }
  interface Page<Item> { items: Item[] }
  /** @format email */
  type Email = string;
  const user: User = { id: "a" };
  function of<T>(schema?: InjectSchema<T>): unknown { return schema; }`;

const USER = closed({ id: STRING });
const EMAIL = { type: "string", format: "email" };

/** `cases` go from an expression to its value. */
function check(name, declarations, cases, options) {
  testOnEach(name, (compiler) => {
    const expressions = Object.keys(cases);
    const source = `${TYPES}\n${declarations}\nexport const results = [\n${expressions.join(",\n")}\n];`;
    const { results } = exportsOf({ "src/main.ts": source }, { compiler, options });
    expressions.forEach((expression, at) => assert.equal(results[at], cases[expression], expression));
  });
}

check(
  "type arguments are written or inferred, and the type may be built from them",
  `function send<T>(value: T, schema?: InjectSchema<T>): unknown { return schema; }
   function list<T>(schema?: InjectSchema<T[]>): unknown { return schema; }
   function page<T>(first: T, schema?: InjectSchema<Page<T>>): unknown { return schema; }
   function pick<T, Key extends keyof T>(from: T, key: Key, schema?: InjectSchema<T[Key]>): unknown { return schema; }
   function handle<T extends object>(handler: (body: T) => void, schema?: InjectSchema<T>): unknown { return schema; }
   function save<T extends User>(value: T, schema?: InjectSchema<T>): unknown { return schema; }
   function load<T>(schema?: InjectSchema<T>): T { return schema as never; }
   function orString<T = string>(schema?: InjectSchema<T>): unknown { return schema; }
   function fixed(schema?: InjectSchema<User>): unknown { return schema; }
   const loaded: User = load();`,
  {
    "of<User>()": USER,
    "of<unknown>()": {},
    "of<Email>()": EMAIL,
    "of<string>()": STRING,
    "send(user)": USER,
    "send({ count: 1 })": closed({ count: NUMBER }),
    "list<Email>()": arrayOf(EMAIL),
    "page(user)": closed({ items: arrayOf(USER) }),
    'page<Email>("")': closed({ items: arrayOf(EMAIL) }),
    'pick(user, "id")': STRING,
    "handle((body: User) => {})": USER,
    "save(user)": USER,
    loaded: USER,
    "orString()": STRING,
    "fixed()": USER,
  },
);

check(
  "the parameter's options win over the project's",
  `function forOpenAi<T>(schema?: InjectSchema<T, { target: "openai" }>): unknown { return schema; }
   type Open<T> = InjectSchema<T, { additionalProperties: true }>;
   function open<T>(schema?: Open<T>): unknown { return schema; }
   function named<T, Id extends string>(id: Id, value: T, schema?: InjectSchema<T, { id: Id }>): unknown { return schema; }
   function once<T>(schema?: InjectSchema<T, { hoist: true }>): unknown { return schema; }
   const [hoisted, fresh] = [() => once<User>(), () => of<User>()];`,
  {
    "of<Date>()": { type: "string", format: "date" },
    "forOpenAi<{ a?: string }>()": closed({ a: { type: ["string", "null"] } }),
    "open<{ to: Email }>()": { type: "object", properties: { to: EMAIL }, required: ["to"] },
    'named("urn:user", user)': { $id: "urn:user", ...USER },
    "hoisted() === hoisted()": true,
    "fresh() === fresh()": false,
  },
  { dateFormat: "date" },
);

check(
  "methods and constructors",
  `class Store<T> {
     constructor(readonly schema?: InjectSchema<T>) {}
     static create<T>(schema?: InjectSchema<T>): unknown { return schema; }
     all(schema?: InjectSchema<T[]>): unknown { return schema; }
     pair<U>(schema?: InjectSchema<{ own: T; other: U }>): unknown { return schema; }
     #hidden<U>(schema?: InjectSchema<U>): unknown { return schema; }
     reveal() { return this.#hidden<User>(); }
     field = <U>(schema?: InjectSchema<U>): unknown => schema;
   }
   class Users extends Store<User> {}
   class Counts extends Store<number> { constructor() { super(); } }
   class Plain<U> extends Store<U> {}
   class Lists<U> extends Store<U[]> {}
   class Handed<U> extends Store<U> { constructor(schema?: InjectSchema<U>) { super(schema); } }
   const store = new Store<User>();
   const perhaps = store as Store<User> | undefined;
   function bound<T>(this: User, schema?: InjectSchema<T>): unknown { return schema; }
   const holder = { id: "", bound };`,
  {
    "store.schema": USER,
    "(new Store<Email>).schema": EMAIL,
    "Store.create<User>()": USER,
    "store.all()": arrayOf(USER),
    'store["all"]()': arrayOf(USER),
    "store.pair<Email>()": closed({ own: USER, other: EMAIL }),
    "store.reveal()": USER,
    "store.field<number>()": NUMBER,
    "perhaps?.pair<Email>()": closed({ own: USER, other: EMAIL }),
    "perhaps?.all?.()": arrayOf(USER),
    "new Users().schema": USER,
    "new Counts().schema": NUMBER,
    "new Plain<Email>().schema": EMAIL,
    "new Lists<number>().schema": arrayOf(NUMBER),
    "new Handed<User>().schema": USER,
    "holder.bound<number>()": NUMBER,
    "store.all.call(store)": arrayOf(USER),
  },
);

check(
  "the schema goes where the chosen overload has it",
  `function read(flag: boolean): unknown;
   function read<T>(text: string, schema?: InjectSchema<T>): unknown;
   function read<T>(from: number, to: number, schema?: InjectSchema<T[]>): unknown;
   function read(...all: unknown[]) { return all; }
   function both<A, B>(first?: InjectSchema<A>, note?: string, second?: InjectSchema<B>): unknown { return [first, note, second]; }
   function late<T>(text: string, radix = 10, note?: string, schema?: InjectSchema<T>, ...rest: number[]): unknown {
     return [text, radix, note, schema, rest];
   }`,
  {
    "read(true)": [true],
    'read<User>("a")': ["a", USER],
    "read<User>(1, 2)": [1, 2, arrayOf(USER)],
    "read<User>(...([1, 2] as const))": [1, 2, arrayOf(USER)],
    "both<User, Email>()": [USER, undefined, EMAIL],
    "both<User, Email>(schemaOf<User>({ additionalProperties: false }))": [USER, undefined, EMAIL],
    'late<User>("a")': ["a", 10, undefined, USER, []],
    'late<User>("a", 2, /* last */ ) // )\n': ["a", 2, undefined, USER, []],
    "late<number>(of<User>(/* none */) as string)": [USER, 10, undefined, NUMBER, []],
  },
);

check(
  "an argument that is passed is left alone",
  `function outer<T>(schema?: InjectSchema<T>): unknown { return of<T>(schema); }
   function inferring<T>(schema?: InjectSchema<T>): unknown { return of(injected(schema)); }
   function spreading<T>(...args: [schema?: InjectSchema<T>]): unknown { return of<T>(...args); }`,
  {
    'of<string>({ const: "mine" })': { const: "mine" },
    "of<string>(undefined)": undefined,
    "outer<User>()": USER,
    "inferring<User>()": USER,
    "spreading<Email>()": EMAIL,
  },
);

test.run();
