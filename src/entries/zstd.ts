export { zstd } from "../../compression/zstd.js";
