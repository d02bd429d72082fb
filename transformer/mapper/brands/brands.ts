import type { BrandSite, Copy, Type } from "../../compiler/port.js";
import { lazy, memoize } from "../../memoize.js";
import { checkKeywords, readAnnotated } from "../tags/annotated.js";
import {
  type Constraint,
  constrainsScalars,
  type Doc,
  narrowsOrWidens,
  placelessDoc,
  TAG_PATTERNS,
} from "../tags/doc.js";
import { mayRefuse } from "../tags/travel.js";
import { PRESENT } from "./proofs.js";
import { KEYWORDS } from "../tags/keywords.js";
import { isPrimitive } from "../trails/select.js";
import type { Trails } from "../trails/store.js";

/** A doc comment that the branded copy carries. */
export interface Brand extends BrandSite {
  doc: Doc;
  /** The doc without `@nullable`, where the copy has added a null to the type instead. */
  docInCopy: Doc;
  /** The type that it is written on; none for an interface or a class. */
  type: Type | undefined;
  isOnMember: boolean;
}

/** The tags of one program, as the brands that its copy has for them. */
export class Brands {
  readonly all: () => readonly Brand[] = lazy(() =>
    this.trails.compiler
      .declarationsMentioning(TAG_PATTERNS)
      .flatMap((node) => this.trails.docOf(node) ?? [])
      .flatMap((doc) => this.brandFor(doc) ?? []),
  );
  private readonly byDoc = lazy(() => new Map(this.all().map((brand) => [brand.doc, brand])));

  private readonly brandedTypes = lazy(
    () => new Set(this.all().flatMap(({ type }) => (type ? this.trails.compiler.unionMembers(type) : []))),
  );

  /** The kinds of all tagged types, with each kind of text counted as `string`. */
  private readonly brandedKinds = lazy(() => {
    const { intersectionParts, shapeOf } = this.trails.compiler;
    const kinds = [...this.brandedTypes()].flatMap(intersectionParts).map((part) => shapeOf(part).kind);
    return new Set<string>(kinds.map((kind) => (kind === "template" || kind === "casing" ? "string" : kind)));
  });

  /** A list that is built from another loses its `Annotated` in the real program. The copy hands it on as a brand. */
  private readonly brandsForKeywords = memoize((copy: Copy) =>
    memoize((type: Type) => this.brandForKeywords(copy, type)),
  );

  private brandForKeywords(copy: Copy, type: Type): Brand {
    const read = readAnnotated(copy.compiler, type);
    const { constraints, problems } = checkKeywords(read.keywords);
    const doc: Doc = {
      ...placelessDoc(this.trails.compiler, "error"),
      tags: constraints.map(({ keyword, value }) => ({
        name: keyword,
        text: JSON.stringify(value),
        offset: 0,
      })),
      constraints,
      problems: [...read.problems, ...problems],
    };
    const site = { node: doc.node, addsNull: false, isBuilder: false, buildsScalar: false, isOnList: true };
    return { ...site, doc, docInCopy: doc, type: undefined, isOnMember: false };
  }

  constructor(private readonly trails: Trails) {}

  /** Whether a type may have a brand. A literal must be tagged itself, or narrow a tagged type, as in `Email & "a"`. */
  mayBeOn(type: Type): boolean {
    const { compiler } = this.trails;
    const isUntagged = (member: Type) => {
      const shape = compiler.shapeOf(member);
      if (shape.kind !== "literal") return shape.kind === "undefined";
      return !this.brandedTypes().has(member) && !this.brandedKinds().has(typeof shape.value);
    };
    return !compiler.unionMembers(type).every(isUntagged);
  }

  of(doc: Doc): Brand | undefined {
    return this.byDoc().get(doc);
  }

  /** The brands on one piece of a type of the copy. A declared type's own are found from its declaration. */
  on(copy: Copy, piece: Type): Brand[] {
    const { compiler } = copy;
    if (compiler.shapeOf(piece).kind !== "object") return [];
    if (compiler.declarationOf(piece) && !copy.isBrand(piece)) return [];
    return [
      ...copy.brandsOn(piece).map((index) => this.all()[index]!),
      ...copy.keywordsOn(piece).map(this.brandsForKeywords(copy)),
    ];
  }

