import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { repository } from "../../tests/support/project.mjs";

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export const rounded = (number, digits = 2) => Number(number.toFixed(digits));

/**
 * Runs each contender once a round, each round starting with another, and gives the median of every
 * figure that it returns. One that throws is run no more, and gets `failure`.
 */
export function interleave(contenders, rounds) {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, samples: [] }));
  for (let round = 0; round < Number(process.env.ROUNDS ?? rounds); round++) {
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[(at + round) % entries.length];
      try {
        if (!entry.failure) entry.samples.push(entry.run());
      } catch (error) {
        entry.failure = error.message;
      }
    }
  }
  const mediansOf = (samples) =>
    Object.fromEntries(Object.keys(samples[0]).map((key) => [key, median(samples.map((it) => it[key]))]));
  return Object.fromEntries(
    entries.map(({ name, samples, failure }) => [name, failure ? { failure } : mediansOf(samples)]),
  );
}

const REPORT_MEMORY = fileURLToPath(new URL("report-memory.cjs", import.meta.url));

/** Runs Node in a project. Gives its time, its peak memory and what it printed, or throws why it failed. */
export function timeProcess(project, args, env = {}) {
  const started = performance.now();
  const { status, signal, stdout, stderr, output } = project.node(["--require", REPORT_MEMORY, ...args], {
    env: { ...process.env, ...env },
  });
  const ms = performance.now() - started;
  if (status !== 0)
    throw new Error(/^.{0,20}error\b.{0,60}/im.exec(output)?.[0] ?? `exit ${status ?? signal}`);
  return { ms, megabytes: Number(/peak kB: (\d+)/.exec(stderr)[1]) / 1024, stdout };
}

/** As `timeProcess`, for ts-patch's compiler on TypeScript 5.9. */
export function timeTspc(project, args = []) {
  return timeProcess(project, [join(repository, "node_modules/ts-patch/bin/tspc.js"), ...args], {
    TSP_COMPILER_TS_PATH: join(repository, "node_modules/typescript"),
  });
}

/** Table rows for the results of `interleave`, with each time as a multiple of that of `baseline`. */
export function rowsOf(job, results, baseline) {
  return Object.entries(results).map(([tool, { failure, ms, ...others }]) => ({
    job,
    tool,
    ...(failure
      ? { failure }
      : {
          ms: Math.round(ms),
          [`time / ${baseline}`]: rounded(ms / results[baseline].ms),
          ...Object.fromEntries(Object.entries(others).map(([key, value]) => [key, Math.round(value)])),
        }),
  }));
}
