// Loads the project in the working directory, then times one tool as it maps `Subject`. Prints JSON.
// Each sample is a process of its own, since a build never meets a warm checker or warm code.
import { createRequire } from "node:module";
import { resolve } from "node:path";

const require = createRequire(new URL("../package.json", import.meta.url));
const [tool, options = "{}"] = process.argv.slice(2);

const ts = require("typescript");
const config = ts.getParsedCommandLineOfConfigFile("tsconfig.json", undefined, ts.sys);
const program = ts.createProgram(config.fileNames, config.options);
program.getTypeChecker();

/** Each loads its code, and gives the work to be timed. */
const TOOLS = {
  "schema-of"() {
    const { classicCompiler } = require("../dist/transformer/compiler/classic.js");
    const { DEFAULT_OPTIONS } = require("../dist/transformer/config/options.js");
    const { Schemas } = require("../dist/transformer/emit/schemas.js");
    return () => {
      const compiler = classicCompiler(ts, program);
      const subject = compiler.exportedTypes(program.getSourceFile(resolve("src/main.ts"))).get("Subject");
      return new Schemas(compiler).one({
        label: "Subject",
        place: compiler.placeOf(subject.nodes[0]),
        options: { ...DEFAULT_OPTIONS, ...JSON.parse(options) },
        root: (mapper) => mapper.schemaOfDeclared(subject),
      }).value;
    };
  },
  "ts-json-schema-generator"() {
    const peer = require("ts-json-schema-generator");
    const settings = { ...peer.DEFAULT_CONFIG, ...JSON.parse(options) };
    return () => {
      const [parser, formatter] = [peer.createParser(program, settings), peer.createFormatter(settings)];
      return new peer.SchemaGenerator(program, parser, formatter, settings).createSchema("Subject");
    };
  },
  "typescript-json-schema"() {
    const peer = require("typescript-json-schema");
    const settings = { required: true, noExtraProps: true, strictNullChecks: true, ignoreErrors: true };
    return () => peer.generateSchema(program, "Subject", settings);
  },
};

const work = TOOLS[tool]();
const started = performance.now();
const schema = work();
const ms = performance.now() - started;
if (!schema) throw new Error(`${tool} gave no schema`);
console.log(JSON.stringify({ ms, schema }));
