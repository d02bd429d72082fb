// Draft-07 for the language servers of JSON and YAML, which complete, explain and check a config file.
import { dropUnusedDefinitions } from "../definitions.js";
import { DRAFT_07 } from "../draft-rules.js";
import { draft07, respellIdentifiers } from "../drafts.js";
import { everywhere, type Target } from "../pass.js";
import { dispatchWithIf, spellUnions } from "../unions.js";
import { acceptSchemaKey } from "./schema-key.js";
import { addEditorTexts, describeValues, isolateAnnotations, putOwnTextFirst } from "./texts.js";

export const editor: Target = {
  dialect: draft07.dialect,
  sets: "copies",
  passes: [
    everywhere(describeValues),
    spellUnions({ if: dispatchWithIf }),
    acceptSchemaKey,
    everywhere(addEditorTexts),
    everywhere(isolateAnnotations, putOwnTextFirst),
    dropUnusedDefinitions,
    respellIdentifiers("definitions"),
    everywhere(...DRAFT_07),
  ],
};