  /** What the tags and the `Annotated` on a type of the copy ask of its values. The type is no union. */
  constraintsOn(copy: Copy, type: Type): Constraint[] {
    const { compiler } = copy;
    const objects = compiler.intersectionParts(type).filter((piece) => compiler.isKind(piece, "object"));
    const keywords = [...compiler.annotationsOf(type), ...objects.flatMap(copy.keywordsOn)];
    const docs = [
      ...objects.flatMap(copy.brandsOn).map((index) => this.all()[index]!.doc),
      ...keywords.map((it) => this.brandsForKeywords(copy)(it).doc),
    ];
    const constraints = docs.flatMap((doc) => doc.constraints).filter(mayRefuse);
    return docs.some((doc) => doc.flags.has("required")) ? [...constraints, PRESENT] : constraints;
  }

  /** A doc gets a brand if it changes which values are accepted, or how a validator treats them. */
  private brandFor(doc: Doc): Brand | undefined {
    const { compiler } = this.trails;
    const { node, flags, about, samples, constraints } = doc;
    const kind = compiler.kindOfDeclaration(node);
    const isOnMember = kind === "other";
    const isOwn = doc.faultLevel === "error";
    // On a function, `@hidden` and its kin are meant for API docs.
    const hasOwnFlags = isOwn && !compiler.declaresFunction(node);
    const isFlagged = flags.has("ignore")
      ? isOnMember || kind === "alias"
      : isOnMember && flags.has("required");
    const decidesValues =
      narrowsOrWidens(doc) || (isOwn && doc.problems.length > 0) || (hasOwnFlags && isFlagged);
    const decidesUse =
      hasOwnFlags && (samples.default !== undefined || Boolean(about.readOnly ?? about.writeOnly));
    if (!decidesValues && !(decidesUse && (isOnMember || kind === "alias"))) return undefined;

    const type = isOnMember || kind === "alias" ? compiler.typeOfDeclaration(node) : undefined;
    const members = type ? compiler.unionMembers(type) : [];
    const parts = members.flatMap(compiler.intersectionParts);
    const kinds = parts.map((part) => compiler.shapeOf(part).kind);
    const isWritten = !type || compiler.hasWrittenType(node);
    // `any` swallows a brand. Don't brand literals: they stop working as keys, and get widened.
    const hasLiteral = kinds.includes("literal");
    if (kinds.includes("any") || (hasLiteral && !decidesValues)) return undefined;
    if (!isWritten && (kinds.includes("tuple") || (hasLiteral && members.length === 1))) return undefined;

    const fits = constraints.map(({ keyword }) => KEYWORDS.get(keyword)?.fits);
    const isList = kinds.includes("array") || kinds.includes("tuple");
    const isScalar = (part: Type) =>
      isPrimitive(compiler, part) && !compiler.isKind(part, "null", "undefined");
    const isObject =
      (kinds.includes("object") || kinds.includes("function")) && !isList && !parts.some(isScalar);
    const isForObject = isWritten && fits.every((fit) => fit === "object") && narrowsOrWidens(doc);
    const isBuiltIn = (member: Type) => compiler.declarationOf(member)?.origin === "library";
    const buildsScalar = isObject && constrainsScalars(doc) && !members.some(isBuiltIn);
    const isBuilder = buildsScalar || (isOnMember && isObject && !isForObject);
    const addsNull = flags.has("nullable") && (isWritten || !isBuilder);
    const docInCopy = addsNull
      ? { ...doc, flags: new Set([...flags].filter((it) => it !== "nullable")) }
      : doc;
    const isOnList = isList || (isBuilder && fits.includes("array"));
    return { node, doc, docInCopy, type, isOnMember, addsNull, isBuilder, buildsScalar, isOnList };
  }
}
