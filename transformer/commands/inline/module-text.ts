import { dirname, posix, relative } from "node:path";
import type * as ts from "typescript";
import { nodesMatching } from "../../compiler/mentions.js";
import type { Compiler, Node } from "../../compiler/port.js";
import { Code, type Diagnostic } from "../../diagnostics.js";
import type { Edit, FilePlan, Planner } from "../../emit/plan.js";
import { splicesOf } from "../../emit/splices.js";
import { SplicedText } from "../../hosts/project/spliced-text.js";
import { keepTypes } from "../../hosts/session/keep-types.js";
import { inlinedPathOf, withHeader } from "../../inlined.js";

/** The string in an import or a re-export, and the file that it leads to. */
interface Specifier {
  node: ts.StringLiteral;
  target: string | undefined;
}

/** A source file that is to be written again with its calls replaced. */
export class SourceModule {
  private readonly compiler: Compiler;
  private readonly plan: FilePlan;
  private readonly specifiers: Specifier[];

  constructor(
    planner: Planner,
    readonly path: string,
  ) {
    this.compiler = planner.compiler;
    const file = this.compiler.adapter.file(path)!;
    this.plan = planner.plan(path) ?? {
      file,
      edits: [],
      variables: [],
      functions: [],
      imports: [],
      diagnostics: [],
    };
    this.specifiers = specifiersIn(this.compiler, file);
  }

  get hasCalls(): boolean {
    return this.plan.edits.some(({ kind }) => kind !== "removeImport");
  }

  /** Whether it has an import or a re-export of one of these files that is more than types. */
  importsAny(files: ReadonlySet<string>): boolean {
    const isTypeOnly = ({ parent }: Node) => /^(?:import|export)\s+type\b/.test(this.compiler.textOf(parent));
    return this.specifiers.some(({ node, target }) => files.has(target!) && !isTypeOnly(node));
  }

  diagnostics(): Diagnostic[] {
    // Calls are found by what they resolve to, so the file would pass for one that has none.
    const unresolved = this.specifiers
      .filter(({ node, target }) => !target && /^(?:npm:)?schema-of(?:[@/]|$)/.test(node.text))
      .map(({ node }): Diagnostic => {
        const message = `The compiler cannot resolve "${node.text}". Install schema-of in node_modules, and import it by its bare name.`;
        return { severity: "error", code: Code.unresolved, message, place: this.compiler.placeOf(node) };
      });
    return [...unresolved, ...this.plan.diagnostics];
  }

  /** An import of a file that `isInlined` goes to that file's copy, since the file itself would throw. */
  inlinedText(isInlined: (file: string) => boolean): string {
    const { compiler, plan } = this;
    const typed = keepTypes(compiler, plan);
    const typeImports = plan.edits
      .filter(({ kind }) => kind === "removeImport")
      .map(({ node }): Edit => ({ kind: "replace", node, code: asTypeImport(compiler.textOf(node)) }));
    const redirects = this.specifiers
      .filter(({ target }) => target && isInlined(target))
      .map((it): Edit => ({ kind: "replace", node: it.node, code: JSON.stringify(this.redirected(it)) }));
    const splices = splicesOf(compiler, { ...typed, edits: [...typed.edits, ...typeImports, ...redirects] });
    return withHeader(new SplicedText(plan.file.text, splices).text.replace(/\r\n?/g, "\n"));
  }

  /** It keeps the specifier's alias and its kind of extension, which the user's toolchain is known to resolve. */
  private redirected({ node, target }: Specifier): string {
    const [, written, extension = ""] = /^(.*?)(\.[cm]?[jt]sx?)?$/s.exec(node.text)!;
    if (written!.endsWith(`/${posix.parse(target!).name}`)) return `${written}.gen${extension}`;
    const path = relative(dirname(this.path), inlinedPathOf(target!)).replaceAll("\\", "/");
    return `${path.startsWith("../") ? "" : "./"}${path.replace(/\.\w+$/, extension)}`;
  }
}

function specifiersIn({ adapter }: Compiler, file: ts.SourceFile): Specifier[] {
  const { SyntaxKind: Kind } = adapter;
  const strings = nodesMatching(adapter, file, String.raw`\b(?:from|import|require)(?:[\s(]|/\*.*?\*/)*["']`);
  return strings
    .filter((node): node is ts.StringLiteral => node.kind === Kind.StringLiteral)
    .flatMap((node) => {
      const symbol = adapter.checker.getSymbolAtLocation(node);
      const module = symbol && adapter.declarationsOf(symbol).find(({ kind }) => kind === Kind.SourceFile);
      const isSpecifier = module || (node.parent as ts.ImportDeclaration).moduleSpecifier === node;
      return isSpecifier ? { node, target: (module as ts.SourceFile | undefined)?.fileName } : [];
    });
}

/** The calls are gone, and only their types still name what they called. */
function asTypeImport(declaration: string): string {
  return declaration
    .replace(/^import\s+([\w$]+)\s*,\s*\{/, "import { default as $1,")
    .replace(/\{[^]*\}/, (names) =>
      names.replace(/\/\*[^]*?\*\/|\/\/.*/g, "").replace(/\btype\s+(?=[^\s,}])/g, ""),
    )
    .replace(/^import\s*(?:type\b\s*)?/, "import type ");
}
