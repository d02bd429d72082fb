import type { Compiler } from "../../compiler/port.js";
import { inPlaceOf } from "../../emit/placement.js";
import type { Edit, FilePlan } from "../../emit/plan.js";
import { splicesOf } from "../../emit/splices.js";
import { moveSourceMap } from "../project/source-maps.js";
import { SplicedText } from "../project/spliced-text.js";

/**
 * A file's text with its plan carried out, for the compiler to emit. A short call stands in for each schema
 * until then, which spares the compiler parsing and printing them all.
 */
export class PlaceholderSource {
  private readonly source: SplicedText;
  private readonly codes: string[] = [];
  private prefix = "__schema_";

  constructor(compiler: Compiler, plan: FilePlan) {
    while (plan.file.text.includes(this.prefix)) this.prefix += "_";
    // A call, since the compiler would repeat a bare name where it lowers `?.` and `??`.
    const standIn = (code: string) => `${this.prefix}${this.codes.push(code) - 1}()`;
    const edits = plan.edits.map((edit): Edit => {
      if (edit.kind === "replace")
        return { ...edit, code: standIn(inPlaceOf(compiler, edit.node, edit.code)) };
      return edit.kind === "addArguments" ? { ...edit, codes: edit.codes.map(standIn) } : edit;
    });
    this.source = new SplicedText(plan.file.text, splicesOf(compiler, { ...plan, edits }));
  }

  get text(): string {
    return this.source.text;
  }

  /** Puts the schemas into what the compiler made of `text`. */
  finishScript(script: string): string {
    return this.filled(script).text;
  }

  /** Makes the compiler's map for `script` lead from the finished script into the user's source. */
  finishMap(map: string, script: string): string {
    return moveSourceMap(map, this.source, this.filled(script.replace(/^\uFEFF/, "")));
  }

  private filled(script: string): SplicedText {
    const standIns = script.matchAll(new RegExp(`${this.prefix}(\\d+)\\(\\)`, "g"));
    const splices = Array.from(standIns, ({ 0: name, 1: number, index }) => ({
      start: index,
      end: index + name.length,
      text: this.codes[Number(number)]!,
    }));
    return new SplicedText(script, splices);
  }
}
