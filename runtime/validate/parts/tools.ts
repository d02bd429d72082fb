export { toolsFor } from "../../tools/create.js";
