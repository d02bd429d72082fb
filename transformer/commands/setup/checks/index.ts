import type { Check } from "../finding.js";
import { checkBuildInfo } from "./build-info.js";
import { checkBuilds, checkIdlePlugins, checkRoute } from "./builds.js";
import { checkConfigInput } from "./config-input.js";
import { checkDependencies } from "./dependencies.js";
import { checkEntry } from "./entry.js";
import { checkComponents, checkFiles } from "./files.js";
import { checkInstallation, checkModuleFormat, checkOptions, checkStrictness } from "./project.js";
import { checkTools } from "./tools.js";
import { checkLibraries, checkVersionRange } from "./versions.js";

/** The checks of the settings, in the order in which they are mended. */
export const SETTING_CHECKS: readonly Check[] = [
  checkInstallation,
  checkBuilds,
  checkRoute,
  checkIdlePlugins,
  checkEntry,
  checkConfigInput,
  checkTools,
  checkBuildInfo,
  checkDependencies,
  checkStrictness,
  checkModuleFormat,
  checkOptions,
];

export const ALL_CHECKS: readonly Check[] = [
  ...SETTING_CHECKS,
  checkFiles,
  checkComponents,
  checkVersionRange,
  checkLibraries,
];
