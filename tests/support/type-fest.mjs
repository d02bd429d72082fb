// Every helper of type-fest that shapes an object, applied to one small row with tags.

export const ROW = `/** @format email */
type Email = string;
interface Address { streetName: string; zipCode?: string | null; contactMail: Email }
interface Customer {
  /** @minimum 1 */
  id: number;
  firstName: string;
  lastName?: string;
  emailAddress: Email;
  homeAddress: Address;
  isActive: boolean | undefined;
}
interface Supplier { id: number; emailAddress: Email; homeAddress: Address; vatNumber: string }
`;

const CASES = ["Camel", "Kebab", "Pascal", "Snake"];
const withArguments = (typeArguments, names) => names.map((name) => `${name}<${typeArguments}>`);

const IN_BOTH = [
  ...withArguments("Customer", [
    ...CASES.flatMap((name) => [`${name}CasedProperties`, `${name}CasedPropertiesDeep`]),
    ...["Writable", "WritableDeep", "ReadonlyDeep", "PartialDeep", "RequiredDeep", "NonEmptyObject"],
    ...["PartialOnUndefinedDeep", "UndefinedOnPartialDeep", "OmitIndexSignature", "SetNonNullable"],
    ...["Simplify", "SimplifyDeep", "Jsonify", "ValueOf", "Entries", "Arrayable", "InvariantOf"],
  ]),
  ...withArguments('Customer, "-"', ["DelimiterCasedProperties", "DelimiterCasedPropertiesDeep"]),
  ...withArguments('Customer, "lastName"', ["Except", "SetOptional", "SetReadonly", "SetRequired"]),
  ...withArguments('Customer, "firstName" | "emailAddress"', [
    ...["RequireAtLeastOne", "RequireExactlyOne", "RequireAllOrNone", "RequireOneOrNone"],
  ]),
  ...withArguments('Customer, "homeAddress.zipCode"', ["OmitDeep", "SetRequiredDeep", "SetNonNullableDeep"]),
  ...withArguments('Customer, "homeAddress.contactMail"', ["PickDeep", "Get"]),
  ...withArguments("Customer, Supplier", ["Merge", "MergeDeep", "MergeExclusive", "Spread"]),
  ...withArguments("Customer, string", ["ConditionalPick", "ConditionalPickDeep", "ConditionalExcept"]),
  ...withArguments("Customer | Supplier", [
    ...["AllUnionFields", "SharedUnionFields", "UnionToIntersection"],
  ]),
  ...withArguments('Customer | Supplier, "emailAddress"', ["DistributedPick"]),
  ...withArguments('Customer | Supplier, "id"', ["DistributedOmit"]),
  'TaggedUnion<"kind", { a: { to: Email }; b: { n: 1 } }>',
  "OverrideProperties<Customer, { firstName: Email }>",
  'SetFieldType<Customer, "firstName", Email>',
  "SingleKeyObject<{ to: Email }>",
  "PickIndexSignature<{ [name: string]: Email; admin: Email }>",
  "FixedLengthArray<Email, 2>",
  "TupleToObject<[Email, number]>",
  "Schema<Customer, Email>",
  "Exact<Customer, Customer>",
];

/** These make other values, so no tag is expected in them. */
const WITHOUT_TAGS = withArguments("Customer", ["Stringified", "Paths", "LiteralToPrimitiveDeep"]);

const NEW_IN_5 = [
  ...withArguments("Customer", ["NonNullableDeep", "ConditionalSimplify", "ConditionalSimplifyDeep"]),
  "ObjectMerge<Customer, Supplier>",
  // Version 4 has this one too, but there TypeScript 5.9 and 7 resolve it to different types.
  "SharedUnionFieldsDeep<Customer | Supplier>",
  "ExclusifyUnion<Customer | Supplier>",
  "UnwrapPartial<Partial<Customer>>",
  "UnwrapRequired<Required<Customer>>",
  'RenameKeys<Customer, { emailAddress: "mail" }>',
];

/** The types to try, by the name under which each major version is installed. */
export const HELPERS = {
  "type-fest-4": [...IN_BOTH, ...WITHOUT_TAGS],
  "type-fest-5": [...IN_BOTH, ...WITHOUT_TAGS, ...NEW_IN_5],
};
