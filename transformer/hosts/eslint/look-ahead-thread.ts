import { readFileSync } from "node:fs";
import { type MessagePort, workerData } from "node:worker_threads";
import { decodeText } from "../../../runtime/text.js";
import { Linter } from "./linter.js";
import type { Job, Result } from "./look-ahead.js";

const { job, port, done } = workerData as { job: Job; port: MessagePort; done: Uint8Array };
const linter = new Linter(job.cwd, job.options);
for (const [at, file] of job.files.entries()) {
  if (done[at]) continue;
  const text = decodeText(readFileSync(file));
  port.postMessage({ file, text, messages: linter.lint(file, text) } satisfies Result);
}
linter.close();
