// Root types of published packages. This folder's manifest installs them, apart from the main install.
import { createProject } from "../support/project.mjs";

const type = (from, written, sample, mistake) => ({ from, written, sample, mistake });
const optional = (from, written, sample) =>
  type(from, written, sample, Object.fromEntries(Object.keys(sample).map((key) => [key, [[1.5]]])));

const message = { role: "user", content: "Hello" };

/** Each has a `sample` that is assignable to it, and a `mistake` that spoils the sample when laid over it. */
export const TYPES = {
  vite: optional("vite", "UserConfig", { server: { port: 3000 } }),
  eslint: optional("eslint", "Linter.Config", { rules: { eqeqeq: ["error", "smart"] } }),
  prettier: optional("prettier", "Options", { semi: false }),
  typescript: optional("typescript", "CompilerOptions", { strict: true }),
  stripePayment: type(
    "stripe",
    "Stripe.PaymentIntentCreateParams",
    { amount: 1, currency: "eur" },
    { amount: "1" },
  ),
  stripeEvent: type(
    "stripe",
    "Stripe.Event",
    {
      ...{ id: "evt", object: "event", api_version: null, created: 1, livemode: false, pending_webhooks: 0 },
      ...{ request: null, type: "account.application.authorized" },
      data: { object: { id: "app", object: "application", name: null } },
    },
    { type: "invoice.paid" },
  ),
  dynamodb: type(
    "@aws-sdk/client-dynamodb",
    "PutItemCommandInput",
    { Item: { id: { S: "a" } } },
    { Item: { id: { B: "a" } } },
  ),
  openai: optional("openai", "OpenAI.Responses.ResponseCreateParams", { input: [message] }),
  anthropic: type(
    "@anthropic-ai/sdk",
    "Anthropic.MessageCreateParams",
    { model: "any", max_tokens: 1, messages: [message] },
    { messages: [{ ...message, role: "robot" }] },
  ),
  slack: type("@slack/types", "KnownBlock", { type: "divider" }, { type: "header" }),
  kubernetes: optional("kubernetes-types/apps/v1", "Deployment", { kind: "Deployment" }),
  schemaDts: type(
    "schema-dts",
    "WithContext<Person>",
    {
      "@context": "https://schema.org",
      "@type": "Person",
      worksFor: { "@type": "Corporation", name: "Acme" },
    },
    { worksFor: { "@type": "Volcano", name: "Acme" } },
  ),
  fhir: type("@types/fhir", "fhir.Bundle", { type: "searchset", total: 0 }, { total: "0" }),
  csstype: optional("csstype", "Properties", { color: "red" }),
  openapi: type(
    "openapi-types",
    "OpenAPIV3_1.Document",
    { openapi: "3.1.0", info: { title: "Shop", version: "1" }, paths: {} },
    { info: {} },
  ),
  lsp: type(
    "vscode-languageserver-protocol",
    "InitializeParams",
    { processId: 1, rootUri: null, capabilities: {} },
    { rootUri: 1 },
  ),
  mcp: optional("@modelcontextprotocol/sdk/types.js", "ServerResult", { _meta: {} }),
  chartJs: type(
    "chart.js",
    "ChartConfiguration",
    { type: "bar", data: { datasets: [{ data: [1] }] } },
    { type: "cake" },
  ),
  lambda: type("aws-lambda", "APIGatewayProxyEvent", undefined, { body: null }),
  axios: optional("axios", "AxiosRequestConfig", { timeout: 1000 }),
  babel: type(
    "@babel/types",
    "File",
    { type: "File", program: { type: "Program", body: [], directives: [], sourceType: "module" } },
    { type: "Program" },
  ),
  webpack: optional("webpack", "Configuration", { mode: "production" }),
  rollup: optional("rollup", "RollupOptions", { output: { format: "es" } }),
  esbuild: optional("esbuild", "BuildOptions", { bundle: true }),
  jest: optional("@jest/types", "Config.InitialOptions", { testEnvironment: "node" }),
  playwright: optional("@playwright/test", "PlaywrightTestConfig", { use: { headless: true } }),
  swc: optional("@swc/types", "Options", { jsc: { target: "es2022" } }),
  pino: optional("pino", "LoggerOptions", { level: "info" }),
  knex: optional("knex", "Knex.Config", { pool: { max: 4 } }),
  commitlint: optional("@commitlint/types", "UserConfig", { extends: ["a"] }),
  packageJson: optional("type-fest", "PackageJson", { name: "app" }),
};

const DEFAULT_EXPORTS = ["Stripe", "OpenAI", "Anthropic"];

function sourceOf(name) {
  const { from, written } = TYPES[name];
  const imported = written.match(/(?<![.\w])\w+/g);
  const clause = DEFAULT_EXPORTS.includes(imported[0]) ? imported[0] : `{ ${imported.join(", ")} }`;
  const header = name === "fhir" ? '/// <reference types="fhir" />' : `import type ${clause} from "${from}";`;
  return `${header}\nexport type ${name} = ${written};\n`;
}

/** A project in which src/NAME.ts exports each of these types as NAME. */
export function projectOf(names, compiler = "5.9") {
  const packageOf = (name) =>
    name === "lambda" ? "@types/aws-lambda" : /^(@.+?\/)?[^/]+/.exec(TYPES[name].from)[0];
  const needed = [...new Set(["@types/node", ...names.map(packageOf)])].filter((it) => it !== "typescript");
  return createProject(Object.fromEntries(names.map((name) => [`src/${name}.ts`, sourceOf(name)])), {
    compiler,
    packages: needed.map((name) => [name, `../tests/published/node_modules/${name}`]),
    compilerOptions: { module: "preserve", lib: ["es2022", "dom"], types: ["node"], plugins: undefined },
  });
}
