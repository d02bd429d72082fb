/** Generated code runs only with the minor version that wrote it. A test holds this to `package.json`. */
export const VERSION = "0.3";

export function otherVersion(builtBy: string): string {
  return (
    `This validator was built by ${builtBy} of schema-of, and another version is installed. ` +
    `Rebuild the code that calls validatorOf. If that is a library, install the version that it was built with.`
  );
}
