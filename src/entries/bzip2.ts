export { bzip2 } from "../../compression/bzip2.js";
