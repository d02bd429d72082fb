import type { publish as publishNow } from "../standard/publish.js";

/** Node loads the targets when a schema is first asked for. */
export const publish: typeof publishNow = (...given) =>
  (require("../standard/publish.js") as typeof import("../standard/publish.js")).publish(...given);
