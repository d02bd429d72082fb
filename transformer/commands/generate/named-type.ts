import type { Declaration } from "../../compiler/port.js";
import type { Project } from "../../hosts/project/project.js";

/** A type, under the name that a file gives it. */
export interface NamedType {
  name: string;
  file: string;
  project: Project;
  declaration: Declaration;
}
