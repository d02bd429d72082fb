import { isSchemaObject as isObject } from "../../../../runtime/schema/schema.js";
import type { Finding } from "../finding.js";
import { managerAt } from "../../../hosts/project/package-manager.js";
import type { ProjectSetup } from "../project-setup.js";
import { servesTheApp, toolUses } from "../routes.js";
import { filesMatching, someOf, SOURCES } from "../source-files.js";

/** An import of code that stays in the output. `schemaOf`, `schemasOf` and types leave nothing behind. */
const RUN_TIME_IMPORT =
  /\bimport\s+(?!type\b)(?:[^;"']*\bfrom\s*["']schema-of\/(?:validate|fastify|tools)\b|[^;"']*\binjected\b[^;"']*["']schema-of["'])/;
const TEST_FILE = /(?:^|\/)(?:tests?|__tests__|e2e)\/|[._-](?:test|spec)\.\w+$/;

/** An install without development dependencies would leave out a package that the output imports. */
export function checkDependencies(setup: ProjectSetup): Finding[] {
  const { home, manifest, builds } = setup;
  const lists = (key: string) => isObject(manifest?.json[key]) && "schema-of" in manifest.json[key];
  if (!lists("devDependencies") || lists("dependencies") || lists("peerDependencies")) return [];
  const tools = toolUses(setup).filter(servesTheApp);
  if (builds.length === 0 && tools.some(({ bundles }) => bundles)) return [];

  const users = filesMatching(home, SOURCES, RUN_TIME_IMPORT).filter(
    (file) => !TEST_FILE.test(file.slice(home.length)),
  );
  if (users.length === 0) return [];
  const cause = `schema-of is only in "devDependencies", but ${someOf(users)} will import it at run time.`;
  const cure = `Move it to "dependencies" in package.json, and run: ${managerAt(home)} install`;
  return [{ severity: "error", cause, cure }];
}
