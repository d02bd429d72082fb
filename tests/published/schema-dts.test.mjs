// The largest type of the list runs beside the others.
import { test } from "uvu";
import { assertSamples, generate } from "./support.mjs";

test("WithContext<Person> of schema-dts gives a schema", () => {
  assertSamples("schemaDts", generate(["schemaDts"]).schemaOf("schemaDts"));
});

test.run();
