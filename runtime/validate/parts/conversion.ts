export { Conversion } from "../convert/conversion.js";
export { Leniency } from "../convert/leniency.js";
