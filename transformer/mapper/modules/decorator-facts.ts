import { dirname } from "node:path";
import type { Declaration, Node, WrittenDecorator } from "../../compiler/port.js";
import type { Decorator } from "../../config/module.js";
import { excerpt } from "../../config/modules/reading.js";
import { manifestAt, textIfAny } from "../../manifest.js";
import { lazy, memoize } from "../../memoize.js";
import type { TypeFacts } from "./type-facts.js";

type Effect = Pick<Decorator, "applies" | "mayApply">;

/** Describes the decorators on some declarations to modules. */
export function decoratorFacts(types: TypeFacts, declarations: readonly Node[]): Decorator[] {
  const { compiler } = types.mapper;
  const ofClass = (declaration: Declaration) => types.ofDeclared(declaration);
  return declarations.flatMap(compiler.decoratorsOf).map((written) => {
    const values = written.arguments.map((argument) => compiler.decoratorArgument(argument, ofClass));
    return describe(written, values, () => effectOf(written));
  });

  function effectOf({ node }: WrittenDecorator): Effect {
    const { applied, unread } = compiler.effectOf(node, ofClass);
    const hidden = (packages: readonly string[], reason: string) =>
      packages.map((it) => ({ package: it, reason }));
    if (unread) {
      const packages = unread.reaches.flatMap((it) => [...ifDecorator(it), ...packagesUsedBy(it.fileName)]);
      return {
        applies: [],
        mayApply: hidden(packages, `\`${excerpt(unread.code)}\` cannot be followed at build time`),
      };
    }
    return {
      applies: applied
        .filter(({ isWritten }) => !isWritten)
        .map((it) => describe(it, it.arguments, () => ({ applies: [], mayApply: [] }))),
      mayApply: applied.flatMap(({ name, fileName, given }) => {
        const packages = [...given.flatMap(ifDecorator), ...packagesUsedBy(fileName)];
        const others = packages.filter((it) => it !== packageOf(fileName));
        return hidden(others, `the source of ${name} is not in the program`);
      }),
    };
  }
}

/** A decorator's source is read only on demand. The two getters are not enumerable, so a spread does not run them. */
function describe(
  { name, fileName }: Pick<WrittenDecorator, "name" | "fileName">,
  values: readonly unknown[],
  readEffect: () => Effect,
): Decorator {
  const effect = lazy(readEffect);
  return Object.defineProperties(
    { name, package: fileName && packageOf(fileName), arguments: values },
    { applies: { get: () => effect().applies }, mayApply: { get: () => effect().mayApply } },
  ) as Decorator;
}

/** A function's package, unless it is a helper such as `isEmail`: libraries give decorators a capital. */
function ifDecorator({ name, fileName }: { name: string; fileName: string }): string[] {
  const isDecorator = /^(?:[A-Z*]|registerDecorator$|getMetadataStorage$)/.test(name);
  return isDecorator ? [packageOf(fileName) ?? []].flat() : [];
}

/** The packages that compiled code may call: those that its file imports, and those that its package needs. */
const packagesUsedBy = memoize((declarationFile: string): string[] => {
  const {
    dependencies,
    peerDependencies = {},
    peerDependenciesMeta,
  } = manifestAt(dirname(declarationFile)) ?? {};
  const peers = Object.keys(peerDependencies).filter((name) => !peerDependenciesMeta?.[name]?.optional);
  const text = [declarationFile, declarationFile.replace(/\.d\.([cm]?)ts$/, ".$1js")]
    .map(textIfAny)
    .join("\n");
  const imports = [...text.matchAll(/\b(?:from|require|import)[ (]*["']((?:@[\w.-]+\/)?\w[\w.-]*)/g)];
  return [...new Set([...Object.keys(dependencies ?? {}), ...peers, ...imports.map(([, name]) => name!)])];
});

function packageOf(fileName: string): string | undefined {
  return manifestAt(dirname(fileName))?.name;
}
