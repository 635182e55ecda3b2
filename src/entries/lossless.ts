export { type LosslessOptions, lossless } from "../extras/lossless/lossless.js";
