import { readFileSync } from "node:fs";
import { type MessagePort, workerData } from "node:worker_threads";
import { decodeText } from "../../../runtime/text.js";
import { Linter } from "./linter.js";
import type { Job, Result } from "./look-ahead.js";

const { job, port } = workerData as { job: Job; port: MessagePort };
const linter = new Linter(job.cwd, job.options);
for (const file of job.files) {
  const text = decodeText(readFileSync(file));
  port.postMessage({ file, text, messages: linter.lint(file, text) } satisfies Result);
}
linter.close();
