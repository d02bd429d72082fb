// TypeScript 7's synchronous client reads the file descriptors of the compiler's pipes, which only Node gives out.
// Under Bun and Deno it is handed a compiler that talks through named pipes, which we open ourselves.
import type { ChildProcess } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type * as native from "typescript-7/sync";
import { Code, fail } from "../../diagnostics.js";

type Processes = typeof import("node:child_process");

/** Starts the compiler's process. */
export function startNativeApi(
  sync: typeof native,
  options: ConstructorParameters<typeof native.API>[0],
): native.API {
  const runtime = ["Bun", "Deno"].find((name) => name in globalThis);
  if (!runtime) return new sync.API(options);
  const processes = require("node:child_process") as Processes;
  const { spawn } = processes;
  try {
    if (process.platform !== "win32")
      processes.spawn = ((exe: string, args: string[]) =>
        spawnOnNamedPipes({ ...processes, spawn }, exe, args)) as never;
    return new sync.API(options);
  } catch (error) {
    return fail(
      Code.noCompiler,
      `TypeScript 7 cannot be started under ${runtime}: ${(error as Error).message}. ` +
        "Run schema-of with Node, or install typescript@6.",
    );
  } finally {
    processes.spawn = spawn;
  }
}

function spawnOnNamedPipes({ spawn, execFileSync }: Processes, exe: string, args: string[]): object {
  const folder = mkdtempSync(join(tmpdir(), "schema-of-"));
  try {
    const [requests, answers] = [join(folder, "requests"), join(folder, "answers")];
    execFileSync("mkfifo", [requests, answers]);
    const script = 'requests=$1 answers=$2; shift 2; exec "$@" <"$requests" >"$answers"';
    const child: ChildProcess = spawn("sh", ["-c", script, "sh", requests, answers, exe, ...args], {
      stdio: ["ignore", "ignore", "inherit"],
    });
    if (child.pid === undefined) throw new Error("there is no shell to start it with");
    // Each waits until the shell has opened the other end.
    const stdin = streamOn(openSync(requests, constants.O_WRONLY));
    const stdout = streamOn(openSync(answers, constants.O_RDONLY));
    return { stdin, stdout, kill: () => child.kill(), unref: () => child.unref() };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** As much of a stream as the client uses. */
function streamOn(fd: number): object {
  return { _handle: { fd }, pause() {}, unref() {}, destroy: () => closeSync(fd) };
}
