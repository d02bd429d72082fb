import { instanceToPlain, plainToInstance } from "class-transformer";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertVerdicts } from "../support/ajv.mjs";
import { assertMessages, open, quietly, run } from "./support.mjs";

const IMPORTS = `import { Exclude, Expose, Transform, Type } from "class-transformer";`;
const modules = ["class-transformer"];
const written = (instance, options) => JSON.parse(JSON.stringify(instanceToPlain(instance, options)));

const project = open(`${IMPORTS}
  class User {
    plain = "a";
    @Expose({ name: "user_id" }) id = 1;
    @Exclude() secret = "s";
    @Exclude({ toPlainOnly: true }) password = "p";
    @Exclude({ toClassOnly: true }) createdAt = new Date(0);
    @Expose({ groups: ["admin"] }) email = "e";
    @Expose({ since: 2 }) recent = true;
    @Expose({ until: 2 }) former = true;
    @Expose() private shown = 1;
    @Expose() get label() { return "l"; }
    get unexposed() { return 1; }
    @Expose({ name: "sum" }) total() { return 3; }
    @Expose() count() { return 4; }
    static version = 1;
  }
  class Admin extends User { @Expose({ name: "admin_id" }) override id = 2; override secret = "t"; }
  @Exclude() class Card {
    @Expose() last4 = "1234";
    number = "all of it";
    @Expose({ toClassOnly: true }) code = "123";
    @Expose({ toPlainOnly: true }) brand = "b";
  }
  class GiftCard extends Card { note = "n"; }
  class Wallet { @Type(() => Card) cards = [new Card()]; @Type(() => String) cents = 5; }
  export const all = [[User, schemaOf<User>()], [Admin, schemaOf<Admin>()], [Card, schemaOf<Card>()],
    [GiftCard, schemaOf<GiftCard>()], [Wallet, schemaOf<Wallet>()]];`);

for (const settings of [{}, { groups: ["admin"] }, { groups: ["other"] }, { version: 1 }, { version: 2 }]) {
  test(`the schema has what class-transformer writes under ${JSON.stringify(settings)}`, () => {
    const options = { modules: [{ use: "class-transformer", ...settings }] };
    for (const [Class, schema] of quietly(project.run(options)).all)
      assertVerdicts(schema, { accept: [written(new Class(), settings)] });
    for (const [Class, schema] of quietly(project.run({ ...options, context: "read" })).all) {
      const json = written(new Class(), settings);
      assertVerdicts(schema, { accept: [json] });
      assert.equal([...schema.required].sort(), Object.keys(json).sort());
      assert.equal(Object.keys(schema.properties).sort(), Object.keys(json).sort());
    }
  });
}

test("under context: write, the schema has the keys that class-transformer takes in", () => {
  const keys = [
    "plain",
    "user_id",
    "secret",
    "password",
    "createdAt",
    "email",
    "recent",
    "former",
    "shown",
    "label",
  ].concat(["unexposed", "count", "last4", "number", "code", "brand"]);
  const [user, , card] = quietly(project.run({ modules, context: "write" })).all;
  for (const [Class, schema] of [user, card]) {
    const known = new Class();
    const isTaken = (key) => Object.values(plainToInstance(Class, { [key]: "mark" })).includes("mark");
    const taken = keys.filter(
      (key) => (key in known || (key === "user_id" && "id" in known)) && isTaken(key),
    );
    assert.equal(Object.keys(schema.properties), taken);
  }
});

test("with no context, one-way members are marked", () => {
  const { properties, required } = quietly(project.run({ modules })).all[0][1];
  assert.equal(properties.password, { writeOnly: true, type: "string" });
  assert.equal(properties.label, { readOnly: true, type: "string" });
  assert.not.ok(required.includes("password"));
});

test("a discriminator's subtypes carry their tag", () => {
  const { schema, folder } = quietly(
    run(
      `${IMPORTS}
      abstract class Entry { name = "n" }
      class File extends Entry { size = 1 }
      class Folder extends Entry {
        @Type(() => Entry, { discriminator: { property: "__type", subTypes: [
          { value: File, name: "file" }, { value: Folder, name: "folder" }] } })
        entries: Entry[] = [];
      }
      export const schema = schemaOf<Folder>(), folder = new Folder();
      folder.entries.push(new File(), Object.assign(new Folder(), { entries: [new File()] }));`,
      { modules },
    ),
  );
  const holding = (entry) => ({ name: "n", entries: [entry] });
  assertVerdicts(schema, {
    accept: [written(folder)],
    reject: [holding({ name: "n", size: 1 }), holding({ name: "n", size: 1, __type: "folder" })],
  });
});

test("code and options that cannot be read are warned of, on a member that is left out too", () => {
  const outcome = run(
    `${IMPORTS}
    const yes = () => Math.random() < 2;
    class A {
      @Transform(({ value }) => value.length) a = "";
      /** @asType number */ @Transform(({ value }) => value.length) b = "";
      @Exclude({ toPlainOnly: yes() }) c = "";
    }
    export const schema = schemaOf<A>();`,
    { modules },
  );
  assertMessages(outcome, [
    /A\.a: @Transform runs code/,
    /A\.c: @Exclude has `yes\(\)`, which is not constant/,
  ]);
  assert.equal(outcome.exports.schema.properties, { a: { type: "string" }, b: { type: "number" } });
});

test.run();
