import type { respellRare as respellNow } from "../standard/rare-spelling.js";

/** Node loads the rules when a schema is first asked for. */
export const respellRare: typeof respellNow = (...given) =>
  (require("../standard/rare-spelling.js") as typeof import("../standard/rare-spelling.js")).respellRare(
    ...given,
  );
