import type * as ts from "typescript";
import { memoize } from "../memoize.js";
import type { Adapter } from "./adapter.js";
import { type BrandedCopy, type BrandReader, brandReader } from "./brands/copy.js";
import { type CommentReader, commentReader } from "./comments.js";
import { type ConstantReader, constantReader } from "./constants.js";
import { type DeclarationReader, declarationReader } from "./declarations.js";
import { type DecoratorReader, decoratorReader } from "./decorators/index.js";
import { type FunctionReader, functionReader } from "./functions.js";
import { type MemberReader, memberReader } from "./members.js";
import { type ShapeReader, shapeReader } from "./shapes.js";
import { type SourceReader, sourceReader } from "./source.js";
import { type SyntaxReader, syntaxReader } from "./syntax.js";

export type { IndexSignature, Origin } from "./adapter.js";
export type { Correction } from "./brands/corrections.js";
export type { BrandSite } from "./brands/edits.js";
export type { Meeting } from "./brands/meetings.js";
export type { Write } from "./brands/writes.js";
export type { StrayComment } from "./comments.js";
export { type Declaration, isFromLibrary } from "./declarations.js";
export type { WrittenDecorator } from "./decorators/index.js";
export type { Signature } from "./functions.js";
export type { Member, Modifier } from "./members.js";
export type { Shape, TupleElement } from "./shapes.js";
export { textAt } from "./source.js";
export type { ConditionalSyntax, MappedSyntax, TypeSyntax } from "./syntax.js";

/** Handles. The mapper passes them back to the port and never looks inside. */
export type Type = ts.Type;
export type Node = ts.Node;
export type SourceFile = ts.SourceFile;

export type Copy = BrandedCopy<Compiler>;

/** The questions that can be asked of one program, on any compiler. Answers are cached for its life. */
export interface Compiler
  extends
    SourceReader,
    CommentReader,
    SyntaxReader,
    DeclarationReader,
    ShapeReader,
    MemberReader,
    ConstantReader,
    DecoratorReader,
    FunctionReader,
    BrandReader<Compiler> {
  /** For those who walk whole files. The mapper has no use for it. */
  adapter: Adapter;
  /** A number for a handle, for use in cache keys. It depends on the order of questions: never emit it. */
  idOf(handle: object): number;
}

export function createCompiler(adapter: Adapter): Compiler {
  const source = sourceReader(adapter);
  const declarations = declarationReader(adapter, source);
  const shapes = shapeReader(adapter, declarations);
  const syntax = syntaxReader(adapter, source);
  const readers = {
    ...source,
    ...syntax,
    ...declarations,
    ...shapes,
    ...memberReader(adapter, source, shapes),
  };
  const constants = constantReader(adapter, readers);
  let ids = 0;
  return {
    ...readers,
    ...brandReader(adapter, { ...readers, ...constants }, createCompiler),
    ...commentReader(adapter, source),
    ...constants,
    ...decoratorReader(adapter, { ...readers, ...constants }),
    ...functionReader(adapter, { ...readers, ...constants }),
    adapter,
    idOf: memoize(() => ++ids),
  };
}
