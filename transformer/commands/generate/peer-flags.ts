const ALWAYS = "Leave it out: that is always so.";

/** What to do in place of the flags of ts-json-schema-generator and typescript-json-schema, by kebab-case name. */
export const PEER_FLAGS: Readonly<Record<string, string>> = {
  "--path": "Name the files without a flag: schema-of generate src/user.ts --type User.",
  "--include": "Name the files without a flag: schema-of generate src/user.ts --type User.",
  "--tsconfig": "Use --project.",
  "-f": "Use --project.",
  "--expose":
    "Use --bundle FILE for a definition of every named type, --refs all for one of every named object, or --refs inline for none.",
  "-e": "Use --bundle FILE for a definition of every named type, or --refs inline for none.",
  "-i": "Put an @id tag on the type.",
  "--alias-refs": "Use --bundle FILE, which gives every alias a definition.",
  "--top-ref": "Use --bundle FILE with one --type, whose root refers to that type's definition.",
  "--no-top-ref": "Leave it out: the root is written in place, except under --bundle.",
  "--js-doc": "Tags are always read. Use --no-descriptions to leave the comments out.",
  "-j": "Tags are always read. Use --no-descriptions to leave the comments out.",
  "--minify": "Files are always indented. Pipe standard output through jq -c to minify a schema.",
  "--required": "Leave it out: a member without a ? is always required.",
  "--no-extra-props": "Leave it out: objects are closed unless you pass --additional-properties.",
  "--strict-null-checks": ALWAYS,
  "--strict-tuples": ALWAYS,
  "--no-ref-encode": "Leave it out: the names of definitions need no encoding.",
  "--unstable": "Leave it out: members are always in the order of their declaration.",
  "--prop-order": "Leave it out: members are always in the order of their declaration.",
  "--unique-names": "Leave it out: the names of definitions never collide.",
  "--exclude-private": "Leave it out: private members count only under --members nonPublic.",
  "--no-type-check": "Leave it out: only the faults that reach a schema are reported.",
  "--ignore-errors":
    "Leave it out: only the faults that reach a schema are reported. See also --mode relaxed.",
  "--functions": "Leave it out: members that are functions are always hidden.",
  "--validation-keywords": "Use --extra-tags.",
  "--default-number-type": "Use --modules integers, and tag the exceptions with @asType number.",
  "--const-as-enum": "Use --target draft-04 or --target openapi-3.0, which have no const.",
  "--es-module-interop": "Set it in the tsconfig.",
  "--skip-lib-check": "Leave it out: only the faults that reach a schema are reported.",
};
