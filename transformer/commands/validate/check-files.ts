import type { LooseValidator } from "../../../runtime/validate/index.js";
import { printable } from "../../../runtime/validate/interpret/wording.js";
import { Exit } from "../cli/command.js";
import { progressOf } from "../cli/progress.js";
import { count, stderr, stdout } from "../cli/terminal.js";
import { looksLikeSchema } from "../schema-keywords.js";
import type { Document } from "./document.js";
import { documentsIn, type FileFormat, STANDARD_INPUT } from "./documents.js";
import { type LocatedFault, faultOf, treeLines } from "./faults.js";
import type { SchemaSource } from "./schema-files.js";
import { acceptsAnything, mayBeData, SWAPPED } from "./empty-schema.js";

export interface CheckSettings {
  reading: FileFormat;
  source: SchemaSource;
  checker: LooseValidator;
  asJson: boolean;
  allowEmpty: boolean;
}

/** Prints each fault as it is found, so that none is kept. Gives the exit code. */
export async function checkFiles(files: readonly string[], settings: CheckSettings): Promise<number> {
  const { reading, source, checker, asJson, allowEmpty } = settings;
  const step = progressOf("Checking document");
  const empty: string[] = [];
  let [checked, invalid] = [0, 0];
  let seemsSwapped = mayBeData(source);

  if (asJson) stdout.write('{"errors":[');
  for (const [at, file] of files.entries()) {
    const name = file === STANDARD_INPUT ? "stdin" : file;
    const detail = files.length > 1 ? `${name} (file ${at + 1}/${files.length})` : name;
    const checkedBefore = checked;
    for await (const documents of documentsIn(file, reading)) {
      let text = "";
      for (const document of documents) {
        step(detail);
        checked++;
        seemsSwapped &&= !document.fault && looksLikeSchema(document.value);
        const fault = faultIn(document, checker);
        if (!fault) continue;
        text += asJson
          ? `${invalid > 0 ? "," : ""}\n${JSON.stringify({ file: name, ...fault })}`
          : `${treeLines(printable(name), fault).join("\n")}\n`;
        invalid++;
      }
      if (text && !(await print(text))) return Exit.findings;
    }
    if (checked === checkedBefore) empty.push(printable(name));
  }

  const emptiness = `${empty.length === 1 ? `${empty[0]} holds` : `${empty.length} files hold`} no document.`;
  let whyUnchecked: string | undefined;
  if (checked === 0)
    whyUnchecked = allowEmpty ? undefined : `${emptiness} Pass --allow-empty if that is fine.`;
  else if (seemsSwapped)
    whyUnchecked = `The data looks like a schema, and ${source.file!.path} does not. ${SWAPPED}`;
  const ok = invalid === 0 && !whyUnchecked;

  if (asJson) stdout.line(`\n],"ok":${ok},"checked":${checked},"invalid":${invalid}}`);
  if (whyUnchecked) stderr.error(`Nothing was checked. ${whyUnchecked}`);
  else {
    if (empty.length > 0) stderr.note(emptiness);
    const valid = acceptsAnything(source)
      ? "only for syntax, since the schema accepts any value"
      : "all valid";
    const verdict = invalid > 0 ? `${invalid} invalid` : valid;
    if (!asJson && checked > 0)
      stderr.line(`Checked ${count(checked, "document")} in ${count(files.length, "file")}: ${verdict}.`);
  }
  return ok ? Exit.ok : Exit.findings;
}

function faultIn(document: Document, checker: LooseValidator): LocatedFault | undefined {
  if (document.fault) {
    const { line, column, reason } = document.fault;
    return { line, column, message: reason, keyword: "syntax", causes: [] };
  }
  const { error } = checker.check(document.value);
  return error && faultOf(error, document.locate);
}

/** Waits for a slow reader, and gives whether there still is one. */
function print(text: string): Promise<boolean> {
  stderr.progress("");
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
