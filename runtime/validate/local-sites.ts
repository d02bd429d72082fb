import type { Subschema } from "../targets/schema.js";
import { dialectNamed } from "./dialects.js";
import { fromPointer, toPointer, type Members } from "./json.js";
import type { Sites } from "./site.js";

/** For a 2020-12 schema that the build has vetted, and in which every reference is a pointer from the root. */
export function localSites(document: Subschema): Sites {
  const dialect = dialectNamed("draft-2020-12");
  const root = { schema: document, location: "#", document: "", base: "", dialect, isVetted: true };
  return {
    root,
    below: (parent, schema, ...path) => ({ ...root, schema, location: parent.location + toPointer(path) }),
    resolve(reference) {
      const path = fromPointer(decodeURIComponent(reference));
      const schema = path.reduce<unknown>((outer, key) => (outer as Members)[key], document);
      return this.below(root, schema as Subschema, ...path);
    },
    vetted: (site) => site,
    dynamicAnchorsAround: () => undefined,
  };
}
