export { breakingChanges } from "../extras/compatibility/breaking-changes.js";
export type { BreakingChange } from "../extras/compatibility/comparison.js";
export type { Shape } from "../extras/compatibility/shape.js";
export { shapeOf } from "../extras/compatibility/shape-of.js";
