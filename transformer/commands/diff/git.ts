// No shell sees a revision or a path.
import { spawnSync } from "node:child_process";
import { dirname, resolve } from "node:path";
import { isDirectory, isInside, statOf, toFileName } from "../../hosts/project/paths.js";
import { UsageError } from "../cli/command.js";

/** git sets these for a hook. They hold for its own working directory, and mislead it in any other. */
const HOOK_VARIABLES = /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|IMPLICIT_WORK_TREE)$/;

export interface GitResult {
  ok: boolean;
  stdout: Buffer;
  complaint: string;
}

/** Runs git in the repository that holds `path`, which need not exist. */
export function git(path: string, args: readonly string[], input?: string): GitResult {
  const cwd = nearestFolder(path, isDirectory)!;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name)));
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  // Nothing but these two leads from a work tree without a `.git` to its repository.
  const home = nearestFolder(cwd, (folder) => hasGit(folder) || folder === toFileName(GIT_WORK_TREE ?? "."));
  if (GIT_DIR && GIT_WORK_TREE && home === toFileName(GIT_WORK_TREE))
    Object.assign(env, { GIT_DIR: resolve(GIT_DIR), GIT_WORK_TREE: home });

  const { status, stdout, stderr, error } = spawnSync("git", args, { cwd, env, input, maxBuffer: Infinity });
  if (error && status === null)
    throw new UsageError(`--against needs git, which could not be run: ${error.message}`);
  return { ok: status === 0, stdout, complaint: stderr.toString().trim() };
}

export function answerOf({ ok, stdout }: GitResult): string {
  return ok ? stdout.toString().replace(/\r?\n$/, "") : "";
}

/** The top of the repository whose history a path has. A submodule's is its parent's, unless we are run in it. */
export function repositoryOf(path: string): string {
  // git itself would follow today's links first.
  const found = git(nearestFolder(path, hasGit) ?? path, ["rev-parse", "--show-toplevel"]);
  if (!found.ok) throw new UsageError(`--against needs a git repository. git says: ${found.complaint}`);
  const top = toFileName(answerOf(found));
  if (isInside(top, process.cwd())) return top;
  const parent = answerOf(git(top, ["rev-parse", "--show-superproject-working-tree"]));
  return parent ? repositoryOf(parent) : top;
}

export function commitNamed(name: string, top: string): string {
  const verified = (revision: string) =>
    /^[\da-f]+$/.exec(answerOf(git(top, ["rev-parse", "--verify", "--quiet", revision])))?.[0];
  // git would take a name with a leading dash for an option. `main:folder` is no commit.
  const object = !name.startsWith("-") && verified(name);
  const commit = object && verified(`${object}^{commit}`);
  if (commit) return commit;
  throw new UsageError(
    `git knows no revision ${JSON.stringify(name)}. A CI job may have to fetch it first, and to call it origin/NAME.`,
  );
}

export function isIgnored(path: string): boolean {
  return git(dirname(path), ["check-ignore", "--quiet", "--", path]).ok;
}

function hasGit(folder: string): boolean {
  return statOf(`${folder}/.git`) !== undefined;
}

function nearestFolder(path: string, test: (folder: string) => boolean): string | undefined {
  if (test(path)) return path;
  return dirname(path) === path ? undefined : nearestFolder(dirname(path), test);
}
