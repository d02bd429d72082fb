// The language servers behind editors, asked about a text in which `|` is the cursor.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const json = require("vscode-json-languageservice");
const yaml = require("yaml-language-server");

const documentationFormat = ["markdown"];
const clientCapabilities = { textDocument: { completion: { completionItem: { documentationFormat } } } };
const SCHEMA = "file:///config.schema.json";
const workspaceContext = { resolveRelativePath: (path, base) => new URL(path, base).href };

let opened = 0;

function open(language, marked) {
  const uri = `file:///config-${++opened}.${language}`;
  const document = json.TextDocument.create(uri, language, 1, marked.replace("|", ""));
  return { document, position: document.positionAt(marked.indexOf("|")) };
}

const textOf = (content) => (Array.isArray(content) ? content.join("") : (content?.value ?? content ?? ""));

function editorOn(language, { complete, hover, validate }) {
  return {
    /** The text of each offer, by its label without quotes. */
    async complete(marked) {
      const { items } = await complete(open(language, marked));
      return Object.fromEntries(
        items.map((it) => [it.label.replace(/^"|"$/g, ""), textOf(it.documentation)]),
      );
    },
    hover: async (marked) => textOf((await hover(open(language, marked)))?.contents),
    problems: async (text) => (await validate(open(language, text))).map(({ message }) => message),
  };
}

export function jsonEditor(schema) {
  const schemaRequestService = async () => JSON.stringify(schema);
  const service = json.getLanguageService({ clientCapabilities, schemaRequestService, workspaceContext });
  service.configure({ validate: true, schemas: [{ uri: SCHEMA, fileMatch: ["*.json"] }] });
  const parsed = (document) => service.parseJSONDocument(document);
  return editorOn("json", {
    complete: ({ document, position }) => service.doComplete(document, position, parsed(document)),
    hover: ({ document, position }) => service.doHover(document, position, parsed(document)),
    validate: ({ document }) => service.doValidation(document, parsed(document)),
  });
}

export function yamlEditor(schema) {
  const schemaRequestService = async () => JSON.stringify(schema);
  const service = yaml.getLanguageService({ clientCapabilities, schemaRequestService, workspaceContext });
  const features = { validate: true, hover: true, completion: true, hoverSchemaSource: false };
  service.configure({ ...features, schemas: [{ uri: SCHEMA, fileMatch: ["*.yaml"] }] });
  return editorOn("yaml", {
    complete: ({ document, position }) => service.doComplete(document, position, false),
    hover: ({ document, position }) => service.doHover(document, position),
    validate: ({ document }) => service.doValidation(document, false),
  });
}
