import { printable } from "../../../runtime/validate/interpret/wording.js";
import { Exit } from "../cli/command.js";
import { progressOf } from "../cli/progress.js";
import { count, stderr, stdout } from "../cli/terminal.js";
import { looksLikeSchema } from "../schema-keywords.js";
import { type Document, TextFault } from "../input/document.js";
import { documentsIn, type FileFormat, STANDARD_INPUT } from "../input/documents.js";
import type { Checker } from "./checker.js";
import { type LocatedFault, treeLines } from "./faults.js";
import type { SchemaSource } from "./schema-source.js";
import { acceptsAnything, mayBeData, SWAPPED } from "./empty-schema.js";

export interface CheckSettings {
  reading: FileFormat;
  source: SchemaSource;
  checker: Checker;
  asJson: boolean;
  allowEmpty: boolean;
}

const NO_DOCUMENT: LocatedFault = {
  line: 1,
  column: 1,
  message: "holds no document. Pass --allow-empty if that is fine.",
  keyword: "syntax",
  causes: [],
};

/** Prints each fault as it is found, so that none is kept. Gives the exit code. */
export async function checkFiles(files: readonly string[], settings: CheckSettings): Promise<number> {
  const { reading, source, checker, asJson, allowEmpty } = settings;
  const step = progressOf("Checking document");
  let [checked, invalid] = [0, 0];
  let seemsSwapped = mayBeData(source);

  function entryFor(file: string, fault: LocatedFault): string {
    const comma = invalid++ > 0 ? "," : "";
    return asJson
      ? `${comma}\n${JSON.stringify({ file, ...fault })}`
      : `${treeLines(printable(file), fault).join("\n")}\n`;
  }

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
        seemsSwapped &&= holdsSchema(document);
        const fault = checker.faultIn(document);
        if (fault) text += entryFor(name, fault);
      }
      if (text && !(await print(text))) return Exit.findings;
    }
    if (checked === checkedBefore && !allowEmpty) stdout.write(entryFor(name, NO_DOCUMENT));
  }

  const isSwapped = seemsSwapped && checked > 0;
  const ok = invalid === 0 && !isSwapped;

  if (asJson) stdout.line(`\n],"ok":${ok},"checked":${checked},"invalid":${invalid}}`);
  if (isSwapped)
    stderr.error(
      `Nothing was checked. The data looks like a schema, and ${source.file!.path} does not. ${SWAPPED}`,
    );
  else if (!asJson) {
    const valid = acceptsAnything(source)
      ? "only for syntax, since the schema accepts any value"
      : "all valid";
    const verdict = invalid > 0 ? `: ${invalid} invalid` : checked > 0 ? `: ${valid}` : "";
    stderr.line(`Checked ${count(checked, "document")} in ${count(files.length, "file")}${verdict}.`);
  }
  return ok ? Exit.ok : Exit.findings;
}

function holdsSchema({ content }: Document): boolean {
  return !(content instanceof TextFault) && looksLikeSchema(content.value);
}

/** Waits for a slow reader, and gives whether there still is one. */
function print(text: string): Promise<boolean> {
  stderr.progress("");
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
