import type { publish as publishNow } from "../publish.js";

/** Node loads the targets when a schema is first asked for. */
export const publish: typeof publishNow = (...given) =>
  (require("../publish.js") as typeof import("../publish.js")).publish(...given);
