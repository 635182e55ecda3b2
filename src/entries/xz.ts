export { xz } from "../../compression/xz/index.js";
