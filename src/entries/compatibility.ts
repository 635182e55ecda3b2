export { breakingChanges } from "../compatibility/breaking-changes.js";
export type { BreakingChange } from "../compatibility/comparison.js";
export type { Shape } from "../compatibility/shape.js";
export { shapeOf } from "../compatibility/shape-of.js";
