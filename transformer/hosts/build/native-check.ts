import type * as native from "typescript-7/sync";
import type { NativeSession } from "./native-session.js";
import { Status } from "./toolchain.js";

/** All that `tsc` makes of a project, but its JavaScript. */
export interface Checked {
  diagnostics: readonly native.Diagnostic[];
  status: number;
  outputs: [path: string, text: string][];
  buildInfo?: string;
}

/** The only way to the compiler's incremental build. Its typings leave it out, so it may be missing. */
interface WithOrchestrator {
  createBuildOrchestrator?(tsconfigs: string[], options: object): native.BuildOrchestrator;
}

/** `sources` is the project's program with the sources of its references. */
export function check(
  session: NativeSession,
  config: native.ParsedCommandLine,
  sources: native.Program,
): Checked {
  const { incremental, composite, configFilePath } = config.options;
  const orchestrator =
    (incremental || composite) &&
    (session.api as WithOrchestrator).createBuildOrchestrator?.([configFilePath!], {});
  if (orchestrator) return checkChanges(session, config, orchestrator);
  if (!config.projectReferences?.length) return checkAll(session, config, sources);

  const { snapshot, project } = session.open(config, { disableSourceOfProjectReferenceRedirect: true });
  const checked = checkAll(session, config, project.program);
  snapshot.dispose();
  return checked;
}

function checkAll(
  { sync }: NativeSession,
  { options }: native.ParsedCommandLine,
  program: native.Program,
): Checked {
  const hasDeclarations = options.declaration || options.composite;
  const asksFirst = hasDeclarations && (options.noEmit || options.noEmitOnError);
  // As in `tsc`, a kind of error hides the later kinds.
  const stages = [
    () => program.getSyntacticDiagnostics(),
    () => [...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics()],
    () => [...program.getSemanticDiagnostics(), ...program.getGlobalDiagnostics()],
    () => (asksFirst ? program.getDeclarationDiagnostics() : []),
  ];
  const found = [...program.getConfigFileParsingDiagnostics()];
  for (const stage of stages) {
    const diagnostics = stage();
    for (const diagnostic of diagnostics) found.push(diagnostic);
    if (diagnostics.length > 0) break;
  }

  const isSkipped = options.noEmit || (options.noEmitOnError && found.length > 0);
  const emitted = hasDeclarations && !isSkipped ? program.emitToString(sync.EmitOnly.OnlyDts) : undefined;
  const diagnostics = sync.sortAndDeduplicateDiagnostics([...found, ...(emitted?.diagnostics ?? [])]);
  const failure = isSkipped || emitted?.emitSkipped ? Status.outputsSkipped : Status.outputsGenerated;
  return {
    diagnostics,
    status: diagnostics.length > 0 ? failure : Status.ok,
    outputs: [...(emitted?.outputFiles ?? [])].map(([path, { text }]) => [path, text]),
  };
}

function checkChanges(
  session: NativeSession,
  config: native.ParsedCommandLine,
  orchestrator: native.BuildOrchestrator,
): Checked {
  const tsconfig = config.options.configFilePath!;
  // The references are built already, but their errors would be told again.
  const told = config.projectReferences?.length ? orchestrator.buildReferences(tsconfig).diagnostics : [];
  const { result, written } = session.capture(() => orchestrator.build(tsconfig));
  orchestrator.dispose();
  const diagnostics = result.diagnostics?.slice(told?.length) ?? [];
  return {
    diagnostics,
    status: diagnostics.length > 0 ? result.status : Status.ok,
    outputs: [...written].filter(([path]) => !SCRIPT_OR_ITS_MAP.test(path)),
    buildInfo: session.api.getTsBuildInfoEmitOutputFilePath(config.options),
  };
}

const SCRIPT_OR_ITS_MAP = /\.(?:[cm]?js|jsx)(?:\.map)?$/;
