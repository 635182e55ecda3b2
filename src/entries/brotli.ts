export { brotli } from "../../compression/brotli.js";
