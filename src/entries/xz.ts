export { xz } from "../../compression/xz.js";
