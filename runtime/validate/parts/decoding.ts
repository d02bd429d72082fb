import { nativeCodecs, whyNotEncoded } from "../convert/natives.js";
import { Revival } from "../convert/revival.js";

export { Rules } from "../convert/rules.js";

export const decoding: {
  nativeCodecs: typeof nativeCodecs;
  Revival: typeof Revival;
  whyNotEncoded: typeof whyNotEncoded;
} = { nativeCodecs, Revival, whyNotEncoded };
